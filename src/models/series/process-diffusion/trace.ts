import { recordReversal } from "../../../diffusion/tensor-space.ts";
import { forwardFrames } from "../../../diffusion/trace.ts";
import { normals, type Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { wholeWindow } from "../../common/conditional/trace.ts";
import type { TimedWindows } from "../../common/conditional/windows.ts";
import { framesWithKnown } from "../../common/known.ts";
import { historyScale, intoScale } from "../../common/windows/scale.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { coloured, noiseFactor } from "./covariance.ts";
import type { GridProbe, ProcessProbe } from "./probe.ts";
import { noisedTimes, type Process } from "./process.ts";
import { condition } from "./reversal.ts";

const DENSITIES = [2, 4];
const FINE_DRAWS = 4;
/** A finer grid is left out beyond this many cells, and beyond it a window is traced only through filling's levels. */
const MOST_CELLS = 1600;
const SHOWN_LEVELS = 33;

/** The window with empty points between its noised rows. */
function refined(
  { values, observed, times, shape: [, rows, features] }: TimedWindows,
  history: number,
  density: number,
): TimedWindows & { places: number[] } {
  const places = [...range(history), ...range((rows - history - 1) * density + 1).map((at) => history + at / density)];
  const spreadOut = (grid: Float32Array): Float32Array =>
    Float32Array.from(
      places.flatMap((place) =>
        range(features).map((feature) => (Number.isInteger(place) ? grid[place * features + feature] : 0)),
      ),
    );
  const timeAt = (place: number): number => {
    const [before, after] = [times[Math.floor(place)], times[Math.ceil(place)]];
    return before + (place % 1) * (after - before);
  };
  return {
    places,
    values: spreadOut(values),
    observed: spreadOut(observed),
    times: Float32Array.from(places, timeAt),
    shape: [1, places.length, features],
  };
}

export async function traceProcess(
  process: Process,
  reach: number | null,
  { data, draws, horizon, betas = process.betas }: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { features, settings } = process;
  const history = horizon > 0 ? data.rows - horizon : 0;
  const whole = wholeWindow(data);
  const rescale = historyScale(whole, history);
  const window = { ...whole, values: intoScale(whole.values, rescale, features) };
  const size = window.values.length;
  const record = async (grid: TimedWindows, count: number, levels = 0): Promise<Frame[]> => {
    const { reversal, dispose } = condition(process, grid, history, count);
    const steps = Math.max(reversal.steps ?? betas.length, levels);
    return framesWithKnown(grid, await recordReversal({ ...reversal, betas, steps }, random).finally(dispose));
  };

  const reverse = await record(window, draws, size <= MOST_CELLS ? SHOWN_LEVELS : 0);
  const final = reverse[reverse.length - 1].state;
  const grids: GridProbe[] = [{ density: 1, places: range(data.rows), values: final }];
  for (const density of DENSITIES.filter((factor) => factor * size <= MOST_CELLS)) {
    const fine = refined(window, history, density);
    const frames = await record(fine, FINE_DRAWS);
    grids.push({ density, places: fine.places, values: frames[frames.length - 1].state });
  }

  const kernel = { noise: settings.noise, noiseLength: settings.noiseLength };
  const times = noisedTimes(process, window.times, history);
  const white = normals(times.length * features, random.fork("forward"));
  const noise = new Float32Array(size);
  noise.set(coloured(noiseFactor(times, kernel), white), history * features);
  const probe: ProcessProbe = { kernel, times, white, reach, grids };
  return {
    betas,
    // One noise function covers the window, known cells too; the imputer is just not shown it there.
    forward: forwardFrames(final.subarray(0, size), betas, random, (cell) => cell >= history * features, noise),
    reverse,
    firstNoisedRow: history,
    rescale: { offset: [...rescale.offset], scale: [...rescale.scale] },
    probe,
  };
}
