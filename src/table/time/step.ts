import { quantileOfSorted, sorted } from "../../numeric/summary.ts";
import type { Group, TimeStep } from "../dataset.ts";
import { day, hour, minute, second, weekdayOf } from "./calendar.ts";
import { stepsBetween } from "./continue.ts";

const roundSpans = [7 * day, day, hour, 30 * minute, 5 * minute, minute, 10 * second, second, 100, 10];

function stepOf(pauses: Float64Array, stamps: Float64Array, calendar: boolean): TimeStep {
  if (pauses.length === 0) return calendar ? { unit: "millisecond", size: day } : { unit: "counter", size: 1 };
  // Absent rows only lengthen pauses, so the step is the middle of the shortest common ones.
  const short = pauses[Math.floor((pauses.length - 1) / 4)];
  const near = pauses.filter((pause) => pause >= short / 1.5 && pause < short * 1.5);
  const typical = near[Math.floor((near.length - 1) / 2)];
  if (!calendar) return { unit: "counter", size: Number(typical.toPrecision(9)) };
  const months = Math.round(typical / (30.436875 * day));
  const fourWeeks =
    near.length > 1 && near.every((pause) => pause === near[0]) && near.length > 2 && typical < 360 * day;
  if (months >= 1 && Math.abs(typical / day - months * 30.436875) < 2.6 && !fourWeeks)
    return { unit: "month", size: months };
  const exact = quantileOfSorted(near, 0.1) === quantileOfSorted(near, 0.9) && near.length > 2;
  const span = exact
    ? 1
    : (roundSpans.find(
        (round) => Math.abs(Math.round(typical / round) * round - typical) <= 0.05 * Math.min(typical, 2 * round),
      ) ?? 1);
  const size = Math.max(1, Math.round(typical / span) * span);
  const weekdaysOnly =
    size === day && pauses[pauses.length - 1] > 2.5 * day && stamps.every((stamp) => weekdayOf(stamp) < 5);
  return weekdaysOnly ? { unit: "business-day", size: 1 } : { unit: "millisecond", size };
}

/** The step of ascending stamps, and whether most of them keep to it, give or take some jitter. */
export function findStep(
  stamps: Float64Array,
  groups: Group[],
  calendar: boolean,
): { step: TimeStep; regular: boolean } {
  const later: number[] = [];
  for (const { start, end } of groups)
    for (let row = start + 1; row < end; row++) if (stamps[row] > stamps[row - 1]) later.push(row);
  const pauses = sorted(later.map((row) => stamps[row] - stamps[row - 1]));
  const step = stepOf(pauses, stamps, calendar);
  const onGrid = later.filter((row) => {
    const steps = stepsBetween(stamps[row - 1], stamps[row], step);
    return steps > 0.5 && Math.abs(steps - Math.round(steps)) <= 0.25;
  });
  const regular = onGrid.length >= 0.85 * later.length;
  if (regular) return { step, regular };
  const middle = pauses[Math.floor(pauses.length / 2)];
  return { step: stepOf(Float64Array.of(middle), stamps, calendar), regular };
}

/** Whether a local time falls in the small hours of a Sunday on which clocks change in Europe, America or Australia. */
export function nearClockChange(stamp: number): boolean {
  if (weekdayOf(stamp) !== 6) return false;
  const date = new Date(stamp);
  const week = Math.ceil(date.getUTCDate() / 7);
  const last = date.getUTCDate() >= 25;
  const changes = { 2: week === 2 || last, 3: week === 1, 9: week === 1 || last, 10: week === 1 }[date.getUTCMonth()];
  return Boolean(changes) && date.getUTCHours() >= 1 && date.getUTCHours() <= 3;
}
