/** D3M's network: CSDI's trunk around its own layers, with one head for the drain and one for the noise. */
import type * as tf from "@tensorflow/tfjs";
import { type Parameters, sinusoids } from "../../../tensor/index.ts";
import type { Network, Pass } from "../../common/conditional/network.ts";
import { createTrunk, type Mixer, outputHead, type TrunkPlan } from "../../common/conditional/trunk.ts";
import { dampedAverage, gatedAttention } from "./layers.ts";
import type { D3mSettings } from "./types.ts";

/** Under DDPM there is no drain. */
export type Heads = { noise: tf.Tensor; drain?: tf.Tensor };

export interface TwoHeaded extends Pick<Network, "side"> {
  /** `times` has one entry per window or one for all. `context`, [windows, embedding], joins their embedding. */
  predict(inputs: tf.Tensor[], times: number[], side: tf.Tensor[], pass?: Pass & { context?: tf.Tensor }): Heads;
}

export function twoHeaded(store: Parameters, settings: D3mSettings, plan: Omit<TrunkPlan, "masked">): TwoHeaded {
  const trunk = createTrunk(store, settings, { ...plan, masked: false });
  const noise = outputHead(store, "noise", settings.width);
  const drain = settings.process === "decomposed" ? outputHead(store, "drain", settings.width) : null;
  return {
    side: trunk.side,
    predict(inputs, times, side, { context, ...pass } = {}): Heads {
      const level = sinusoids(
        times.map((t) => 1000 * t),
        settings.embedding,
      );
      const skips = trunk.run(inputs, context ? context.add(level) : level, side, pass);
      return { noise: noise(skips), ...(drain && { drain: drain(skips) }) };
    },
  };
}

/** The moving average and attention along time, then attention across features. The first shows its weights as "time". */
export function imputingMixers(store: Parameters, name: string, settings: D3mSettings, features: number): Mixer[] {
  const { width, states } = settings;
  const average = dampedAverage(store, `${name}.average`, width, states);
  const overRows = gatedAttention(store, `${name}.time`, settings);
  const alongTime: Mixer = (x, { watch }) => {
    const [windows, rows] = x.shape as number[];
    const series = x.transpose([0, 2, 1, 3]).reshape([-1, rows, width]);
    const mixed = overRows(series, average(series, watch), (weights) => watch?.("time", weights));
    return mixed.reshape([windows, features, rows, width]).transpose([0, 2, 1, 3]);
  };
  if (features === 1) return [alongTime];
  const overFeatures = gatedAttention(store, `${name}.feature`, { ...settings, chunk: null });
  const across: Mixer = (x) => {
    const cells = x.reshape([-1, features, width]);
    return overFeatures(cells, cells).reshape(x.shape);
  };
  return [alongTime, across];
}

/** A forecast diffuses one row at a time, with no attention; the moving average runs along the row. */
export function forecastingMixers(store: Parameters, name: string, { width, states }: D3mSettings): Mixer[] {
  const average = dampedAverage(store, `${name}.average`, width, states);
  return [(x, { watch }): tf.Tensor => average(x, watch)];
}
