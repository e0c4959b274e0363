/** CSDI's denoiser (Tashiro et al. 2021): each block attends along time, then across features. */
import type { Parameters } from "../../../tensor/index.ts";
import type { Network } from "../../common/conditional/network.ts";
import type { TrunkSettings } from "../../common/conditional/settings.ts";
import { encoderMixer, trunkNetwork } from "../../common/conditional/trunk.ts";
import type { EncoderSettings } from "../../common/settings/network.ts";

export function createNetwork(
  store: Parameters,
  settings: TrunkSettings & EncoderSettings & { conditional: boolean },
  features: number,
): Network {
  const axes = features > 1 ? (["time", "feature"] as const) : (["time"] as const);
  return trunkNetwork(store, settings, {
    features,
    inputs: settings.conditional ? 2 : 1,
    masked: settings.conditional,
    mixers: (name) => axes.map((axis) => encoderMixer(store, name, axis, settings)),
  });
}
