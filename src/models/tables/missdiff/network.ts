/** The denoiser, which sees neither the mask nor a clean value, and the masked loss. */
import * as tf from "@tensorflow/tfjs";
import { makeBetas } from "../../../diffusion/schedule.ts";
import { diffuse, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { maskedMean, noise, type Parameters } from "../../../tensor/index.ts";
import { encoderMixer, trunkNetwork } from "../../common/conditional/trunk.ts";
import type { Rows } from "../../common/rows/batches.ts";
import { type RowDenoiser, residualDenoiser } from "../../common/rows/network.ts";
import type { MissDiffSettings } from "./types.ts";

export function betasOf(steps: number): number[] {
  return makeBetas("quadratic", steps, 1e-4, 0.5);
}

/** CSDI's trunk on windows of one row, with a token for each coordinate. */
function attentionDenoiser(store: Parameters, features: number, settings: MissDiffSettings): RowDenoiser {
  const mixers = (name: string): ReturnType<typeof encoderMixer>[] => [
    encoderMixer(store, name, "feature", { ...settings, dropout: 0 }),
  ];
  const trunk = trunkNetwork(
    store,
    { ...settings, earlySide: false, neighbours: 0 },
    { features, inputs: 1, masked: false, mixers },
  );
  return (rows, steps) => {
    const windows = rows.reshape([-1, 1, features]);
    const side = trunk.side(windows, new Float32Array(rows.shape[0]), windows);
    return trunk.output([windows], steps, side).reshape(rows.shape);
  };
}

function levelsAt(betas: number[], steps: number[]): ReturnType<typeof noiseLevels> {
  const { signal, spread } = noiseLevels(betas, steps);
  return { signal: signal.reshape([-1, 1]), spread: spread.reshape([-1, 1]) };
}

/** Predicts the noise. Its levels are steps, counted from 1. */
export function createDenoiser(store: Parameters, features: number, settings: MissDiffSettings): RowDenoiser {
  const betas = betasOf(settings.steps);
  const attends = settings.network === "attention";
  const network = (attends ? attentionDenoiser : residualDenoiser)(store, features, settings);
  return (rows, steps) => {
    const output = network(rows, attends ? steps : steps.map((step) => step / betas.length));
    if (settings.output === "noise") return output;
    const { signal, spread } = levelsAt(betas, steps);
    return rows.mul(spread).add(output.mul(signal));
  };
}

/** Each cell's squared error. Placeholders are noised like any other cell. */
export function noiseErrors(
  predict: RowDenoiser,
  rows: Rows,
  betas: number[],
  steps: number[],
  added: tf.Tensor,
): tf.Tensor {
  const state = diffuse(tf.tensor(rows.values, rows.shape), added, levelsAt(betas, steps));
  return predict(state, steps).sub(added).square();
}

export function maskedLoss(
  predict: RowDenoiser,
  rows: Rows,
  betas: number[],
  random: Random,
  added = noise(rows.shape, random),
): tf.Tensor {
  const steps = range(rows.shape[0]).map(() => 1 + random.integer(betas.length));
  return maskedMean(noiseErrors(predict, rows, betas, steps, added), tf.tensor(rows.observed, rows.shape));
}
