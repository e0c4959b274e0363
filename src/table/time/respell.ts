import type { DateOrder } from "../options.ts";
import { day, monthNameLike, weekdayOf } from "./calendar.ts";
import { formatIso } from "./format.ts";
import { fieldsInOrder, firstWeekOf, zoneOffset } from "./patterns.ts";

const weekdays = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

function ordinalOf(date: number): string {
  return (date < 11 || date > 13 ? ["th", "st", "nd", "rd"][date % 10] : undefined) ?? "th";
}

/** Writes a stamp the way a sample is written, in the sample's zone. `unpadded` names the fields with no leading zero. */
export function respell(stamp: number, sample: string, spelling: RegExp, order: DateOrder, unpadded: string[]): string {
  const match = new RegExp(spelling.source, `${spelling.flags}d`).exec(sample);
  if (!match?.groups || !match.indices?.groups) return formatIso(stamp, stamp % day !== 0);
  const fields = match.groups;
  const local = new Date(stamp + zoneOffset(fields.zone));
  const hours = local.getUTCHours();
  const thursday = local.getTime() + (3 - weekdayOf(local.getTime())) * day;
  const year = (fields.week ? new Date(thursday) : local).getUTCFullYear();
  const numbers: Record<string, number> = {
    year,
    month: local.getUTCMonth() + 1,
    day: local.getUTCDate(),
    hour: fields.half ? hours % 12 || 12 : hours,
    minute: local.getUTCMinutes(),
    second: local.getUTCSeconds(),
    week: Math.floor((thursday - firstWeekOf(year)) / (7 * day)) + 1,
  };
  const textOf = (group: string, old: string): string => {
    const field = fields.first ? (fieldsInOrder[order][group as "first"] ?? group) : group;
    if (field === "year") return String(year).slice(-old.length);
    if (field in numbers) return String(numbers[field]).padStart(unpadded.includes(group) ? 1 : 2, "0");
    if (field === "quarter") return String(Math.ceil(numbers.month / 3));
    if (field === "monthName") return monthNameLike(old, numbers.month);
    if (field === "weekday") return weekdays[weekdayOf(local.getTime())].slice(0, old.length > 4 ? undefined : 3);
    if (field === "ordinal") return ordinalOf(numbers.day);
    if (field === "fraction")
      return String(local.getUTCMilliseconds()).padStart(3, "0").padEnd(9, "0").slice(0, old.length);
    if (field === "half") return (/[AP]/.test(old) ? "AP" : "ap")[+(hours >= 12)];
    return old;
  };
  const spans = Object.entries(match.indices.groups).filter(([, span]) => span);
  let text = sample;
  for (const [group, [start, end]] of spans.sort((a, b) => b[1][0] - a[1][0])) {
    text = text.slice(0, start) + textOf(group, fields[group]) + text.slice(end);
  }
  return text;
}
