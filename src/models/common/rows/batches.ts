/** Rows with their masks, as plain arrays that are ready to become tensors. */
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Scaling } from "./columns.ts";

export interface Rows {
  shape: [rows: number, width: number];
  /** In the model's scale, with 0 in the gaps. */
  values: Float32Array;
  /** 1 where there is a value. */
  observed: Float32Array;
}

/** Without a scaling they stay z-scores. */
export function rowsOf(data: Dataset, scaling?: Scaling, picked: ArrayLike<number> = range(data.rows)): Rows {
  const width = data.features.length;
  const rows = emptyRows(picked.length, width);
  for (let row = 0; row < picked.length; row++) {
    for (let at = 0; at < width; at++) {
      const value = data.values[picked[row] * width + at];
      if (Number.isNaN(value)) continue;
      rows.values[row * width + at] = scaling ? (value - scaling.offset[at]) / scaling.scale[at] : value;
      rows.observed[row * width + at] = 1;
    }
  }
  return rows;
}

export function emptyRows(count: number, width: number): Rows {
  return { shape: [count, width], values: new Float32Array(count * width), observed: new Float32Array(count * width) };
}

export function pickRows({ shape: [, width], values, observed }: Rows, picked: number[]): Rows {
  const rows = emptyRows(picked.length, width);
  picked.forEach((row, at) => {
    rows.values.set(values.subarray(row * width, (row + 1) * width), at * width);
    rows.observed.set(observed.subarray(row * width, (row + 1) * width), at * width);
  });
  return rows;
}

/** A training batch, drawn with replacement. */
export function randomRows(rows: Rows, count: number, random: Random): Rows {
  return pickRows(
    rows,
    range(count).map(() => random.integer(rows.shape[0])),
  );
}

/** All the rows once for each draw: [draws x rows, width]. */
export function repeatRows(rows: Rows, draws: number): Rows {
  const [count] = rows.shape;
  return pickRows(
    rows,
    range(draws * count).map((at) => at % count),
  );
}
