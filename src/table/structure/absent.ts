import type { TimeAxis } from "../dataset.ts";
import { checkCells } from "../limits.ts";
import type { Arrangement, Reading, TableTime } from "../table.ts";
import { hour } from "../time/calendar.ts";
import { nextStamps, stepsBetween } from "../time/continue.ts";
import { describeStep, formatStamp } from "../time/format.ts";
import { nearClockChange } from "../time/step.ts";
import { counted } from "../wording.ts";

/** How many rows are absent after each row. The hour that local clocks skip in spring never existed. */
function absentAfter(
  { groups, rows }: Arrangement,
  { stamps, step }: TimeAxis,
  local: boolean,
  notes: string[],
): Float64Array {
  const absent = new Float64Array(rows);
  let skipped = false;
  for (const { start, end } of groups) {
    for (let row = start; row < end - 1; row++) {
      const count = Math.round(stepsBetween(stamps[row], stamps[row + 1], step)) - 1;
      if (count < 1) continue;
      const after = stamps[row + 1];
      const spring =
        local &&
        count * step.size === hour &&
        after % hour === 0 &&
        nearClockChange(after - hour) &&
        nearClockChange(after);
      if (spring) skipped = true;
      else absent[row] = count;
    }
  }
  if (skipped) notes.push("An hour is skipped where the clocks go forward; it does not count as absent.");
  return absent;
}

/** Gives the arrangement its time axis, counts the rows absent from it, and adds them if the options ask. */
export function withAbsentRows(
  arrangement: Arrangement,
  axis: TimeAxis,
  time: TableTime,
  width: number,
  { name, options, notes }: Reading,
): Arrangement {
  if (!arrangement.regular) {
    notes.push(
      `The times are uneven (typical step: ${describeStep(axis.step)}); most models take the rows as evenly spaced.`,
    );
    if (!options.addAbsentRows) return { ...arrangement, time: axis };
  }
  const absent = absentAfter(arrangement, axis, axis.step.unit === "millisecond" && !time.zoned, notes);
  const absentRows = absent.reduce((sum, count) => sum + count, 0);
  if (absentRows === 0) return { ...arrangement, time: axis };
  const first = formatStamp(nextStamps(axis, absent.findIndex(Boolean), 1)[0], axis.step);
  const longest = absent.reduce((most, count, row) => (count > absent[most] ? row : most), 0);
  if (!options.addAbsentRows && absent[longest] > Math.max(1000, 10 * arrangement.rows)) {
    const [from, to] = [longest, longest + 1].map((row) => formatStamp(axis.stamps[row], axis.step));
    notes.push(
      `The times jump from ${from} to ${to}, which is ${counted(absent[longest] + 1, "step")}; check that both are right.`,
    );
    return { ...arrangement, time: axis, absentRows };
  }
  if (!options.addAbsentRows) {
    notes.push(
      `The time axis lacks ${counted(absentRows, "row")}, first at ${first}; add absent rows to have them filled.`,
    );
    return { ...arrangement, time: axis, absentRows };
  }
  const rows = arrangement.rows + absentRows;
  checkCells(rows * Math.max(width, 1), `With its absent rows, ${name}`);
  notes.push(`Added ${counted(absentRows, "absent row")} as gaps, first at ${first}.`);
  const stamps = new Float64Array(rows);
  const sourceOf = new Int32Array(rows).fill(-1);
  const moved = new Int32Array(arrangement.rows + 1);
  absent.forEach((count, row) => {
    stamps[moved[row]] = axis.stamps[row];
    sourceOf[moved[row]] = arrangement.sourceOf[row];
    if (count > 0) stamps.set(nextStamps(axis, row, count), moved[row] + 1);
    moved[row + 1] = moved[row] + 1 + count;
  });
  return {
    ...arrangement,
    rows,
    absentRows,
    sourceOf,
    time: { stamps, step: axis.step },
    rowOf: arrangement.rowOf.map((row) => moved[row] ?? -1),
    groups: arrangement.groups.map((group) => ({ ...group, start: moved[group.start], end: moved[group.end] })),
  };
}
