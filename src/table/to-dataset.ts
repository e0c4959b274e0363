import { LacunaError } from "../errors.ts";
import type { Dataset } from "./dataset.ts";
import { checkCells, minimumRows } from "./limits.ts";
import { placesOf } from "./places.ts";
import type { Column, Table } from "./table.ts";
import { counted, quoted } from "./wording.ts";

/** For a long layout: the feature that each row of the file belongs to, or -1. */
export function featureOfRows({ long, features, rows }: Table): Int32Array {
  const byLevel = new Map(features.map(({ level }, feature) => [level, feature]));
  return Int32Array.from({ length: rows }, (_, row) => byLevel.get(long?.variable.values[row] ?? -1) ?? -1);
}

function checkUsable({ name, columns, features, arrangement: { rows } }: Table): void {
  if (rows < minimumRows) {
    throw new LacunaError(`${name} has ${counted(rows, "row")} of data; a model needs at least ${minimumRows}.`);
  }
  if (features.length === 0) {
    const reasons = columns
      .slice(0, 6)
      .map((column) => `${quoted(column.name)}: ${column.reason.toLowerCase().slice(0, -1)}`);
    throw new LacunaError(
      `${name} has no column to model (${reasons.join("; ")}); it needs one with at least 1 number or category.`,
    );
  }
  checkCells(rows * features.length, `With one column per variable, ${name}`);
}

/** Visits each value that is modelled: its column and row in the file, and its cell in the data set. */
export function visitValues(table: Table, visit: (column: Column, row: number, cell: number) => void): void {
  const { rowOf } = table.arrangement;
  const width = table.features.length;
  const visitColumn = (column: Column, offsetOf: (row: number) => number): void => {
    for (let row = 0; row < table.rows; row++) {
      if (rowOf[row] >= 0 && offsetOf(row) >= 0 && !Number.isNaN(column.values[row]))
        visit(column, row, rowOf[row] * width + offsetOf(row));
    }
  };
  if (table.across) {
    for (const [step, column] of table.across.byTime.entries()) visitColumn(table.columns[column], () => step);
  } else if (table.long) {
    const featureOf = featureOfRows(table);
    visitColumn(table.long.value, (row) => featureOf[row]);
  } else {
    for (const [feature, { column }] of table.features.entries()) visitColumn(table.columns[column], () => feature);
  }
}

/** The table as models see it. `places` is a second table with each sensor's name, latitude and longitude. */
export function toDataset(table: Table, places?: Table): Dataset {
  checkUsable(table);
  const { kind, rows, groups, time } = table.arrangement;
  const width = table.features.length;
  const values = new Float64Array(rows * width).fill(Number.NaN);
  visitValues(table, (column, row, cell) => {
    values[cell] = column.values[row];
  });
  const features = table.features.map(({ feature }) => feature);
  const axis = time && { stamps: time.stamps.slice(), step: time.step };
  return { kind, rows, features, values, groups, time: axis, ...(places && { places: placesOf(features, places) }) };
}
