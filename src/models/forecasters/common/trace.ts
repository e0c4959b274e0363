/** Turning a forecaster's states into the frames of a trace. */
import { forwardFrames } from "../../../diffusion/trace.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Window } from "../../../table/windows.ts";
import { windowFrom } from "../../common/windows/traced.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { type ForecastShape, type NormalisedWindows, timeFirst } from "./windows.ts";

/** The one window whose history ends where the request's forecast begins. */
export function tracedWindow({ data, horizon }: TraceRequest, { window }: ForecastShape): Window {
  return windowFrom(data, data.rows - horizon - window);
}

export interface ForecastFrames extends Required<Pick<Trace, "reverse" | "firstNoisedRow" | "rescale">> {
  /** [rows, features] without gaps. Where the future is not given, the first draw stands in for it. */
  clean: Float32Array;
}

/**
 * `frames` hold [draws, features, lead + horizon] in the scale of `windows`, which is the traced window alone. `lead`
 * counts the rows of history that are drawn too.
 */
export function forecastFrames(
  { data, draws, horizon: asked }: TraceRequest,
  { features, window, horizon }: ForecastShape,
  windows: NormalisedWindows,
  frames: Frame[],
  lead = 0,
): ForecastFrames {
  const origin = data.rows - asked;
  const size = data.values.length;
  const firstRow = Math.max(origin - lead, 0);
  const skipped = (firstRow - origin + lead) * features;
  const firstCell = firstRow * features;
  const shown = Float32Array.from(data.values, (value, cell) => {
    const [feature, time] = [cell % features, Math.floor(cell / features) - origin + window];
    if (time >= 0 && time < window) return windows.history[feature * window + time];
    return (value - windows.offset[feature]) / windows.scale[feature];
  });
  const known = shown.map((value) => value || 0);
  const asRows = (forecasts: Float32Array): Float32Array => {
    const rows = new Float32Array(draws * size);
    for (let draw = 0; draw < draws; draw++) {
      rows.set(known, draw * size);
      const drawn = timeFirst(forecasts, features, lead + horizon, draw);
      rows.set(drawn.subarray(skipped, skipped + size - firstCell), draw * size + firstCell);
    }
    return rows;
  };
  const reverse = frames.map(({ step, state, clean }) => ({ step, state: asRows(state), clean: asRows(clean) }));
  return {
    reverse,
    clean: shown.map((value, cell) => (Number.isNaN(value) ? reverse[reverse.length - 1].state[cell] : value)),
    firstNoisedRow: firstRow,
    rescale: { offset: [...windows.offset], scale: [...windows.scale] },
  };
}

/** The frames of a forward process of the model's own, from its states as [features, horizon]. */
export function forwardRows(
  request: TraceRequest,
  shape: ForecastShape,
  windows: NormalisedWindows,
  states: Float32Array[],
): Float32Array[] {
  const frames = states.map((state, step) => ({ step, state, clean: state }));
  return forecastFrames({ ...request, draws: 1 }, shape, windows, frames).reverse.map(({ state }) => state);
}

/** The trace of a model that adds white noise to the rows it draws. */
export function horizonTrace({ clean, ...frames }: ForecastFrames, betas: number[], random: Random): Trace {
  const firstCell = frames.firstNoisedRow * frames.rescale.scale.length;
  return { ...frames, betas, forward: forwardFrames(clean, betas, random, (cell) => cell >= firstCell) };
}
