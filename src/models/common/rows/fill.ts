/** Filling a request with a model that completes rows independently. */

import { examplesPerPass } from "../../../diffusion/passes.ts";
import type { Random } from "../../../numeric/random.ts";
import { type Draws, positionFrom } from "../../../table/draws.ts";
import type { Filling, FillRequest } from "../../contract.ts";
import { type Rows, rowsOf } from "./batches.ts";
import type { Scaling } from "./columns.ts";

export interface RowLayout {
  scaling?: Scaling;
  /** The size of the network's widest activation for one draw of one row. It sets the rows in a job. */
  valuesPerDraw: number;
}

export interface DrawnRows {
  /** [draws, rows, width], in the model's scale. */
  values: Float32Array;
  /** [rows, width]: 1 at the gaps that should stay empty. */
  keptEmpty?: Uint8Array;
}

/** Yields the share done. */
export type DrawRows = (rows: Rows, random: Random) => AsyncGenerator<number, DrawnRows>;

/** Only the rows with a wanted cell are drawn. */
export function fillByRows(request: FillRequest, { scaling, valuesPerDraw }: RowLayout, drawRows: DrawRows): Filling {
  const { data, draws: count } = request;
  const width = data.features.length;
  const wanted = [...new Set(request.cells.map((cell) => Math.floor(cell / width)))];
  const perJob = examplesPerPass(valuesPerDraw, count);
  return {
    jobs: Math.ceil(wanted.length / perJob),
    async *run(job, random): AsyncGenerator<number, Draws> {
      const rows = wanted.slice(job * perJob, (job + 1) * perJob);
      const drawn = yield* drawRows(rowsOf(data, scaling, rows), random);
      const [from, to] = [rows[0], rows[rows.length - 1] + 1].map((row) => positionFrom(request.cells, row * width));
      const cells = request.cells.slice(from, to);
      const places = new Map(rows.map((row, at) => [row, at * width]));
      const placeOf = (cell: number): number => (places.get(Math.floor(cell / width)) ?? 0) + (cell % width);
      const values = new Float64Array(cells.length * count);
      cells.forEach((cell, position) => {
        const [offset, scale] = [scaling?.offset[cell % width] ?? 0, scaling?.scale[cell % width] ?? 1];
        const place = placeOf(cell);
        for (let draw = 0; draw < count; draw++) {
          values[position * count + draw] = offset + scale * drawn.values[draw * rows.length * width + place];
        }
      });
      const { keptEmpty } = drawn;
      return {
        cells,
        count,
        values,
        ...(keptEmpty && { keptEmpty: cells.filter((cell) => keptEmpty[placeOf(cell)]) }),
      };
    },
  };
}
