import { splitComponents } from "../../../diffusion/components.ts";
import { overallBetas, pacedLevels, stagedLevels, stagedState } from "../../../diffusion/staged.ts";
import { eachSeries, joinSeries } from "../../../numeric/grids.ts";
import { normals, type Random } from "../../../numeric/random.ts";
import { mean } from "../../../numeric/summary.ts";
import { readAll } from "../../../tensor/index.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { forecastFrames, forwardRows, tracedWindow } from "../common/trace.ts";
import { normaliseWindows } from "../common/windows.ts";
import type { Backbone } from "./network.ts";
import type { DecomposedProbe } from "./probe.ts";
import { estimatedShares, forecastSteps, visitedSteps } from "./reversal.ts";

/** Its `betas` are those of the ordinary schedule that loses signal at the same pace, over all columns. */
export async function traceStages(backbone: Backbone, request: TraceRequest, random: Random): Promise<Trace> {
  const { shape, settings } = backbone;
  const { features, window, horizon } = shape;
  const windows = normaliseWindows(request.data, [tracedWindow(request, shape)], window, horizon);
  const estimated = estimatedShares(backbone, windows.history);
  const shares = estimated[0].map((_, stage) => mean(estimated.map((own) => own[stage])));
  const levels = request.betas
    ? pacedLevels(shares, backbone.betas, request.betas)
    : stagedLevels(shares.length, backbone.betas);
  const stretch = (levels.length - 1) / (shares.length * backbone.betas.length);
  const visited = [...new Set(visitedSteps(backbone).map((step) => Math.round(step * stretch)))];
  const passed = visited.map((step) => levels[step]);

  const steps: DecomposedProbe["steps"] = [];
  for (const reached of forecastSteps(backbone, windows.history, request.draws, passed, random)) {
    steps.push({ step: visited[steps.length], ...(await readAll(() => reached)) });
  }
  const frames = steps.map(({ step, state, rebuilt, component }) => ({
    step,
    state,
    clean: rebuilt.map((value, cell) => value + component[cell]),
  }));
  const { clean: _, ...shown } = forecastFrames(request, shape, windows, frames);

  const drawn = eachSeries(steps[steps.length - 1].state, horizon);
  const components = eachSeries(windows.history, window).map((history, feature) =>
    splitComponents(joinSeries([history, drawn[feature]]), settings.basis, settings.components),
  );
  const noise = components.map((_, feature) => normals(window + horizon, random.fork(`forward ${feature}`)));
  const forward = levels.map((level) =>
    joinSeries(components.map((own, feature) => stagedState(own, level, noise[feature]).subarray(window))),
  );
  const first = (values: Float32Array): Float32Array => values.slice(0, features * horizon);
  const probe: DecomposedProbe = {
    names: request.data.features.map(({ name }) => name),
    basis: settings.basis,
    window,
    horizon,
    levels,
    components,
    estimatedShares: estimated,
    noise,
    steps: steps.map(({ step, state, rebuilt, component }) => ({
      step,
      state: first(state),
      rebuilt: first(rebuilt),
      component: first(component),
    })),
  };
  const betas = request.betas ?? overallBetas(shares, levels);
  return { ...shown, betas, forward: forwardRows(request, shape, windows, forward), probe };
}
