/** FALDA's point forecast (eq. 6): an adapter for the non-stationary part, and iTransformer for the stationary one. */
import * as tf from "@tensorflow/tfjs";
import { makeBetas } from "../../../diffusion/schedule.ts";
import { eachSeries, joinSeries } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { dense, encoderLayer, layerNorm, mlp, type Parameters } from "../../../tensor/index.ts";
import type { ForecastShape } from "../common/windows.ts";
import { createDema, type Dema } from "./dema.ts";
import { splitSeries } from "./split.ts";
import type { Cuts, FaldaSettings } from "./types.ts";

export const BETAS = makeBetas("linear", 1000, 1e-4, 0.02);

/** All are [windows, features, horizon], but for `condition`, which is [series, window]. */
export type PointForecast = Record<"nonStationary" | "stationary" | "forecast" | "condition", tf.Tensor>;

export interface FaldaNetwork {
  shape: ForecastShape;
  settings: FaldaSettings;
  cuts: Cuts;
  /** With `random`, dropout is on. */
  point(history: Float32Array, random?: Random): PointForecast;
  /** Null for the backbone alone. */
  dema: Dema | null;
}

/** Each column's history is one token, scaled by its own mean and deviation (Liu et al. 2024). */
function invertedTransformer(
  store: Parameters,
  { window, horizon }: ForecastShape,
  { width, blocks, heads, dropout }: FaldaSettings,
): (history: tf.Tensor, random?: Random) => tf.Tensor {
  const embed = dense(store, "backbone.embed", window, width);
  const layers = range(blocks).map((at) =>
    encoderLayer(store, `backbone.layer${at}`, width, { heads, hidden: width, dropout }),
  );
  const norm = layerNorm(store, "backbone.norm", width);
  const project = dense(store, "backbone.project", width, horizon);
  return (history, random) => {
    const mean = history.mean(2, true);
    const centred = history.sub(mean);
    const scale = centred.square().mean(2, true).add(1e-5).sqrt();
    const tokens = layers.reduce((hidden, layer) => layer(hidden, { random }), embed(centred.div(scale)));
    return project(norm(tokens)).mul(scale).add(mean);
  };
}

function createAdapter(
  store: Parameters,
  { window, horizon }: ForecastShape,
  width: number,
): (part: tf.Tensor, history: tf.Tensor) => tf.Tensor {
  const read = dense(store, "adapter.read", window, width, { activation: "relu" });
  const project = mlp(store, "adapter.project", [width + window, 2 * width, horizon], "relu");
  return (part, history) => project(tf.concat([read(part), history], 2));
}

export function createNetwork(
  store: Parameters,
  shape: ForecastShape,
  cuts: Cuts,
  settings: FaldaSettings,
): FaldaNetwork {
  const { features, window, horizon } = shape;
  const backbone = invertedTransformer(store, shape, settings);
  const adapter = cuts.strong > 0 ? createAdapter(store, shape, settings.width) : null;
  // A narrower denoiser would confine its draws to fewer directions than the horizon has.
  const width = Math.max(settings.denoiserWidth, horizon);
  return {
    shape,
    settings,
    cuts,
    dema: settings.decompose ? createDema(store, shape, width, settings.denoiserBlocks) : null,
    point(values, random): PointForecast {
      const split = eachSeries(values, window).map((series) => splitSeries(series, cuts));
      const history = tf.tensor(values, [split.length / features, features, window]);
      const part = (name: "nonStationary" | "stationary" | "noise"): tf.Tensor =>
        tf.tensor(joinSeries(split.map((series) => series[name])), history.shape);
      const stationary = backbone(part("stationary"), random);
      const nonStationary = adapter?.(part("nonStationary"), history) ?? tf.zeros(stationary.shape);
      const given =
        settings.condition === "noise" ? part("noise") : history.mul(Number(settings.condition === "history"));
      const condition = given.reshape([-1, window]);
      return { nonStationary, stationary, forecast: nonStationary.add(stationary), condition };
    },
  };
}
