/** A made-up data set as the text of a file, so that it can be opened like any other. */
import Papa from "papaparse";
import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { formatStamp } from "../table/time/format.ts";
import { groupAt } from "../table/windows.ts";

type Column = [name: string, textAt: (row: number) => string];

export function csvOf(data: Dataset): string {
  const { features, groups, time, values } = data;
  const columns: Column[] = [];
  if (groups.length > 1) columns.push(["id", (row) => groupAt(data, row).name]);
  if (time) columns.push(["time", (row) => formatStamp(time.stamps[row], time.step)]);
  features.forEach(({ name, categories }, feature) => {
    const textOf = (value: number): string => categories?.[value] ?? String(Number(value.toPrecision(5)));
    const valueAt = (row: number): number => values[row * features.length + feature];
    columns.push([name, (row) => (Number.isNaN(valueAt(row)) ? "" : textOf(valueAt(row)))]);
  });
  if (groups[0].label !== undefined) columns.push(["label", (row) => groupAt(data, row).label ?? ""]);
  const rows = range(data.rows).map((row) => columns.map(([, textAt]) => textAt(row)));
  return `${Papa.unparse([columns.map(([name]) => name), ...rows], { newline: "\n" })}\n`;
}
