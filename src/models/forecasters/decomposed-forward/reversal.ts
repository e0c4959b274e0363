import * as tf from "@tensorflow/tfjs";
import { sharesOf, splitComponents } from "../../../diffusion/components.ts";
import { type StagedLevel, stagedLevels } from "../../../diffusion/staged.ts";
import { reverseStages, type StagedReversal, type StagedStep } from "../../../diffusion/staged-sampler.ts";
import { perDraw } from "../../../diffusion/tensor-space.ts";
import { eachSeries } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { noise, read } from "../../../tensor/index.ts";
import type { Forecaster } from "../common/forecaster.ts";
import { normaliseWindows, toZScores } from "../common/windows.ts";
import type { Backbone } from "./network.ts";

/** The shares of each series, from its history alone. */
export function estimatedShares({ shape, settings }: Backbone, history: Float32Array): number[][] {
  return eachSeries(history, shape.window).map((series) =>
    sharesOf(splitComponents(series, settings.basis, settings.components)),
  );
}

/** The steps visited, from the last down to 0: as many in every stage, and always its first. */
export function visitedSteps({ betas, settings }: Backbone): number[] {
  const stages = settings.components + 1;
  const each = Math.min(Math.ceil(settings.sampleSteps / stages), betas.length);
  return range(stages * each + 1)
    .map((at) => Math.round((at * betas.length) / each))
    .reverse();
}

/** Yields the starting noise, then every step. States are [windows x draws x features, horizon]. */
export function* forecastSteps(
  backbone: Backbone,
  history: Float32Array,
  draws: number,
  levels: StagedLevel[],
  random: Random,
): Generator<StagedStep> {
  const { features, window, horizon } = backbone.shape;
  const estimated = estimatedShares(backbone, history);
  const shares = range(estimated.length * draws).map(
    (at) => estimated[Math.floor(at / features / draws) * features + (at % features)],
  );
  const conditions = tf.tidy(() => {
    const repeated = perDraw(tf.tensor(history).reshape([-1, features * window]), draws);
    return { ...backbone.condition(repeated.reshape([-1, window])) };
  });
  const [start, nothing] = [noise([shares.length, horizon], random), tf.zeros([shares.length, horizon])];
  const reversal: StagedReversal = {
    shares,
    levels,
    update: backbone.settings.update,
    backbone: (state, { index }) => backbone.denoise(state, [index], conditions),
  };
  try {
    yield { state: start, rebuilt: nothing, component: nothing };
    yield* reverseStages(reversal, start.clone(), random);
  } finally {
    tf.dispose([conditions, start, nothing]);
  }
}

export function stagedForecaster(backbone: Backbone): Forecaster {
  const { shape, settings, columns } = backbone;
  const { features, window, horizon } = shape;
  const all = stagedLevels(settings.components + 1, backbone.betas);
  const levels = visitedSteps(backbone).map((step) => all[step]);
  return {
    shape,
    valuesPerDraw: (features / columns) * (window + horizon) * 2 * settings.width,
    async *draw(data, places, draws, random): AsyncGenerator<number, Float32Array> {
      const windows = normaliseWindows(data, places, window, horizon);
      let taken = 0;
      for (const { state } of forecastSteps(backbone, windows.history, draws, levels, random)) {
        if (++taken === levels.length) return toZScores(await read(() => state), windows, shape);
        yield taken / levels.length;
      }
      throw new RangeError("A schedule needs at least one step.");
    },
  };
}
