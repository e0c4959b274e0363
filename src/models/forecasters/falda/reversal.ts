import * as tf from "@tensorflow/tfjs";
import { alphaBars, betasBetween, nearestStep } from "../../../diffusion/schedule.ts";
import { drawReversal, type Reversal } from "../../../diffusion/tensor-space.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { readAll } from "../../../tensor/index.ts";
import type { Forecaster } from "../common/forecaster.ts";
import { drawsFirst } from "../common/series.ts";
import { normaliseWindows, toZScores } from "../common/windows.ts";
import type { Dema } from "./dema.ts";
import { BETAS, type FaldaNetwork } from "./network.ts";

const BARS = alphaBars(BETAS);

/** The schedule that visits `steps` of the thousand levels, evenly. */
export function stridedBetas(steps: number): number[] {
  return betasBetween(range(steps + 1).map((at) => BARS[Math.round((at * BETAS.length) / steps)]));
}

/** The reverse process on residuals of [series, draws, horizon]. */
export function residualReversal(
  { shape: { window, horizon }, settings }: FaldaNetwork,
  dema: Dema,
  condition: Float32Array,
  draws: number,
  betas = stridedBetas(settings.sampleSteps),
): Reversal {
  const series = condition.length / window;
  return {
    shape: [series, draws, horizon],
    betas,
    sampler: settings.sampler,
    eta: settings.eta,
    denoiser: {
      predicts: "clean",
      predict: (state, { alphaBar }) =>
        dema(state, [nearestStep(BARS, alphaBar)], tf.tensor(condition, [series, window])),
    },
  };
}

/** The point forecast plus residuals of [series, draws, horizon], as [windows, draws, features, horizon]. */
export function aroundForecast(
  { shape: { features, horizon } }: FaldaNetwork,
  forecast: Float32Array,
  residuals: Float32Array,
  recentre = false,
): Float32Array {
  const draws = residuals.length / forecast.length;
  const drawn = new Float32Array(residuals.length);
  forecast.forEach((value, cell) => {
    const places = range(draws).map((draw) => (Math.floor(cell / horizon) * draws + draw) * horizon + (cell % horizon));
    const centre = recentre && draws > 1 ? mean(places.map((at) => residuals[at])) : 0;
    for (const at of places) drawn[at] = value + residuals[at] - centre;
  });
  return drawsFirst(drawn, features, draws, horizon);
}

export function faldaForecaster(network: FaldaNetwork): Forecaster {
  const { shape, settings, dema } = network;
  return {
    shape,
    valuesPerDraw: shape.features * Math.max(settings.denoiserWidth, shape.horizon),
    async *draw(data, places, draws, random): AsyncGenerator<number, Float32Array> {
      const windows = normaliseWindows(data, places, shape.window, shape.horizon, settings.perWindow);
      const { forecast, condition } = await readAll(() => network.point(windows.history));
      const residuals = dema
        ? yield* drawReversal(residualReversal(network, dema, condition, draws), random)
        : new Float32Array(forecast.length * draws);
      return toZScores(aroundForecast(network, forecast, residuals, settings.recentre), windows, shape);
    },
  };
}
