/** The schedules that the Diffusion view can swap in. */
import { PAPER_RULES, scheduleBatch, updateSchedule } from "../../diffusion/learned-schedule.ts";
import { makeBetas, SCHEDULE_SHAPES, type ScheduleShape } from "../../diffusion/schedule.ts";
import { createRandom } from "../../numeric/random.ts";
import { Codec, fitCoding } from "../../prepare/coding.ts";
import type { Dataset } from "../../table/dataset.ts";
import { interpolated } from "../../table/interpolate.ts";
import { cutWindows, everyWindow, longestGroup, pickWindows } from "../../table/windows.ts";

export type ScheduleName = ScheduleShape | "learned";

/** A name, or the knots of a curve drawn by hand. */
export type ScheduleChoice = ScheduleName | number[];

const WINDOW_ROWS = 48;
const WINDOWS = 16;
const UPDATES = 100;

export function shapeOf(betas: number[]): ScheduleShape | undefined {
  return SCHEDULE_SHAPES.find((shape) =>
    makeBetas(shape, betas.length, betas[0], betas[betas.length - 1]).every(
      (beta, i) => Math.abs(beta - betas[i]) < 1e-6,
    ),
  );
}

/** StaTS's schedule for this series, from the five terms that need no denoiser. */
export async function learnBetas(data: Dataset, steps: number, seed: number): Promise<number[]> {
  const random = createRandom(seed).fork("shown schedule");
  const coded = new Codec(fitCoding(data, true), data.features).encode(data);
  const length = Math.min(WINDOW_ROWS, longestGroup(data));
  const bridged = { ...coded, values: interpolated(coded) };
  const windows = pickWindows(everyWindow(coded, length), WINDOWS, random);
  const cut = windows.map((window) => cutWindows(bridged, [window], length).values);
  const batch = scheduleBatch(cut, coded.features.length, random);
  let betas = makeBetas("linear", steps, 1e-5, 0.1);
  for (let update = 0; update < UPDATES; update++) ({ betas } = await updateSchedule(betas, batch, PAPER_RULES));
  return betas;
}
