import { drawInPasses, windowsPerPass } from "../../diffusion/tensor-space.ts";
import { LacunaError } from "../../errors.ts";
import { Parameters } from "../../tensor/index.ts";
import type { Filling, FillRequest, Fitted, Goal, Implementation } from "../contract.ts";
import { fillByWindows } from "../windowed.ts";
import { fitStats } from "./fit.ts";
import type { StatsSettings, StatsState } from "./index.ts";
import { createNetwork } from "./network.ts";
import { drawForecasts, type OpenStats } from "./reversal.ts";
import { traceStats } from "./trace.ts";
import { normaliseWindows, timeFirst } from "./windows.ts";

function fill(open: OpenStats, request: FillRequest): Filling {
  const { features, window, horizon, width } = open.sizes;
  const { data, draws } = request;
  const length = window + request.horizon;
  const valuesPerDraw = features * Math.max(window, horizon, width);
  const layout = { length, margin: 0, windowsPerJob: windowsPerPass(valuesPerDraw, draws) };
  return fillByWindows(request, layout, async function* (windows, random) {
    const normalised = normaliseWindows(data, windows, window, horizon);
    const drawn = yield* drawInPasses(valuesPerDraw, draws, (count) => drawForecasts(open, normalised, count, random));
    const rows = new Float32Array(windows.length * draws * length * features);
    for (let block = 0; block < windows.length * draws; block++) {
      const ahead = timeFirst(drawn, features, horizon, block).subarray(0, request.horizon * features);
      rows.set(ahead, (block * length + window) * features);
    }
    return rows;
  });
}

export const implementation: Implementation<StatsSettings, StatsState> = {
  fit: fitStats,
  open({ features, window, horizon, betas, checkpoint }, { width, steps }): Fitted {
    const sizes = { features, window, horizon, width, steps };
    const parameters = Parameters.from(checkpoint.weights);
    const open = { network: createNetwork(parameters, sizes), sizes, betas };
    const withinReach = <Request extends Goal>(request: Request): Request => {
      if (request.horizon <= horizon) return request;
      throw new LacunaError(`This StaTS model forecasts ${horizon} rows; fit it again to forecast ${request.horizon}.`);
    };
    return {
      window,
      fill: (request) => fill(open, withinReach(request)),
      trace: async (request, random) => traceStats(open, checkpoint.weights, withinReach(request), random),
      dispose: () => parameters.dispose(),
    };
  },
};
