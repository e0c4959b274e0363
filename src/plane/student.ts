/** A small network that learns to denoise a cloud from noisy examples alone. It predicts the velocity (Salimans and Ho 2022). */
import * as tf from "@tensorflow/tfjs";
import { createRandom, type Random } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { Adam, cosineRate, type Layer, mlp, Parameters, read } from "../tensor/index.ts";
import { type Cloud, hasTwoColours } from "./cloud.ts";
import type { Denoiser, Given } from "./process.ts";

const WIDTH = 64;
const BATCH = 192;
const RATE = 0.015;
/** The shares of examples in which the colour is told, and in which x is. */
const TOLD = { colour: 0.5, x: 0.2 };
/** Waves across the plane let a small network draw fine lines (Tancik et al. 2020). */
const WAVES = range(12).map((at) => {
  const frequency = 1.5 * 1.17 ** at;
  return { frequency, across: frequency * Math.cos(2.4 * at), up: frequency * Math.sin(2.4 * at) };
});
const INPUTS = 9 + 2 * WAVES.length;

/** Noisy points on the quarter circle, where x = cos(angle) * data + sin(angle) * ε. */
function writeInputs(into: Float32Array, row: number, x: number, y: number, angle: number, given: Given): void {
  const noise = Math.sin(angle);
  let at = row * INPUTS;
  for (const value of [x, y, noise, Math.cos(angle), Math.log(noise + 0.01) / 2 + 1, Math.exp(-8 * noise)])
    into[at++] = value;
  for (const flag of [given.colour === 0, given.colour === 1, given.x]) into[at++] = Number(flag);
  for (const { frequency, across, up } of WAVES) {
    const phase = across * x + up * y;
    // Noise blurs away whatever is finer than itself.
    const left = Math.max(1 - 0.1 * (frequency * noise) ** 2, 0) ** 2;
    if (left === 0) return;
    into[at++] = left * Math.sin(phase);
    into[at++] = left * Math.cos(phase);
  }
}

export class Student {
  steps = 0;
  private readonly random: Random = createRandom(1);
  private readonly parameters = Parameters.fresh(this.random.fork("weights"));
  private readonly network: Layer = mlp(this.parameters, "student", [INPUTS, WIDTH, WIDTH, WIDTH, 2], "silu");
  private readonly optimiser = new Adam(this.parameters.variables, { clip: 1 });

  /** The learning rate falls to nothing over `course` steps. */
  constructor(
    readonly cloud: Cloud,
    readonly course: number,
  ) {}

  train(until: number): void {
    for (; this.steps < until; this.steps++)
      this.optimiser.minimise(() => this.loss(), RATE * cosineRate()(this.steps / this.course)).dispose();
  }

  /** Any mix is a point on the quarter circle, scaled; so one network serves diffusion and flow matching. */
  readonly denoise: Denoiser = async (points, { signal, noise }, given) => {
    const [angle, scale, count] = [Math.atan2(noise, signal), Math.hypot(signal, noise), points.length / 2];
    const known = (at: number): boolean => given.x && at % 2 === 0;
    const scaled = points.map((value, at) => (known(at) ? value : value / scale));
    const inputs = new Float32Array(count * INPUTS);
    for (let row = 0; row < count; row++) writeInputs(inputs, row, scaled[2 * row], scaled[2 * row + 1], angle, given);
    const velocity = await read(() => this.network(tf.tensor(inputs, [count, INPUTS])));
    return scaled.map((value, at) => (known(at) ? value : Math.cos(angle) * value - Math.sin(angle) * velocity[at]));
  };

  dispose(): void {
    this.optimiser.dispose();
    this.parameters.dispose();
  }

  private loss(): tf.Tensor {
    const { cloud, random } = this;
    const coloured = hasTwoColours(cloud);
    const inputs = new Float32Array(BATCH * INPUTS);
    const [targets, counted] = [new Float32Array(2 * BATCH), new Float32Array(2 * BATCH).fill(1)];
    for (let row = 0; row < BATCH; row++) {
      const { x, y, colour } = cloud[random.integer(cloud.length)];
      const given = {
        colour: coloured && random.uniform() < TOLD.colour ? colour : null,
        x: random.uniform() < TOLD.x,
      };
      // Most examples have little noise, since fine detail is the hard part.
      const angle = (Math.PI / 2) * random.uniform() ** 1.6;
      const [signal, noise, across, up] = [Math.cos(angle), Math.sin(angle), random.normal(), random.normal()];
      writeInputs(inputs, row, given.x ? x : signal * x + noise * across, signal * y + noise * up, angle, given);
      targets[2 * row] = signal * across - noise * x;
      targets[2 * row + 1] = signal * up - noise * y;
      counted[2 * row] = Number(!given.x);
    }
    const errors = this.network(tf.tensor(inputs, [BATCH, INPUTS])).sub(tf.tensor(targets, [BATCH, 2]));
    return errors
      .square()
      .mul(tf.tensor(counted, [BATCH, 2]))
      .mean();
  }
}
