import * as tf from "@tensorflow/tfjs";
import { type Advance, cleanLimit } from "../../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { drawHeld, type HeldReversal, perDraw } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { mix, noise } from "../../../tensor/index.ts";
import { heldFor } from "../../common/conditional/reversal.ts";
import type { TimedWindows } from "../../common/conditional/windows.ts";
import { historyScale, intoScale, outOfScale } from "../../common/windows/scale.ts";
import { levelsVisited } from "./derived.ts";
import { spreadOf, timeAt } from "./levels.ts";
import { ancestralMove, eulerMove, type PredictNoise, rungeKuttaMove } from "./moves.ts";
import { factorsOf, type Process, predictsWhite } from "./process.ts";

/** The reverse process for windows in the network's scale, with process noise at its start and in every step. */
export function condition(process: Process, windows: TimedWindows, history: number, draws: number): HeldReversal {
  const { betas, settings } = process;
  const { form, sampler, eta, output } = settings;
  const trainedBars = alphaBars(betas);
  const network = process.network(history);
  const held = heldFor(network, windows, draws);
  const [known, , ...side] = held;
  const lower = tf.tidy(() => perDraw(factorsOf(process, windows, history), draws));
  const fresh = (random: Random): tf.Tensor => tf.matMul(lower, noise(known.shape, random));

  const predict: PredictNoise = (state, alphaBar) =>
    tf.tidy(() => {
      const step = form === "continuous" ? timeAt(alphaBar) * betas.length : nearestStep(trainedBars, alphaBar);
      const raw = network.output([known, state], [step], side);
      const estimate = predictsWhite(process) ? tf.matMul(lower, raw) : raw;
      return output === "noise" ? estimate : mix(spreadOf(alphaBar), state, Math.sqrt(alphaBar), estimate);
    });
  const partlyFresh: Advance<tf.Tensor> = ({ state, clean, weights }, random) =>
    mix(1, mix(weights.state, state, weights.clean, clean), weights.sigma, fresh(random));
  const moves: Record<typeof form, Partial<Record<typeof sampler, Advance<tf.Tensor>>>> = {
    // Where no noise is added, the shared update serves.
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
      eta,
      steps: levelsVisited(process.role, settings),
      spacing: "quadratic",
      limit: cleanLimit(windows.values),
      start: fresh,
      advance: sampler === "ddim" && eta > 0 ? partlyFresh : moves[form][sampler],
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
  const scale = historyScale(windows, history);
  const held = condition(
    process,
    { ...windows, values: intoScale(windows.values, scale, process.features) },
    history,
    draws,
  );
  return outOfScale(yield* drawHeld(held, random), scale, process.features);
}
