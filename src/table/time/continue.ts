import type { TimeAxis, TimeStep } from "../dataset.ts";
import { day, daysInMonth, weekdayOf } from "./calendar.ts";

function isMonthEnd(stamp: number): boolean {
  return new Date(stamp + day).getUTCDate() === 1;
}

/** Weekdays since a Monday long ago. A weekend counts as its Friday. */
function businessDayOf(stamp: number): number {
  return Math.floor((Math.floor(stamp / day) + 3) / 7) * 5 + Math.min(weekdayOf(stamp), 4);
}

/** How many steps lie between two stamps; not a whole number where they are off the grid. */
export function stepsBetween(from: number, to: number, { unit, size }: TimeStep): number {
  if (unit === "business-day") return (businessDayOf(to) - businessDayOf(from)) / size;
  return (to - from) / (unit === "month" ? 30.436875 * day * size : size);
}

/** The `count` stamps that follow the one at `lastRow`. Month ends stay month ends, and business days skip weekends. */
export function nextStamps(time: TimeAxis, lastRow: number, count: number): Float64Array {
  const { unit, size } = time.step;
  const last = time.stamps[lastRow];
  return Float64Array.from({ length: count }, (_, index) => {
    const ahead = (index + 1) * size;
    if (unit === "millisecond") return last + ahead;
    if (unit === "counter") return Number((last + ahead).toPrecision(15));
    if (unit === "business-day") {
      const target = Math.min(weekdayOf(last), 4) + ahead;
      return last + (Math.floor(target / 5) * 7 + (target % 5) - weekdayOf(last)) * day;
    }
    const date = new Date(last);
    // 28 February may be a month end, or the 28th of every month: the stamp before it tells.
    const before = lastRow > 0 && time.stamps[lastRow - 1] < last ? time.stamps[lastRow - 1] : last;
    const usual = isMonthEnd(last) ? Math.max(date.getUTCDate(), new Date(before).getUTCDate()) : date.getUTCDate();
    const wanted = isMonthEnd(last) && isMonthEnd(before) ? 31 : usual;
    date.setUTCMonth(date.getUTCMonth() + ahead, 1);
    return date.setUTCDate(Math.min(wanted, daysInMonth(date.getUTCFullYear(), date.getUTCMonth() + 1)));
  });
}
