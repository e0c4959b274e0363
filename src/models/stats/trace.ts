import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../diffusion/schedule.ts";
import { recordReversal } from "../../diffusion/tensor-space.ts";
import { forwardFrames } from "../../diffusion/trace.ts";
import type { Random } from "../../numeric/random.ts";
import { powerShares, powerSpectrum } from "../../numeric/spectrum.ts";
import { readAll, type Weights } from "../../tensor/index.ts";
import type { Frame, Trace, TraceRequest } from "../contract.ts";
import type { StatsProbe, StatsStepProbe } from "./probe.ts";
import { condition, type OpenStats } from "./reversal.ts";
import { type NormalisedWindows, normaliseWindows, timeFirst } from "./windows.ts";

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
  const origin = data.rows - request.horizon;
  const group = { name: "", start: 0, end: data.rows };
  const windows = normaliseWindows(data, [{ start: origin - window, group }], window, horizon);
  const { reversal, dispose } = condition(open, windows, draws, random.fork("history"));
  const frames = await recordReversal({ ...reversal, betas }, random).finally(dispose);

  const size = data.values.length;
  const firstCell = origin * features;
  const shown = Float32Array.from(data.values, (value, cell) => {
    const [feature, time] = [cell % features, Math.floor(cell / features) - origin + window];
    if (time >= 0 && time < window) return windows.history[feature * window + time];
    return (value - windows.offset[feature]) / windows.scale[feature];
  });
  const asRows = (forecasts: Float32Array): Float32Array => {
    const rows = new Float32Array(draws * size);
    for (let draw = 0; draw < draws; draw++) {
      rows.set(
        shown.map((value) => value || 0),
        draw * size,
      );
      rows.set(timeFirst(forecasts, features, horizon, draw).subarray(0, size - firstCell), draw * size + firstCell);
    }
    return rows;
  };
  const reverse = frames.map(({ step, state, clean }) => ({ step, state: asRows(state), clean: asRows(clean) }));
  // Where the future is not given, the first draw stands in for it.
  const clean = shown.map((value, cell) => (Number.isNaN(value) ? reverse[reverse.length - 1].state[cell] : value));
  const forward = forwardFrames(clean, betas, random.fork("forward"), (cell) => cell >= firstCell);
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
    forwardShares: forward.map(sharesOf),
    reverseShares: reverse.map(({ state }) => sharesOf(state)).reverse(),
  };
  const rescale = { offset: [...windows.offset], scale: [...windows.scale] };
  return { betas, forward, reverse, firstNoisedRow: origin, rescale, probe };
}
