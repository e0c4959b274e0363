import { range } from "../../numeric/summary.ts";
import type { Dataset } from "../dataset.ts";
import { type Draws, positionOf } from "../draws.ts";
import { csvLine, quoteField } from "../grid/quote.ts";
import type { Table } from "../table.ts";
import { featureFinder, isPresent, keyText } from "./cells.ts";
import { cleanReader, timeWriters } from "./clean.ts";
import { neutralised } from "./formulas.ts";
import type { OutputRow, Plan } from "./plan.ts";

export interface DrawsOptions {
  replaceHidden?: boolean;
  /** Begins with the incomplete table as `.imp` 0, which mice's `as.mids` needs. */
  withOriginal?: boolean;
}

/** Every draw as a completed copy of the output, in the long layout of R's mice. */
export function* miceLines(
  table: Table,
  data: Dataset,
  draws: Draws,
  plan: Plan,
  { replaceHidden, withOriginal }: DrawsOptions,
): Generator<string> {
  const read = cleanReader(table);
  const times = timeWriters(table);
  const featureAt = featureFinder(table);
  const width = data.features.length;
  const safe = (text: string): string => quoteField(neutralised(text), ",");
  const written = (value: number, feature: number): string => {
    const { categories, kind } = data.features[feature];
    if (!Number.isFinite(value)) return "";
    return categories
      ? safe(categories[Math.round(value)] ?? "")
      : String(kind === "integer" ? value : Number(value.toPrecision(12)));
  };
  const fixedText = (row: OutputRow, column: number): string => {
    const feature = featureAt(row, column);
    if (isPresent(table, row, column))
      return table.columns[column].levels ? safe(read(row.source, column)) : read(row.source, column);
    if (feature >= 0) return written(data.values[row.row * width + feature], feature);
    if (row.source >= 0) return "";
    if (table.columns[column].role !== "time" || Number.isNaN(row.stamp)) return safe(keyText(table, row, column));
    return times.get(column)?.write(row.stamp) ?? keyText(table, row, column).replace(",", ".");
  };

  // Each row is laid out once: stretches of fixed text, and between them the positions of its drawn cells.
  const templates = plan.rows.map((row, index) => {
    const pieces: (string | number)[] = [];
    let fixed = [String(index + 1)];
    for (let column = 0; column < table.columns.length; column++) {
      const feature = featureAt(row, column);
      const open = feature >= 0 && (replaceHidden || !isPresent(table, row, column));
      const position = open ? positionOf(draws.cells, row.row * width + feature) : -1;
      fixed.push(position < 0 ? fixedText(row, column) : "");
      if (position < 0) continue;
      pieces.push(fixed.join(","), position);
      fixed = [""];
    }
    return [...pieces, fixed.join(",")];
  });
  yield csvLine([".imp", ".id", ...table.columns.map(({ name }) => neutralised(name))]);
  for (const pieces of withOriginal ? templates : []) {
    yield `0,${pieces.filter((piece) => typeof piece === "string").join("")}\n`;
  }
  for (const draw of range(draws.count)) {
    for (const pieces of templates) {
      let line = `${draw + 1},`;
      for (const piece of pieces) {
        line +=
          typeof piece === "string"
            ? piece
            : written(draws.values[piece * draws.count + draw], draws.cells[piece] % width);
      }
      yield `${line}\n`;
    }
  }
}
