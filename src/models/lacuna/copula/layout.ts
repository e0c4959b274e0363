/** What is noted of the training data, so that any later question is described in the same way. */
import { range } from "../../../numeric/summary.ts";
import { periodsOf } from "../../../prepare/periods.ts";
import { columnOf, type Dataset, datasetOf } from "../../../table/dataset.ts";
import type { Task } from "../../contract.ts";
import { MixedAnchor } from "../common/mixed-anchor.ts";
import { relatedColumns } from "../common/teacher.ts";
import type { Column, CopulaState, Layout } from "./types.ts";

/** More in a wide file, whose gaps do not see the whole row. */
const ALIKE = { narrow: 4, wide: 6, from: 17 };

export function layoutOf(data: Dataset, task: Task): Layout {
  const related = relatedColumns(data);
  const columns = data.features.map(({ categories = [] }, feature): Column => {
    const seen = columnOf(data, feature).filter((value) => !Number.isNaN(value));
    const counts = categories.map(() => 0);
    if (counts.length > 0) for (const category of seen) counts[category]++;
    const numbers = related[feature].filter((other) => !data.features[other].categories);
    const alike = range(
      Math.min(data.features.length >= ALIKE.from ? ALIKE.wide : ALIKE.narrow, data.features.length - 1),
    ).map((at) => numbers[at] ?? feature);
    return { counts, least: seen.reduce((least, value) => Math.min(least, value), 0), alike };
  });
  // A generated series has its seasons from the Gaussian, at a phase of its own that no clock tells.
  const periods = data.kind === "series" && task !== "generate" ? periodsOf(data).slice(0, 2) : [];
  return { kind: data.kind, task, columns, periods };
}

/** Each column's number of categories, which is 0 for a number. */
export function categorySizes({ columns }: Layout): number[] {
  return columns.map(({ counts }) => counts.length);
}

/** Where each column's categories begin among those of all columns. The last entry is their number. */
export function categoryStarts({ columns }: Layout): number[] {
  const starts = [0];
  for (const { counts } of columns) starts.push(starts[starts.length - 1] + counts.length);
  return starts;
}

/** The anchor reads the categories' shares off a data set, so it is given one with the counts and none of the rows. */
export function openAnchor({
  gaussian,
  indicators,
  layout: { columns },
}: Pick<CopulaState, "gaussian" | "indicators" | "layout">): MixedAnchor {
  const listed = columns.map(({ counts }) => counts.flatMap((count, category) => range(count).fill(category)));
  const rows = Math.max(...listed.map(({ length }) => length));
  const values = range(rows).flatMap((row) => listed.map((own) => own[row] ?? Number.NaN));
  const census = datasetOf("table", range(columns.length).map(String), values);
  columns.forEach(({ counts }, feature) => {
    if (counts.length > 0) census.features[feature].categories = counts.map(String);
  });
  return new MixedAnchor(gaussian, indicators, census);
}
