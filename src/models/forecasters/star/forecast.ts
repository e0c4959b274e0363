import * as tf from "@tensorflow/tfjs";
import { read, readAll } from "../../../tensor/index.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { type Forecaster, pointForecaster } from "../common/forecaster.ts";
import { forecastFrames, tracedWindow } from "../common/trace.ts";
import { normaliseWindows, toZScores } from "../common/windows.ts";
import type { Autoencoder } from "./autoencoder.ts";
import { forecastLadder, type Network, type Sizes } from "./network.ts";
import type { StarProbe } from "./probe.ts";
import { scalePoints, tokensIn } from "./scales.ts";

/** The autoencoder's matrices grow with the square of the horizon. */
const LONGEST_SWAP = 256;

export function starForecaster(network: Network, sizes: Sizes): Forecaster {
  const { features, window, horizon, patch, hidden } = sizes;
  const valuesPerDraw = features * tokensIn(Math.max(window, horizon), patch) * hidden;
  return pointForecaster(sizes, valuesPerDraw, async (data, windows) => {
    const cut = normaliseWindows(data, windows, window, horizon);
    const finest = await read(
      () => forecastLadder(network, tf.tensor(cut.history, [cut.scale.length, window])).slice(-1)[0],
    );
    return toZScores(finest, cut, sizes);
  });
}

/** The autoencoder is affine, so its answers to zero and to each unit series describe it wholly. */
function asMatrices({ encodeFuture, split, join, decode }: Autoencoder, horizon: number): Promise<Float32Array> {
  const units = new Float32Array((horizon + 1) * horizon).map((_, at) => +(at % (horizon + 1) === 0));
  return read(() => {
    const decoded = tf.stack(join(split(encodeFuture(tf.tensor(units, [horizon + 1, horizon])))).map(decode));
    const [answers, constant] = tf.split(decoded, [horizon, 1], 1);
    return tf.concat([answers.sub(constant), constant], 1);
  });
}

export async function traceStar(network: Network, sizes: Sizes, request: TraceRequest): Promise<Trace> {
  const { features, window, horizon, patch } = sizes;
  const blocks = [tokensIn(window, patch), ...network.autoencoder.scales];
  const tokens = blocks.reduce((sum, size) => sum + size);
  const cut = normaliseWindows(request.data, [tracedWindow(request, sizes)], window, horizon);
  const { ladder, attention } = await readAll(() => {
    const rows: tf.Tensor[] = [];
    const watch = (weights: tf.Tensor): void => {
      const unseen = tokens - (weights.shape[3] ?? 0);
      rows.push(weights.mean(1).pad([0, 0, unseen].map((after): [number, number] => [0, after])));
    };
    const forecasts = forecastLadder(network, tf.tensor(cut.history, [features, window]), { watch });
    return { ladder: tf.stack(forecasts), attention: tf.concat(rows, 1) };
  });
  const size = features * horizon;
  const frames = blocks.map((_, block) => {
    const state = block === 0 ? new Float32Array(size) : ladder.slice((block - 1) * size, block * size);
    return { step: blocks.length - 1 - block, state, clean: state };
  });
  const { reverse, rescale, firstNoisedRow } = forecastFrames(request, sizes, cut, frames);
  const probe: StarProbe = {
    horizon,
    blocks,
    points: scalePoints(horizon, patch),
    ladder,
    attention,
    autoencoder: horizon <= LONGEST_SWAP ? await asMatrices(network.autoencoder, horizon) : null,
  };
  return { betas: null, forward: [], reverse, rescale, firstNoisedRow, probe };
}
