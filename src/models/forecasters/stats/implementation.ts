import { Parameters } from "../../../tensor/index.ts";
import type { Fitted, Implementation } from "../../contract.ts";
import { fittedForecaster } from "../common/forecaster.ts";
import { fitStats } from "./fit.ts";
import { createNetwork } from "./network.ts";
import { statsForecaster } from "./reversal.ts";
import { traceStats } from "./trace.ts";
import type { StatsSettings, StatsState } from "./types.ts";

export const implementation: Implementation<StatsSettings, StatsState> = {
  fit: fitStats,
  open({ features, window, horizon, betas, checkpoint }, settings): Fitted {
    const { width, steps } = settings;
    const sizes = { features, window, horizon, width, steps };
    const parameters = Parameters.from(checkpoint.weights);
    const open = { network: createNetwork(parameters, sizes), sizes, betas, settings };
    return fittedForecaster("StaTS", statsForecaster(open), {
      trace: (request, random) => traceStats(open, checkpoint.weights, request, random),
      dispose: () => parameters.dispose(),
    });
  },
};
