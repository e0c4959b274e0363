/** What a model should not fill unless the user asks: there would be nothing in the file to bear it out. */
import type { Column, Reading } from "../table.ts";
import { listed } from "../wording.ts";
import { isNamed } from "./names.ts";

/** In fewer rows, shares say little. */
const fewestRows = 12;

/** Whether a column has one value or else a blank, so that every gap would get that value. */
function isTick({ levels, values, missing, markers, kind }: Column, panel: boolean): boolean {
  if (missing === 0 || levels) return missing > 0 && levels?.length === 1;
  const first = values.find((value) => !Number.isNaN(value));
  // Across many series, a rare measurement may well have one value.
  return (
    !panel &&
    kind === "integer" &&
    markers.length === 0 &&
    first !== 0 &&
    values.every((value) => value === first || Number.isNaN(value))
  );
}

/** The columns in which a gap means that there was nothing to say. */
export function occasionalColumns(columns: Column[], panel: boolean): Column[] {
  if (columns.every(({ missing }) => missing === 0)) return [];
  const main = fullestMeasurement(columns);
  const ticks = columns.map((column) => isTick(column, panel));
  return columns.filter(({ name, values, levels, missing }, at) => {
    const empty = missing / values.length;
    if (values.length < fewestRows || missing === 0) return false;
    const often = (other?: Column): boolean => (other?.missing ?? 0) >= 0.2 * values.length;
    // The boxes of one question stand side by side.
    if (ticks[at] && empty >= 0.04 && [at - 1, at, at + 1].some((near) => ticks[near] && often(columns[near])))
      return true;
    if (levels) return empty >= 0.85 || (isNamed("remark", name) && empty >= 0.3);
    // Doses and alarm limits stand on rows of their own, between the readings.
    if (empty < 0.9 || !main || main.missing > values.length / 2) return false;
    return values.every((value, row) => Number.isNaN(value + main.values[row]));
  });
}

function fullestMeasurement(columns: Column[]): Column | undefined {
  const measured = columns.filter(
    ({ role, style, values }) =>
      role === "value" && style && values.some((value, row) => Math.abs(value - values[row - 1]) > 0),
  );
  return measured.toSorted((a, b) => a.missing - b.missing)[0];
}

/** How many series have no value, and those of them that the options name neither themselves nor by a variable. */
export function blankSeries(
  names: string[],
  hasValue: (series: number) => boolean,
  variables: string[],
  { options, notes }: Reading,
): { count: number; left: Set<number> } {
  const asked = options.fill ?? [];
  const blank = [...names.keys()].filter((series) => !hasValue(series));
  if (blank.length === names.length) return { count: 0, left: new Set() };
  const left = variables.some((name) => asked.includes(name))
    ? []
    : blank.filter((series) => !asked.includes(names[series]));
  if (left.length > 0)
    notes.push(
      `Series with no value at all stay empty: ${listed(left.map((series) => names[series]))}. To fill them from the others, ask for ${JSON.stringify(variables[0])} to be filled.`,
    );
  return { count: blank.length, left: new Set(left) };
}
