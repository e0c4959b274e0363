/** The run's own draws, as what a picture's reverse diffusion ends on. */
import { clamp, range } from "../../numeric/summary.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import { type Draws, positionFrom } from "../../table/draws.ts";

/** The first draws as the model gave them, before any stage took them back. */
export interface ModelledDraws {
  cells: Int32Array;
  count: number;
  values: Float32Array;
}

const KEPT = { fewest: 3, most: 24, values: 500_000 };

export function firstDraws({ cells, count, values }: Draws): ModelledDraws {
  const kept = Math.min(clamp(Math.floor(KEPT.values / cells.length), KEPT.fewest, KEPT.most), count);
  const first = new Float32Array(cells.length * kept).map(
    (_, at) => values[Math.floor(at / kept) * count + (at % kept)],
  );
  return { cells, count: kept, values: first };
}

/** Shows `take` each draw of each cell in the rows, with the cell counted from their start. */
export function eachDraw(
  { cells, count, values }: Draws | ModelledDraws,
  { start, end }: Group,
  width: number,
  take: (cell: number, draw: number, value: number) => void,
): void {
  for (let at = positionFrom(cells, start * width); cells[at] < end * width; at++)
    for (let draw = 0; draw < count; draw++) take(cells[at] - start * width, draw, values[at * count + draw]);
}

/** `modelled` is those rows as the model sees them. Of two answers for a cell, the later counts. */
export function endingTables(answers: ModelledDraws[], modelled: Dataset, rows: Group): Dataset[] {
  const tables = range(Math.max(0, ...answers.map(({ count }) => count))).map(() => modelled.values.slice());
  for (const answer of answers)
    eachDraw(answer, rows, modelled.features.length, (cell, draw, value) => {
      if (Number.isNaN(modelled.values[cell])) tables[draw][cell] = value;
    });
  return tables.map((values) => ({ ...modelled, values }));
}
