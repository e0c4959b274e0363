/** The exact distribution of a stretch's gaps given its other cells. */
import type { Denoiser } from "../../../diffusion/sampler.ts";
import { type Banded, backBanded, factorBanded, forwardBanded, inverseWithinBand } from "../../../numeric/banded.ts";
import { dot } from "../../../numeric/cholesky.ts";
import type { Random } from "../../../numeric/random.ts";
import type { GaussianProcess } from "./process.ts";

/** The gaps' precision P_mm and pull -P_mo x_o, so that their mean b solves P_mm b = pull. */
function gapSystem(process: GaussianProcess, centred: Float64Array, gaps: Int32Array): [Banded, Float64Array] {
  const { width, window } = process;
  const rows = centred.length / width;
  const margin = (window - 1) * width;
  const padded = new Float64Array(centred.length + 2 * margin);
  for (let cell = 0; cell < centred.length; cell++) padded[margin + cell] = centred[cell] || 0;
  const offsets = new Int32Array(gaps.length + 1);
  for (let gap = 0, end = 0; gap < gaps.length; gap++) {
    while (gaps[end] < (Math.floor(gaps[gap] / width) + window) * width) end++;
    offsets[gap + 1] = offsets[gap] + end - gap;
  }
  const entries = new Float64Array(offsets[gaps.length]);
  const pull = new Float64Array(gaps.length);
  gaps.forEach((cell, gap) => {
    const row = Math.floor(cell / width);
    const precision = process.precisionRow(row, cell % width, rows);
    pull[gap] = -dot(precision, 0, padded, row * width, precision.length);
    const [end, shift] = [offsets[gap + 1], margin - row * width];
    for (let at = offsets[gap], other = gap; at < end; at++) entries[at] = precision[gaps[other++] + shift];
  });
  return [{ offsets, entries }, pull];
}

function gapsIn(values: Float64Array): Int32Array {
  const gaps: number[] = [];
  for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(values[cell])) gaps.push(cell);
  return Int32Array.from(gaps);
}

export class Posterior {
  /** Cell indices within the stretch; every vector here is in their order. */
  readonly gaps: Int32Array;
  private readonly factor: Banded;
  private readonly whitened: Float64Array;

  /** `centred` is [rows, width] less the process's means, with NaN in the gaps. */
  constructor(
    private readonly process: GaussianProcess,
    private readonly centred: Float64Array,
  ) {
    this.gaps = gapsIn(centred);
    const [precision, pull] = gapSystem(process, centred, this.gaps);
    this.factor = factorBanded(precision);
    this.whitened = forwardBanded(this.factor, pull);
  }

  mean(): Float64Array {
    return backBanded(this.factor, this.whitened.slice());
  }

  /** The covariance between gaps less than a window apart. */
  covariance(): Banded {
    return inverseWithinBand(this.factor);
  }

  /** One joint draw, given the values of the last gaps if those are already drawn. */
  draw(random: Random, last: ArrayLike<number> = []): Float64Array {
    const free = this.gaps.length - last.length;
    const vector = this.whitened.map((value) => value + random.normal());
    vector.set(last, free);
    return backBanded(this.factor, vector, free);
  }

  /** E[x_0 | x_t] for states of [draws, gaps], where the gaps hold their values plus `means`. */
  denoiser(means: ArrayLike<number>): Denoiser<Float32Array> {
    const [precision, pull] = gapSystem(this.process, this.centred, this.gaps);
    return {
      predicts: "clean",
      predict: (state, { alphaBar }) => {
        const signalToNoise = alphaBar / (1 - alphaBar);
        const factor = { offsets: precision.offsets, entries: precision.entries.slice() };
        for (let gap = 0; gap < pull.length; gap++) factor.entries[factor.offsets[gap]] += signalToNoise;
        factorBanded(factor);
        const clean = new Float32Array(state.length);
        for (let from = 0; from < state.length; from += pull.length) {
          const vector = pull.map(
            (value, gap) => value + signalToNoise * (state[from + gap] / Math.sqrt(alphaBar) - means[gap]),
          );
          backBanded(factor, forwardBanded(factor, vector));
          for (let gap = 0; gap < pull.length; gap++) clean[from + gap] = vector[gap] + means[gap];
        }
        return clean;
      },
    };
  }
}
