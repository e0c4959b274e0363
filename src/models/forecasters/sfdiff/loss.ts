import * as tf from "@tensorflow/tfjs";
import { diffuse, velocityOf } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { cutWindows, type Window } from "../../../table/windows.ts";
import { type Loss, maskedMean, noise } from "../../../tensor/index.ts";
import { asChannels } from "../common/diffwave.ts";
import { normaliseWindows } from "../common/windows.ts";
import type { ScoreNetwork } from "./network.ts";
import { scalesAt, weightedTime } from "./process.ts";

const CORRUPTION_SPREAD = Math.sqrt(0.5);

/** The history as the network is shown it: some rows noisy, and some examples blank. */
export function trainingCondition(
  { shape: { window }, settings, columns }: ScoreNetwork,
  history: Float32Array,
  random: Random,
): Float32Array {
  const shown = history.slice();
  for (let first = 0; first < shown.length; first += columns * window) {
    for (let row = 0; row < window; row++) {
      if (random.uniform() >= settings.corruption) continue;
      for (const column of range(columns)) shown[first + column * window + row] += CORRUPTION_SPREAD * random.normal();
    }
    if (random.uniform() < settings.conditionDropout) shown.fill(0, first, first + columns * window);
  }
  return shown;
}

/** `squared` and `observed` are [examples, lead + horizon, columns]. The two parts are reported unweighted. */
export function weightedLoss(squared: tf.Tensor, observed: tf.Tensor, lead: number, historyWeight: number): Loss {
  const isPast = tf.tensor(range(squared.shape[1] as number).map((row) => [Number(row < lead)]));
  const past = observed.mul(isPast);
  const loss = maskedMean(squared.mul(isPast.mul(historyWeight - 1).add(1)), observed);
  return lead > 0
    ? { loss, history: maskedMean(squared, past), future: maskedMean(squared, observed.sub(past)) }
    : loss;
}

/** Score matching over the whole window, whose clean history is the target. */
export function scoreLoss(network: ScoreNetwork, data: Dataset, places: Window[], random: Random): Loss {
  const { shape, settings, columns, lead } = network;
  const { window, horizon } = shape;
  const windows = normaliseWindows(data, places, window, horizon, settings.perWindow);
  const series = places.length * columns;
  const target = tf.tensor(windows.target, [series, horizon]);
  const clean = lead > 0 ? tf.concat([tf.tensor(windows.history, [series, window]), target], 1) : target;
  const times = places.map((_, at) => weightedTime((at + random.uniform()) / places.length));
  const [signal, spread] = (["signal", "spread"] as const).map((name) =>
    tf.tensor(range(series).map((at) => [scalesAt(times[Math.floor(at / columns)])[name]])),
  );
  const added = noise(clean.shape, random);
  const conditions = network.condition(
    tf.tensor(trainingCondition(network, windows.history, random), [series, window]),
  );
  const estimate = network.predict(diffuse(clean, added, { signal, spread }), times, conditions);
  const label = settings.output === "noise" ? added : velocityOf(clean, added, { signal, spread });
  const observed = tf
    .tensor(cutWindows(data, places, window + horizon).observed, [places.length, window + horizon, columns])
    .slice([0, window - lead]);
  return weightedLoss(asChannels([estimate.sub(label).square()], columns), observed, lead, settings.historyWeight);
}
