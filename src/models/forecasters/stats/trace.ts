import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { recordReversal } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { powerShares, powerSpectrum } from "../../../numeric/spectrum.ts";
import { readAll, type Weights } from "../../../tensor/index.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { forecastFrames, horizonTrace, tracedWindow } from "../common/trace.ts";
import { type NormalisedWindows, normaliseWindows, timeFirst } from "../common/windows.ts";
import type { StatsProbe, StatsStepProbe } from "./probe.ts";
import { condition, type OpenStats } from "./reversal.ts";

/** Runs the first draw's states through the denoiser again, with the same noise, to look inside. */
async function inspect(
  open: OpenStats,
  windows: NormalisedWindows,
  frames: Frame[],
  bars: number[],
  random: Random,
): Promise<Pick<StatsProbe, "anchor" | "blend" | "frequencyGate" | "steps">> {
  const { features, window, horizon } = open.sizes;
  const { denoise, dispose } = condition(open, windows, 1, random);
  const steps: StatsStepProbe[] = [];
  let blend = 0;
  try {
    for (const { step, state } of frames) {
      const first = state.slice(0, features * horizon);
      const inside = await readAll(() => denoise(tf.tensor(first, [1, features, horizon]), step, bars[step]));
      const distortion = timeFirst(inside.distortion, features, inside.distortion.length / features);
      steps.push({ step, distortion, gate: inside.gate, denoised: timeFirst(inside.denoised, features, horizon) });
      blend = inside.blend[0];
    }
  } finally {
    dispose();
  }
  const { forecast, frequencyGate } = await readAll(() => ({
    ...open.network.anchor(tf.tensor(windows.history, [1, features, window])),
  }));
  return { anchor: timeFirst(forecast, features, horizon), blend, frequencyGate, steps };
}

export async function traceStats(
  open: OpenStats,
  weights: Weights,
  request: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { data, draws, betas = open.betas } = request;
  const { features, window, horizon } = open.sizes;
  const windows = normaliseWindows(data, [tracedWindow(request, open.sizes)], window, horizon);
  const { reversal, dispose } = condition(open, windows, draws, random.fork("history"));
  const frames = await recordReversal({ ...reversal, betas }, random).finally(dispose);

  const trace = horizonTrace(forecastFrames(request, open.sizes, windows, frames), betas, random.fork("forward"));
  const [firstCell, size] = [(data.rows - request.horizon) * features, data.values.length];
  const sharesOf = (rows: Float32Array): Float32Array =>
    Float32Array.from(powerShares(powerSpectrum(rows.subarray(firstCell, size), features)));

  const [real, imaginary] = [weights["filter.real"], weights["filter.imaginary"]];
  const probe: StatsProbe = {
    names: data.features.map((feature) => feature.name),
    window,
    horizon,
    ...(await inspect(open, windows, frames.slice(0, -1), alphaBars(betas), random.fork("history"))),
    filterGain: real.map((value, bin) => Math.hypot(value, imaginary[bin])),
    filterPhase: real.map((value, bin) => Math.atan2(imaginary[bin], value)),
    forwardShares: trace.forward.map(sharesOf),
    reverseShares: trace.reverse.map(({ state }) => sharesOf(state)).reverse(),
  };
  return { ...trace, probe };
}
