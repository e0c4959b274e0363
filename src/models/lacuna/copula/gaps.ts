/** A gap as the learners meet it. Saved weights depend on the order and the meaning of these inputs. */
import type { Dataset } from "../../../table/dataset.ts";
import type { MixedAnswer } from "../common/mixed-anchor.ts";
import type { Kindred } from "./kindred.ts";
import { Neighbourhood } from "./neighbourhood.ts";
import { addRelative, type Reading, tame } from "./reading.ts";
import type { Layout } from "./types.ts";

/** In a wider file a gap sees only the columns most like its own. */
const WIDEST_ROW = { table: 48, series: 16 };
/** Beyond this many, columns share their marks, and so do a column's categories. */
const MOST_MARKS = { columns: 64, categories: 24 };

function rowInputs(data: Dataset, anchor: MixedAnswer, layout: Layout, row: number, around?: Neighbourhood): number[] {
  const width = layout.columns.length;
  let gaps = 0;
  for (let cell = row * width; cell < (row + 1) * width; cell++) gaps += Number(Number.isNaN(data.values[cell]));
  const inputs = [gaps / width];
  if (width > WIDEST_ROW[layout.kind]) return inputs;
  layout.columns.forEach(({ counts }, feature) => {
    const cell = row * width + feature;
    const isGap = Number.isNaN(data.values[cell]);
    inputs.push(Number(isGap));
    if (counts.length === 0) {
      inputs.push(tame(anchor.mean[cell]));
      if (around) inputs.push(around.departure(row, feature));
      return;
    }
    const [from, marks] = [inputs.length, Math.min(counts.length, MOST_MARKS.categories)];
    for (let mark = 0; mark < marks; mark++) inputs.push(0);
    if (!isGap) inputs[from + (data.values[cell] % marks)] = 1;
    else for (const [category, chance] of anchor.chances(cell).entries()) inputs[from + (category % marks)] += chance;
  });
  return inputs;
}

/** Says which column it is. */
export function addMarks({ inputs }: Reading, feature: number, width: number): void {
  const marks = Math.min(width, MOST_MARKS.columns);
  for (let mark = 0; mark < marks; mark++) inputs.push(Number(mark === feature % marks));
}

/** Describes any gap of `data`, fastest in ascending order. `ownRow` says where a row stands among those it learned from. */
export function gapReader(
  data: Dataset,
  anchor: MixedAnswer,
  layout: Layout,
  kindred: Kindred | null,
  ownRow: (row: number) => number = () => -1,
): (cell: number) => Reading {
  const width = layout.columns.length;
  const fills = layout.task === "impute";
  const around = fills && layout.kind === "series" ? new Neighbourhood(data, anchor, layout) : undefined;
  let shared = { row: -1, inputs: [0] };
  return (cell) => {
    const [row, feature] = [Math.floor(cell / width), cell % width];
    const { counts, least, alike } = layout.columns[feature];
    const [mean, spread] = [anchor.mean[cell], anchor.spread[cell] || 1];
    const chances = counts.length > 0 ? anchor.chances(cell) : null;
    const reading: Reading = {
      mean,
      spread,
      guesses: [],
      inputs: [tame(mean), Math.log(spread) + 1],
      chances,
      votes: [],
    };
    const { inputs } = reading;
    around?.describe(row, feature, reading);
    kindred?.describe(data.values.subarray(row * width, (row + 1) * width), feature, ownRow(row), reading);
    reading.guesses.push(least);
    if (fills) {
      for (const column of alike) {
        addRelative(reading, anchor.mean[row * width + column]);
        inputs.push(Number(Number.isNaN(data.values[row * width + column])));
      }
      if (shared.row !== row) shared = { row, inputs: rowInputs(data, anchor, layout, row, around) };
      for (const input of shared.inputs) inputs.push(input);
    }
    addMarks(reading, feature, width);
    return reading;
  };
}
