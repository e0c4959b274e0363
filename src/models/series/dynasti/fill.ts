import { drawInPasses, examplesPerPass } from "../../../diffusion/passes.ts";
import { drawHeld } from "../../../diffusion/tensor-space.ts";
import { partOf } from "../../../numeric/grids.ts";
import { range } from "../../../numeric/summary.ts";
import type { Sensor } from "../../../table/sensors.ts";
import { fillByWindows } from "../../common/windows/fill.ts";
import type { Filling, FillRequest } from "../../contract.ts";
import { condition, type OpenDynasti } from "./reversal.ts";
import type { Field } from "./scenes.ts";

/** Writes a sensor's series, [rows or more, channels], into its columns of `grid`, [rows, width]. */
export function writeSeries(grid: Float32Array, width: number, { features }: Sensor, series: Float32Array): void {
  features.forEach((feature, channel) => {
    for (let row = 0; feature >= 0 && row < grid.length / width; row++)
      grid[row * width + feature] = series[row * features.length + channel];
  });
}

export function fill(open: OpenDynasti, field: Field, request: FillRequest): Filling {
  const { rows, tokens, decode } = field.tokeniser;
  const { draws } = request;
  const width = request.data.features.length;
  const valuesPerDraw = tokens * open.settings.width;
  // The keys of every sensor take room as draws do.
  const copies = Math.max(draws, Math.min(open.settings.neighbours, field.sensors.length));
  const layout = { length: rows, margin: Math.floor(rows / 8), windowsPerJob: examplesPerPass(valuesPerDraw, copies) };
  const wanted = request.data.features.map((): number[] => []);
  for (const cell of request.cells) wanted[cell % width].push(cell);
  const jobs = field.sensors.flatMap((sensor, target) => {
    const cells = Int32Array.from(sensor.features.flatMap((feature) => wanted[feature] ?? [])).sort();
    const filling = fillByWindows({ ...request, cells }, layout, async function* (windows, random) {
      const scenes = windows.map((window) => field.scene(target, window));
      const drawn = yield* drawInPasses(valuesPerDraw, draws, (count) =>
        drawHeld(condition(open, scenes, count), random),
      );
      const parts = windows.length * draws;
      const grids = new Float32Array(parts * rows * width);
      for (const at of range(parts))
        writeSeries(partOf(grids, rows * width, at), width, sensor, decode(partOf(drawn, drawn.length / parts, at)));
      return grids;
    });
    return range(filling.jobs).map((job) => ({ filling, job }));
  });
  return { jobs: jobs.length, run: (at, random) => jobs[at].filling.run(jobs[at].job, random) };
}
