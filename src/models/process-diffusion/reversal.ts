import * as tf from "@tensorflow/tfjs";
import type { Advance } from "../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../diffusion/schedule.ts";
import { drawReversal, perDraw, type Reversal } from "../../diffusion/tensor-space.ts";
import type { Random } from "../../numeric/random.ts";
import { mix, noise } from "../../tensor/index.ts";
import { cleanLimit, heldFor } from "../shared/conditional/reversal.ts";
import type { TimedWindows } from "../shared/conditional/windows.ts";
import { historyScale, scaling } from "./history-scale.ts";
import { levelsVisited } from "./index.ts";
import { spreadOf, timeOf } from "./levels.ts";
import { ancestralMove, eulerMove, type PredictNoise, rungeKuttaMove } from "./moves.ts";
import { factorsOf, type Process, predictsWhite } from "./process.ts";

/** The reverse process for windows in the network's scale, with process noise at its start and in every step. */
export function condition(
  process: Process,
  windows: TimedWindows,
  history: number,
  draws: number,
): { reversal: Reversal; dispose(): void } {
  const { betas, settings } = process;
  const { form, sampler, output } = settings;
  const trainedBars = alphaBars(betas);
  const network = process.network(history);
  const held = heldFor(network, windows, draws);
  const [known, , ...side] = held;
  const lower = tf.tidy(() => perDraw(factorsOf(process, windows, history), draws));
  const fresh = (random: Random): tf.Tensor => tf.matMul(lower, noise(known.shape, random));

  const predict: PredictNoise = (state, alphaBar) =>
    tf.tidy(() => {
      const step = form === "continuous" ? timeOf(alphaBar) * betas.length : nearestStep(trainedBars, alphaBar);
      const raw = network.output([known, state], [step], side);
      const estimate = predictsWhite(process) ? tf.matMul(lower, raw) : raw;
      return output === "noise" ? estimate : mix(spreadOf(alphaBar), state, Math.sqrt(alphaBar), estimate);
    });
  const moves: Record<typeof form, Partial<Record<typeof sampler, Advance<tf.Tensor>>>> = {
    // DDIM adds no noise, so the shared update serves.
    discrete: { ddpm: (move, random) => ancestralMove(move, () => fresh(random)) },
    continuous: {
      ddpm: (move, random) => eulerMove(move, () => fresh(random)),
      ddim: (move) => rungeKuttaMove(move, predict),
    },
  };

  return {
    reversal: {
      shape: known.shape,
      denoiser: { predicts: "noise", predict: (state, { alphaBar }) => predict(state, alphaBar) },
      betas,
      sampler,
      steps: levelsVisited(process.role, settings),
      spacing: "quadratic",
      limit: cleanLimit(windows),
      start: fresh,
      advance: moves[form][sampler],
    },
    dispose: () => tf.dispose([...held, lower]),
  };
}

/** Draws [windows, draws, rows, features] in z-scores. */
export async function* drawProcess(
  process: Process,
  windows: TimedWindows,
  history: number,
  draws: number,
  random: Random,
): AsyncGenerator<number, Float32Array> {
  const { into, outOf } = scaling(historyScale(windows, history), process.features);
  const { reversal, dispose } = condition(process, { ...windows, values: into(windows.values) }, history, draws);
  try {
    return outOf(yield* drawReversal(reversal, random));
  } finally {
    dispose();
  }
}
