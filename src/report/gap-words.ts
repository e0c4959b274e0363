/** Places, lengths and values of a result in the user's own terms. */
import { type GapList, MIXED } from "../audit/gap-list.ts";
import { formatNumber, formatPercent } from "../chart/format.ts";
import type { Dataset, Feature } from "../table/dataset.ts";
import { FATES, type Fate } from "../table/filled.ts";
import { formatStamp } from "../table/time/format.ts";
import { counted } from "../table/wording.ts";

type Rows = Pick<Dataset, "time" | "groups">;

const DAY = 86_400_000;
/** Each unit serves from so many of it up. */
const UNITS: [noun: string, milliseconds: number, least: number][] = [
  ["year", 365.25 * DAY, 2],
  ["day", DAY, 2],
  ["hour", 3_600_000, 2],
  ["minute", 60_000, 2],
  ["second", 1000, 1],
];

export const FATE_WORDS: Record<Fate, string> = {
  filled: "Filled",
  kept: "Kept empty",
  typed: "Typed",
  chosen: "One draw",
  refilled: "Refilled",
};

export function stampText({ time }: Rows, row: number): string {
  if (!time) return `Row ${formatNumber(row + 1)}`;
  return formatStamp(time.stamps[row], time.step);
}

/** Rows `start` to `end` - 1, with their series where there are several. */
export function stretchText(data: Rows, start: number, end = start + 1): string {
  const series = data.groups.length > 1 ? `${data.groups.find((group) => start < group.end)?.name}, ` : "";
  if (end - start === 1) return series + stampText(data, start);
  if (!data.time) return `${series}Rows ${formatNumber(start + 1)} to ${formatNumber(end)}`;
  return `${series}${stampText(data, start)} to ${stampText(data, end - 1)}`;
}

/** So many rows as a time, such as "3.5 days". */
export function lengthText({ time }: Rows, rows: number): string {
  if (!time || time.step.unit === "counter") return counted(rows, "row");
  const { unit, size } = time.step;
  if (unit === "business-day") return counted(rows * size, "business day");
  if (unit === "month") return size % 12 === 0 ? counted((rows * size) / 12, "year") : counted(rows * size, "month");
  const [noun, span] = UNITS.find(([, span, least]) => rows * size >= least * span || size % span === 0) ?? [
    "millisecond",
    1,
  ];
  const count = (rows * size) / span;
  return counted(Number(count.toFixed(count < 10 ? 1 : 0)), noun);
}

/** A unit that the name does not already give. */
export function unitOf({ name, unit }: Feature): string {
  return unit && !name.includes(unit) ? ` ${unit}` : "";
}

export function valueText({ categories }: Feature, value: number): string {
  return categories ? (categories[value] ?? "–") : formatNumber(value);
}

export function roughly(value: number): string {
  return formatNumber(Number(value.toPrecision(value < 1 ? 2 : 3)));
}

/** Half the band's width, or for a category, the share of draws that agree. */
export function doubtText(feature: Feature, margin: number, doubt: number): string {
  if (Number.isNaN(doubt)) return "–";
  return feature.categories ? `${formatPercent(1 - doubt)} sure` : `±${roughly(margin)}${unitOf(feature)}`;
}

/** What became of a gap, or if the model's fill stands, whether the scores speak for it. */
export function gapStatus({ fate, tested }: GapList, gap: number): string {
  if (fate[gap] === MIXED) return "Edited";
  if (FATES[fate[gap]] !== "filled") return FATE_WORDS[FATES[fate[gap]]];
  return tested[gap] ? "Tested" : "Untested";
}
