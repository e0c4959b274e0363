import { drawInPasses, examplesPerPass } from "../../../diffusion/passes.ts";
import { drawHeld } from "../../../diffusion/tensor-space.ts";
import { cutWindows } from "../../../table/windows.ts";
import { fillByWindows } from "../../common/windows/fill.ts";
import { intoScale, outOfScale } from "../../common/windows/scale.ts";
import type { Filling, FillRequest } from "../../contract.ts";
import { guide, type OpenDiffusionTs } from "./reversal.ts";
import { ownScales, scaled } from "./scaling.ts";

/** Every task is the same guided draw; only the known cells differ. */
export function fill(open: OpenDiffusionTs, request: FillRequest): Filling {
  const { rows, features, settings, scaling } = open;
  const { draws } = request;
  const data = scaled(request.data, scaling);
  const valuesPerDraw = rows * Math.max(settings.expansion * settings.width, features);
  const layout = { length: rows, margin: Math.floor(rows / 12), windowsPerJob: examplesPerPass(valuesPerDraw, draws) };
  return fillByWindows(request, layout, (windows, random) =>
    drawInPasses(valuesPerDraw, draws, async function* (count): AsyncGenerator<number, Float32Array> {
      const cut = cutWindows(data, windows, rows);
      const own = ownScales(open, cut, request.horizon, random);
      const held = guide(open, { ...cut, values: intoScale(cut.values, own, features) }, count);
      return outOfScale(outOfScale(yield* drawHeld(held, random), own, features), scaling, features);
    }),
  );
}
