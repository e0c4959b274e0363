import type { TokenSettings } from "../../common/settings/network.ts";
import type { ForecastSettings } from "../common/settings.ts";

export type CribSettings = ForecastSettings &
  TokenSettings & {
    consistency: boolean;
    consistencyWeight: number;
    consistencyRamp: number;
    klWeight: number;
    extraGaps: number;
    jitter: number;
    predLoss: "mse" | "mae";
    acrossColumns: boolean;
    scaleByObserved: boolean;
    patch: number;
  };
