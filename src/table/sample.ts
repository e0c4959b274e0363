import { range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset } from "./dataset.ts";
import { takeRows } from "./windows.ts";

const FEWEST_ROWS = 400;
const STRETCH_ROWS = 500;
const RESCUED_ROWS = 30;

/** All of a small data set; of a larger one, about `cells` cells in evenly spread rows, or stretches of a series. */
export function sampleRows(data: Dataset, cells: number): Dataset {
  const rows = Math.max(FEWEST_ROWS, Math.floor(cells / data.features.length));
  if (data.rows <= rows) return data;
  const length = data.kind === "table" ? 1 : STRETCH_ROWS;
  const pieces = data.groups.flatMap(({ name, start, end }) =>
    range(Math.ceil((end - start) / length)).map((index) => ({
      name,
      start: start + index * length,
      end: Math.min(end, start + (index + 1) * length),
    })),
  );
  const kept = thin(pieces, Math.ceil((pieces.length * rows) / data.rows));
  const taken = takeRows(data, kept);
  // A column observed in only a few rows must not be lost altogether.
  const lost = range(data.features.length).filter((feature) => columnOf(taken, feature).every(Number.isNaN));
  const rescued = lost.flatMap((feature) => {
    const column = columnOf(data, feature);
    return thin(
      range(data.rows).filter((row) => !Number.isNaN(column[row])),
      RESCUED_ROWS,
    );
  });
  const sample = takeRows(data, [
    ...kept,
    ...[...new Set(rescued)].map((row) => ({ name: "", start: row, end: row + 1 })),
  ]);
  return data.kind === "table" ? { ...sample, groups: [{ name: "", start: 0, end: sample.rows }] } : sample;
}
