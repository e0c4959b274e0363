/**
 * Diagonal state space layers, one scalar system per channel, as a convolution or as a recurrence. All of a network's
 * layers share one bank, so that their kernels are made by one short run of ops.
 */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { filterChannels, normalStart, type Parameters } from "../../../tensor/index.ts";

/** Applies the bank's layer `slot` to [batch, time, channels], or to one step of it. */
export type Mixer = (slot: number, input: tf.Tensor) => tf.Tensor;

/** All [channels, 1, modes], but for `skip`, which is [channels]. */
export interface DiscreteBank {
  /** Abar = exp(decay + i turn) */
  decay: tf.Tensor;
  turn: tf.Tensor;
  /** 2 C Bbar, which reads a state that takes its input unscaled. */
  real: tf.Tensor;
  imaginary: tf.Tensor;
  skip: tf.Tensor;
  /** Channels of each layer. */
  widths: number[];
}

/** Returns the zero-order-hold discretisation of the current weights. `steps` bounds the starting step sizes. */
export function createBank(
  store: Parameters,
  widths: number[],
  modes: number,
  steps: [number, number],
): () => DiscreteBank {
  const channels = widths.reduce((sum, width) => sum + width);
  const shape = [channels, 1, modes];
  const logDamping = store.add("bank.logDamping", shape, Math.log(0.5));
  const frequency = store.add("bank.frequency", shape, (_, index) => Math.PI * (index % modes));
  const [least, most] = steps.map(Math.log);
  const logStep = store.add("bank.logStep", [channels, 1, 1], (random) => least + (most - least) * random.uniform());
  const [cReal, cImaginary] = ["real", "imaginary"].map((part) =>
    store.add(`bank.${part}`, shape, normalStart(Math.SQRT1_2)),
  );
  const skip = store.add("bank.skip", [channels], normalStart(1));
  return () => {
    const [a, step] = [logDamping.exp().neg(), logStep.exp()];
    const [decay, turn] = [a.mul(step), frequency.mul(step)];
    const [poleReal, poleImaginary] = polar(decay, turn);
    // Bbar = (Abar - 1) / A
    const halfNorm = a.mul(a).add(frequency.mul(frequency)).div(2);
    const input = product([poleReal.sub(1), poleImaginary], [a.div(halfNorm), frequency.neg().div(halfNorm)]);
    const [real, imaginary] = product([cReal, cImaginary], input);
    return { decay, turn, real, imaginary, skip, widths };
  };
}

type Complex = [real: tf.Tensor, imaginary: tf.Tensor];

function polar(logRadius: tf.Tensor, angle: tf.Tensor): Complex {
  const radius = logRadius.exp();
  return [radius.mul(angle.cos()), radius.mul(angle.sin())];
}

function product([a, b]: Complex, [c, d]: Complex): Complex {
  return [a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))];
}

/** [taps, channels], longest lag first, without the skip. There are at least `length` taps. */
export function kernelsOf({ decay, turn, real, imaginary }: DiscreteBank, length: number): tf.Tensor {
  // A power is a coarse one times a fine one, so a matrix product replaces most of the sines and exponentials.
  const fine = Math.ceil(Math.sqrt(length));
  const powers = (count: number, stride: number): Complex => {
    const lags = tf.tensor(
      range(count).map((at) => (count - 1 - at) * stride),
      [1, count, 1],
    );
    return polar(decay.mul(lags), turn.mul(lags));
  };
  const [left, right] = [product([real, imaginary], powers(Math.ceil(length / fine), fine)), powers(fine, 1)];
  const table = tf.matMul(left[0], right[0], false, true).sub(tf.matMul(left[1], right[1], false, true));
  return table.reshape([decay.shape[0], -1]).transpose();
}

export function convolution(bank: DiscreteBank, length: number): Mixer {
  const kernels = kernelsOf(bank, length);
  const taps = kernels.shape[0];
  const now = tf.tensor(range(taps).map((tap) => [+(tap === taps - 1)]));
  const all = kernels.add(now.mul(bank.skip));
  // A split into one part has no gradient.
  const filters = bank.widths.length > 1 ? tf.split(all, bank.widths, 1) : [all];
  return (slot, input) => filterChannels(input, filters[slot], { causal: true });
}

/** The same layers one step at a time, on [batch, channels]. It holds their states until disposed. */
export class Recurrence {
  private readonly layers: { pole: Complex; read: Complex; skip: tf.Tensor }[];
  private readonly states: (Complex | undefined)[] = [];

  constructor(discretise: () => DiscreteBank) {
    this.layers = tf.tidy(() => {
      const { decay, turn, real, imaginary, skip, widths } = discretise();
      const parts = [...polar(decay, turn), real, imaginary].map((part) => tf.split(part.squeeze([1]), widths));
      return tf.split(skip, widths).map((own, slot) => ({
        pole: [parts[0][slot], parts[1][slot]] as Complex,
        read: [parts[2][slot], parts[3][slot]] as Complex,
        skip: own,
      }));
    });
  }

  readonly step: Mixer = (slot, input) => {
    const { pole, read, skip } = this.layers[slot];
    const earlier = this.states[slot];
    const [real, imaginary] = earlier
      ? product(earlier, pole)
      : [0, 1].map(() => tf.zeros([input.shape[0], ...pole[0].shape]));
    const state: Complex = [tf.keep(real.add(input.expandDims(2))), tf.keep(imaginary)];
    tf.dispose(earlier);
    this.states[slot] = state;
    return state[0].mul(read[0]).sub(state[1].mul(read[1])).sum(2).add(input.mul(skip));
  };

  dispose(): void {
    tf.dispose([this.layers, this.states]);
  }
}
