import * as tf from "@tensorflow/tfjs";
import { cholesky, invertLower } from "../../../numeric/cholesky.ts";
import { range } from "../../../numeric/summary.ts";
import type { Gaussian } from "../../../tensor/gaussians.ts";
import { activate, conv1d, dense, encoderLayer, type Layer, mlp, type Parameters } from "../../../tensor/index.ts";
import type { SupnotMiwaeSettings, SupnotMiwaeState } from "./types.ts";

export type Sizes = Pick<SupnotMiwaeState, "features" | "window" | "classes">;

export interface Timing {
  /** [windows, rows, width]: the sinusoids of each row's time. */
  clock: tf.Tensor;
  /** [windows, rows]: 0 where a window reaches beyond its series. */
  present: tf.Tensor;
}

/** Past the encoder, every tensor has the particles as its first axis. */
export interface Network {
  encode(values: tf.Tensor, observed: tf.Tensor, timing: Timing): Gaussian;
  logPrior(codes: tf.Tensor, present: tf.Tensor): tf.Tensor;
  decode(codes: tf.Tensor, timing: Timing): Gaussian;
  gapLogits: Layer;
  decay: { rate: tf.Tensor; offset: tf.Tensor };
  /** Gives log probabilities. Null without classes. */
  classify: ((filled: tf.Tensor, timing: Timing) => tf.Tensor) | null;
}

type Prior = Pick<SupnotMiwaeSettings, "priorLength" | "priorJitter">;

export function cauchyKernel(rows: number, { priorLength, priorJitter }: Prior): Float64Array {
  return new Float64Array(rows * rows).map((_, at) => {
    const lag = Math.floor(at / rows) - (at % rows);
    return 1.005 / (1 + (lag / priorLength) ** 2) + (lag === 0 ? priorJitter : 0);
  });
}

/** Whitening is triangular, so leaving out the padded rows gives exactly the density of the shorter series. */
export function processPrior(store: Parameters, rows: number, prior: Prior): Network["logPrior"] {
  const lower = cholesky(cauchyKernel(rows, prior), rows);
  const whiten = store.constant(() => tf.tensor(Float32Array.from(invertLower(lower, rows)), [rows, rows]).transpose());
  const normaliser = store.constant(() =>
    tf.tensor(range(rows).map((row) => Math.log(lower[row * (rows + 1)] * Math.sqrt(2 * Math.PI)))),
  );
  return (codes, present) => {
    const [particles, windows, , channels] = codes.shape as number[];
    const white = codes.transpose([0, 1, 3, 2]).reshape([-1, rows]).matMul(whiten);
    const terms = white.mul(white).mul(-0.5).sub(normaliser).reshape([particles, windows, channels, rows]);
    return terms.mul(present.expandDims(1)).sum([2, 3]);
  };
}

export function createNetwork(store: Parameters, sizes: Sizes, settings: SupnotMiwaeSettings): Network {
  const { features, window, classes } = sizes;
  const { width, latents, blocks, heads, priorJitter, decayStart } = settings;
  const trunk = (name: string, inputs: number, taps: number, depth: number, causal: boolean) => {
    const embed = conv1d(store, `${name}.embed`, inputs, width, { taps, causal, activation: "tanh" });
    const layers = range(depth).map((at) => encoderLayer(store, `${name}.${at}`, width, { heads, hidden: width }));
    return (x: tf.Tensor, { clock, present }: Timing): tf.Tensor => {
      // Padding comes last, so causal attention never reaches it.
      const call = causal ? { causal } : { keyMask: tf.stack(range(x.shape[0]).map(() => present)) };
      return layers.reduce((hidden, layer) => layer(hidden, call), embed(x).add(clock));
    };
  };
  const head = (name: string, size: number, floor: number, start: number): ((hidden: tf.Tensor) => Gaussian) => {
    const mean = dense(store, `${name}.mean`, width, size);
    const spread = dense(store, `${name}.spread`, width, size, { start: 0 });
    const shift = Math.log(Math.expm1(start));
    return (hidden) => ({
      mean: mean(hidden),
      logSpread: activate(spread(hidden).add(shift), "softplus").add(floor).log(),
    });
  };
  const encoder = trunk("encoder", 2 * features, 8, blocks, true);
  const decoder = trunk("decoder", latents, 3, blocks, true);
  // The prior is stiff: a code that starts much rougher than its jitter collapses.
  const code = head("code", latents, 1e-4, 2 * Math.sqrt(priorJitter));
  const cell = head("cell", features, 1e-3, 1);
  const classifier = (): Network["classify"] => {
    const read = trunk("classifier", features, 3, blocks > 1 ? 2 * blocks : 1, false);
    const output = dense(store, "classes", width, classes.length, { start: 0 });
    return (filled, timing) => {
      const rows = timing.present.expandDims(-1);
      const shares = rows.div(rows.sum(1, true));
      return tf.logSoftmax(output(read(filled.mul(rows), timing).mul(shares).sum(2)));
    };
  };
  return {
    encode: (values, observed, timing) => code(encoder(tf.concat([values, observed], 2), timing)),
    logPrior: processPrior(store, window, settings),
    decode: (codes, timing) => cell(decoder(codes, timing)),
    gapLogits: mlp(store, "gaps", [features, width, features], "tanh"),
    decay: {
      rate: store.add("decay.rate", [features], decayStart),
      offset: store.add("decay.offset", [features], 0.05),
    },
    classify: classes.length > 0 ? classifier() : null,
  };
}
