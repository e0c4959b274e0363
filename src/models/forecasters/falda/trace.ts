import { recordReversal } from "../../../diffusion/tensor-space.ts";
import { forwardFrames } from "../../../diffusion/trace.ts";
import type { Random } from "../../../numeric/random.ts";
import { readAll } from "../../../tensor/index.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { drawsFirst } from "../common/series.ts";
import { forecastFrames, forwardRows, tracedWindow } from "../common/trace.ts";
import { normaliseWindows } from "../common/windows.ts";
import type { FaldaNetwork } from "./network.ts";
import type { FaldaProbe } from "./probe.ts";
import { aroundForecast, residualReversal, stridedBetas } from "./reversal.ts";

/** The steps are the levels that sampling visits. Only the residual is noised, so the point forecast never fades. */
export async function traceFalda(network: FaldaNetwork, request: TraceRequest, random: Random): Promise<Trace> {
  const { shape, settings, cuts, dema } = network;
  const { features, window, horizon } = shape;
  const { data, draws, betas = stridedBetas(settings.sampleSteps) } = request;
  const windows = normaliseWindows(data, [tracedWindow(request, shape)], window, horizon, settings.perWindow);
  const { forecast, condition, ...parts } = await readAll(() => network.point(windows.history));
  const nothing = new Float32Array(forecast.length * draws);
  const steps = dema
    ? await recordReversal(residualReversal(network, dema, condition, draws, betas), random)
    : [{ step: 0, state: nothing, clean: nothing }];
  const frames = steps.map(({ step, state, clean }) => ({
    step,
    state: aroundForecast(network, forecast, state, settings.recentre && step === 0),
    clean: aroundForecast(network, forecast, clean),
  }));
  const { clean: _, ...shown } = forecastFrames(request, shape, windows, frames);
  const names = data.features.map(({ name }) => name);
  const turns = dema && settings;
  const probe: FaldaProbe = { names, window, horizon, cuts, turns, history: windows.history, ...parts, steps };
  if (!dema) return { ...shown, betas: null, forward: [], probe };

  const residual = drawsFirst(steps[steps.length - 1].state, features, draws, horizon).subarray(0, forecast.length);
  const noised = forwardFrames(residual, betas, random.fork("forward")).map((state) =>
    aroundForecast(network, forecast, state),
  );
  return { ...shown, betas, forward: forwardRows(request, shape, windows, noised), probe };
}
