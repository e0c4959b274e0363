/** Times as text. No dependencies, so the page can use it without loading the reader. */
import type { TimeStep } from "../dataset.ts";

const day = 86_400_000;
const spans = [
  ["week", 7 * day],
  ["day", day],
  ["hour", 3_600_000],
  ["minute", 60_000],
  ["second", 1000],
] as const;

/** 2024-03-01, or 2024-03-01T06:00:00 with milliseconds where there are any. */
export function formatIso(stamp: number, withClock: boolean): string {
  const iso = new Date(stamp).toISOString();
  return withClock ? iso.replace(/(\.000)?Z$/, "") : iso.slice(0, iso.indexOf("T"));
}

/** A stamp for people, as precise as the step calls for. */
export function formatStamp(stamp: number, step: TimeStep): string {
  if (step.unit === "counter" || !Number.isFinite(stamp)) return String(Number(stamp.toPrecision(15)));
  const text = formatIso(stamp, true).replace("T", " ");
  if (step.unit === "month") return text.slice(0, step.size % 12 === 0 && text.slice(5, 7) === "01" ? 4 : 7);
  if (step.unit === "business-day" || step.size >= day) return text.slice(0, 10);
  return step.size >= 60_000 ? text.slice(0, 16) : text;
}

/** "hour", "15 minutes", "business day", "quarter", "step". */
export function describeStep({ unit, size }: TimeStep): string {
  const times = (count: number, noun: string): string => (count === 1 ? noun : `${count} ${noun}s`);
  if (unit === "counter") return times(size, "step");
  if (unit === "business-day") return times(size, "business day");
  if (unit === "month")
    return size % 12 === 0 ? times(size / 12, "year") : size === 3 ? "quarter" : times(size, "month");
  const [noun, span] = spans.find(([, length]) => size % length === 0) ?? ["millisecond", 1];
  return times(size / span, noun);
}
