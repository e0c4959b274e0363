/** A gap as the network meets it. Saved weights depend on the order and the meaning of these inputs. */
import type { Dataset } from "../../../table/dataset.ts";
import type { MixedAnswer } from "../auto/mixed-anchor.ts";
import { categoryStarts } from "./layout.ts";
import { Neighbourhood, relativeTo } from "./neighbourhood.ts";
import type { Layout } from "./types.ts";

export interface Gap {
  feature: number;
  inputs: Float32Array;
  /** The anchor's answer: a mean and spread for a number, and chances for a category. */
  mean: number;
  spread: number;
  chances: number[] | null;
}

/** In a wider file a gap sees only the columns most like its own. */
const WIDEST_ROW = 48;
/** Beyond this many, columns share their marks. */
const MOST_MARKS = 128;

function rowInputs(data: Dataset, anchor: MixedAnswer, layout: Layout, row: number, around?: Neighbourhood): number[] {
  const width = layout.columns.length;
  const gaps = Array.from(data.values.subarray(row * width, (row + 1) * width), (value) => Number(Number.isNaN(value)));
  const inputs = [gaps.reduce((a, b) => a + b) / width];
  // A forecast's row is all guesses, from which a network would only learn which origin it is.
  if (width > WIDEST_ROW || layout.forecasts) return inputs;
  layout.columns.forEach(({ counts }, feature) => {
    const cell = row * width + feature;
    inputs.push(gaps[feature]);
    if (counts.length === 0) {
      inputs.push(2 * Math.asinh(anchor.mean[cell] / 2));
      if (around) inputs.push(around.departure(row, feature));
    } else if (gaps[feature]) inputs.push(...anchor.chances(cell));
    else inputs.push(...counts.map((_, category) => Number(category === data.values[cell])));
  });
  return inputs;
}

/** Describes any gap of `data`, fastest in ascending order. */
export function gapReader(data: Dataset, anchor: MixedAnswer, layout: Layout): (cell: number) => Gap {
  const width = layout.columns.length;
  const around = layout.kind === "series" ? new Neighbourhood(data, anchor, layout) : undefined;
  const starts = categoryStarts(layout);
  const marks = Math.min(width, MOST_MARKS);
  let shared = { row: -1, inputs: [0] };
  return (cell) => {
    const [row, feature] = [Math.floor(cell / width), cell % width];
    const { counts, least, alike } = layout.columns[feature];
    const [mean, spread, relative] = [anchor.mean[cell], anchor.spread[cell] || 1, relativeTo(anchor, cell)];
    if (shared.row !== row) shared = { row, inputs: rowInputs(data, anchor, layout, row, around) };
    const inputs = [...shared.inputs, 2 * Math.asinh(mean / 2), Math.log(spread) + 1, relative(least) / 2];
    for (let mark = 0; mark < marks; mark++) inputs.push(Number(mark === feature % marks));
    if (around) {
      const from = inputs.length;
      for (let slot = 0; slot < starts[width]; slot++) inputs.push(0);
      for (const edge of counts.length > 0 ? around.edgesOf(row, feature) : []) {
        const category = around.read(data.values, row, feature, edge);
        if (category >= 0) inputs[from + starts[feature] + category] += 1 / Math.sqrt(Math.abs(edge - row));
      }
    }
    for (const column of alike) {
      const other = row * width + column;
      inputs.push(relative(anchor.mean[other]), Number(Number.isNaN(data.values[other])));
    }
    around?.describe(row, feature, inputs);
    const chances = counts.length > 0 ? anchor.chances(cell) : null;
    return { feature, inputs: new Float32Array(inputs), mean, spread, chances };
  };
}
