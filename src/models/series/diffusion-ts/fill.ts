import { drawInPasses, examplesPerPass } from "../../../diffusion/passes.ts";
import { drawHeld } from "../../../diffusion/tensor-space.ts";
import { cutWindows } from "../../../table/windows.ts";
import { fillByWindows } from "../../common/windows/fill.ts";
import { outOfScale } from "../../common/windows/scale.ts";
import type { Filling, FillRequest } from "../../contract.ts";
import { guide, type OpenDiffusionTs } from "./reversal.ts";
import { scaled } from "./scaling.ts";

/** Every task is the same guided draw; only the known cells differ. */
export function fill(open: OpenDiffusionTs, request: FillRequest): Filling {
  const { rows, features, settings, scaling } = open;
  const { draws } = request;
  const data = scaled(request.data, scaling);
  const valuesPerDraw = rows * Math.max(settings.expansion * settings.width, features);
  const layout = { length: rows, margin: Math.floor(rows / 12), windowsPerJob: examplesPerPass(valuesPerDraw, draws) };
  return fillByWindows(request, layout, (windows, random) =>
    drawInPasses(valuesPerDraw, draws, async function* (count): AsyncGenerator<number, Float32Array> {
      const held = guide(open, cutWindows(data, windows, rows), count);
      return outOfScale(yield* drawHeld(held, random), scaling, features);
    }),
  );
}
