import * as tf from "@tensorflow/tfjs";
import { diffuse, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import { eachSeries, joinSeries } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { maskedMean, noise } from "../../../tensor/index.ts";
import { untaped } from "../../../tensor/ops/untaped.ts";
import type { NormalisedWindows } from "../common/windows.ts";
import { BETAS, type FaldaNetwork } from "./network.ts";
import type { Phase } from "./phases.ts";
import { splitSeries } from "./split.ts";

/** k': the level at which the point forecast is tuned to the denoiser. */
const TUNING_STEP = 100;

/** Eq. 8-10 on the observed cells. `diffusion` is the phase's own term. */
export function faldaLosses(
  { shape: { horizon }, cuts, point, dema }: FaldaNetwork,
  windows: NormalisedWindows,
  phase: Phase,
  random: Random,
): Record<"point" | "diffusion", tf.Tensor> {
  const { forecast, nonStationary, condition } = point(windows.history, random.fork("dropout"));
  const [target, observed] = [windows.target, windows.observed].map((values) => tf.tensor(values, forecast.shape));
  const residual = target.sub(forecast);
  let errors = residual.abs();
  if (cuts.strong > 0) {
    const strong = eachSeries(windows.target, horizon).map(
      (series) => splitSeries(series, { ...cuts, weak: 0 }).nonStationary,
    );
    errors = errors.add(nonStationary.sub(tf.tensor(joinSeries(strong), forecast.shape)).abs());
  }
  const pointLoss = maskedMean(errors, observed);
  if (!dema || phase === "warm-up") return { point: pointLoss, diffusion: tf.scalar(0) };

  const steps = range(forecast.shape[0]).map(() =>
    phase === "denoiser" ? 1 + random.integer(BETAS.length) : TUNING_STEP,
  );
  const fixed = untaped(() => residual.clone());
  const noisy = diffuse(fixed, noise(fixed.shape, random), noiseLevels(BETAS, steps)).reshape([-1, 1, horizon]);
  const estimate = (): tf.Tensor => dema(noisy, steps, condition).reshape(fixed.shape);
  const gap = phase === "denoiser" ? fixed.sub(estimate()) : residual.sub(untaped(estimate));
  return { point: pointLoss, diffusion: maskedMean(gap.square(), observed) };
}
