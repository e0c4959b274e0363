import { drawInPasses, examplesPerPass } from "../../../diffusion/passes.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Filling, FillRequest } from "../../contract.ts";
import { fillByWindows } from "../windows/fill.ts";
import { cutTimedWindows, type TimedWindows } from "./windows.ts";

/** Yields the share done, and returns [windows, draws, rows, features]. */
export type DrawTimed = (windows: TimedWindows, draws: number, random: Random) => AsyncGenerator<number, Float32Array>;

/** Fills a file in passes that suit a network of `width` channels per cell. */
export function fillTimed(request: FillRequest, window: number, width: number, draw: DrawTimed): Filling {
  const { data, draws, horizon } = request;
  const length = window + horizon;
  const valuesPerDraw = length * data.features.length * width;
  const layout = { length, margin: Math.floor(length / 8), windowsPerJob: examplesPerPass(valuesPerDraw, draws) };
  return fillByWindows(request, layout, (windows, random) => {
    const cut = cutTimedWindows(data, windows, length);
    return drawInPasses(valuesPerDraw, draws, (count) => draw(cut, count, random));
  });
}
