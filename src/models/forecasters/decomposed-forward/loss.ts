import * as tf from "@tensorflow/tfjs";
import { sharesOf, splitComponents } from "../../../diffusion/components.ts";
import { noiseVariance, stagedLevels, stagedState } from "../../../diffusion/staged.ts";
import { eachSeries, joinSeries } from "../../../numeric/grids.ts";
import { normals, type Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { type Loss, maskedMean } from "../../../tensor/index.ts";
import type { NormalisedWindows } from "../common/windows.ts";
import type { Backbone } from "./network.ts";

/** Eq. 20 on the horizon's observed cells. The label is the noise at its own scale. */
export function stagedLoss(backbone: Backbone, windows: NormalisedWindows, random: Random): Loss {
  const { shape, settings, columns } = backbone;
  const { window, horizon } = shape;
  const levels = stagedLevels(settings.components + 1, backbone.betas);
  const targets = eachSeries(windows.target, horizon);
  const steps = range(targets.length / columns).map(() => 1 + random.integer(levels.length - 1));
  const noised = eachSeries(windows.history, window).map((history, series) => {
    const level = levels[steps[Math.floor(series / columns)]];
    const ahead = splitComponents(joinSeries([history, targets[series]]), settings.basis, settings.components).map(
      (component) => ({ ...component, values: component.values.subarray(window) }),
    );
    const [noise, variance] = [normals(horizon, random), noiseVariance(sharesOf(ahead), level)];
    return {
      state: stagedState(ahead, level, noise),
      noise: noise.map((value) => value * Math.sqrt(variance)),
    };
  });
  const tensorOf = (values: Float32Array): tf.Tensor =>
    tf.tensor(values, [targets.length, values.length / targets.length]);
  const plane = (name: keyof (typeof noised)[number]): tf.Tensor =>
    tensorOf(joinSeries(noised.map((series) => series[name])));
  const observed = tensorOf(windows.observed);
  const conditions = backbone.condition(tensorOf(windows.history));
  const estimate = backbone.denoise(plane("state"), steps, conditions);
  const noise = maskedMean(estimate.sub(plane("noise")).square(), observed);
  if (!conditions.guide) return noise;
  const guide = maskedMean(conditions.guide.sub(tensorOf(windows.target)).abs(), observed);
  return { loss: noise.add(guide), noise, guide };
}
