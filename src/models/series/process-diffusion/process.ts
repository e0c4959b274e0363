/** What training and sampling share: the task's network, and the noise process on a batch of windows. */
import * as tf from "@tensorflow/tfjs";
import { invertLower } from "../../../numeric/cholesky.ts";
import type { Parameters } from "../../../tensor/index.ts";
import type { Network } from "../../common/conditional/network.ts";
import type { TimedWindows } from "../../common/conditional/windows.ts";
import { createNetwork as createCsdi } from "../csdi/network.ts";
import { noiseFactor } from "./covariance.ts";
import { createForecaster } from "./forecaster.ts";
import { createGenerator } from "./generator.ts";
import { createInterpolator } from "./interpolator.ts";
import type { ProcessSettings, ProcessState } from "./types.ts";

export interface Process extends Omit<ProcessState, "checkpoint"> {
  settings: ProcessSettings;
  /** `history` counts the rows before the first noised one. Its inputs are the known values and the noisy ones. */
  network(history: number): Network;
}

function networkOf(
  store: Parameters,
  { role, features, span }: Omit<ProcessState, "checkpoint">,
  settings: ProcessSettings,
): Process["network"] {
  if (role === "forecaster") return createForecaster(store, settings, features);
  if (role !== "csdi") {
    const create = role === "generator" ? createGenerator : createInterpolator;
    const network = create(store, settings.hidden, features, span);
    return () => network;
  }
  const csdi = createCsdi(store, { ...settings, conditional: true }, features);
  return () => ({
    side: (visible, times, known) => [tf.sub(1, visible), ...csdi.side(visible, times, known)],
    // Its step code tells only whole steps apart.
    output: ([known, noisy], steps, [unknown, ...side], pass) =>
      csdi.output(
        [known, noisy.mul(unknown)],
        steps.map((step) => Math.max(Math.round(step), 1)),
        side,
        pass,
      ),
  });
}

export function createProcess(
  store: Parameters,
  learned: Omit<ProcessState, "checkpoint">,
  settings: ProcessSettings,
): Process {
  return { ...learned, settings, network: networkOf(store, learned, settings) };
}

/** A loss on the white noise would not line up with hidden cells, so the imputer predicts L w itself. */
export function predictsWhite({ role }: Pick<Process, "role">): boolean {
  return role !== "csdi";
}

/** The noised rows' times, with a window as the unit. */
export function noisedTimes({ span }: Pick<Process, "span">, times: Float32Array, history: number): number[] {
  return Array.from(times.subarray(history), (time) => (time - times[history]) / span);
}

/** Each window's L, or its inverse, as [windows, rows, rows] with zeros for the history. */
export function factorsOf(
  process: Pick<Process, "span" | "settings">,
  { times, shape: [windows, rows] }: TimedWindows,
  history: number,
  inverse = false,
): tf.Tensor {
  const size = rows - history;
  const all = new Float32Array(windows * rows * rows);
  let latest: { times: number[]; matrix: Float64Array } | undefined;
  for (let index = 0; index < windows; index++) {
    const own = noisedTimes(process, times.subarray(index * rows, (index + 1) * rows), history);
    // On an even grid one factor serves the whole batch.
    if (!latest?.times.every((time, at) => time === own[at])) {
      const lower = noiseFactor(own, process.settings);
      latest = { times: own, matrix: inverse ? invertLower(lower, size) : lower };
    }
    for (let row = 0; row < size; row++)
      all.set(latest.matrix.subarray(row * size, (row + 1) * size), (index * rows + history + row) * rows + history);
  }
  return tf.tensor(all, [windows, rows, rows]);
}
