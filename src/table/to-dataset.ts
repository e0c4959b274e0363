import { LacunaError } from "../errors.ts";
import type { Dataset } from "./dataset.ts";
import { checkCells, minimumRows } from "./limits.ts";
import { placesOf } from "./places.ts";
import type { Table } from "./table.ts";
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

/** The table as models see it. `places` is a second table with each sensor's name, latitude and longitude. */
export function toDataset(table: Table, places?: Table): Dataset {
  checkUsable(table);
  const { kind, rows, groups, time, rowOf } = table.arrangement;
  const width = table.features.length;
  const values = new Float64Array(rows * width).fill(Number.NaN);
  if (table.across) {
    table.across.byTime.forEach((column, step) => {
      const written = table.columns[column].values;
      for (let row = 0; row < table.rows; row++) if (rowOf[row] >= 0) values[rowOf[row] + step] = written[row];
    });
  } else if (table.long) {
    const written = table.long.value.values;
    featureOfRows(table).forEach((feature, row) => {
      if (feature >= 0 && rowOf[row] >= 0 && !Number.isNaN(written[row]))
        values[rowOf[row] * width + feature] = written[row];
    });
  } else {
    table.features.forEach(({ column }, feature) => {
      const written = table.columns[column].values;
      for (let row = 0; row < table.rows; row++)
        if (rowOf[row] >= 0) values[rowOf[row] * width + feature] = written[row];
    });
  }
  const features = table.features.map(({ feature }) => feature);
  const axis = time && { stamps: time.stamps.slice(), step: time.step };
  return { kind, rows, features, values, groups, time: axis, ...(places && { places: placesOf(features, places) }) };
}
