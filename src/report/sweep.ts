/** A sweep's result, as a chart and as CSV. */
import Papa from "papaparse";
import type { Mark, TitledChart } from "../chart/spec.ts";
import type { SettingValue } from "../models/settings.ts";

export interface SweepPoint {
  value: SettingValue;
  /** The mean over the seeds, with its 95% interval over the scored cells. */
  crps: number;
  interval: [low: number, high: number] | null;
  bySeed: number[];
  mae: number;
  coverage: number | null;
  /** Against the best value, by the interval of their difference on the same cells. */
  standing: "best" | "tied" | "worse";
}

export interface SweepResult {
  model: string;
  setting: string;
  points: SweepPoint[];
  baseline: { title: string; crps: number };
}

export function sweepCsv({ model, setting, points, baseline }: SweepResult): string {
  const short = (value?: number | null): number | "" => (typeof value === "number" ? Number(value.toPrecision(5)) : "");
  const rows = points.map(({ value, crps, interval, bySeed, mae, coverage, standing }) => ({
    model,
    setting,
    value,
    seeds: bySeed.length,
    crps: short(crps),
    crps_low: short(interval?.[0]),
    crps_high: short(interval?.[1]),
    best_seed_crps: short(Math.min(...bySeed)),
    worst_seed_crps: short(Math.max(...bySeed)),
    mae: short(mae),
    coverage: short(coverage),
    standing,
    baseline: baseline.title,
    baseline_crps: short(baseline.crps),
  }));
  return `${Papa.unparse(rows, { newline: "\n" })}\n`;
}

/** `names` are the values as the user reads them. */
export function sweepChart({ points, baseline }: SweepResult, label: string, names: string[]): TitledChart {
  const [x, y] = [[...points.keys()], points.map(({ crps }) => crps)];
  const [low, high] = [0, 1].map((end) => points.map(({ interval }) => interval?.[end] ?? Number.NaN));
  const runs = points.flatMap(({ bySeed }, at) => (bySeed.length > 1 ? bySeed.map((crps) => [at + 0.06, crps]) : []));
  const seeds: Mark = {
    type: "dots",
    x: runs.map(([at]) => at),
    y: runs.map(([, crps]) => crps),
    ink: "guide",
    hollow: true,
    label: "Each seed",
  };
  const [best, tied] = ["best", "tied"].map((own) => names.filter((_, at) => points[at]?.standing === own).join(", "));
  const ends = [-0.5, names.length - 0.5];
  return {
    title: `CRPS by ${label.toLowerCase()}`,
    hint: `Lower is better. The best value is ${best}${tied ? `, which cannot be told from ${tied}` : ""}. Values are compared cell by cell, so intervals may overlap all the same.`,
    x: { label, names, domain: [ends[0], ends[1]] },
    y: { label: "CRPS" },
    marks: [
      {
        type: "line",
        x: ends,
        y: [baseline.crps, baseline.crps],
        ink: "baseline",
        dashed: true,
        label: baseline.title,
      },
      {
        type: "segments",
        x,
        y: low,
        toX: x,
        toY: high,
        ink: "imputed",
        width: 2,
        opacity: 0.45,
        label: "95% interval",
      },
      ...(runs.length > 0 ? [seeds] : []),
      { type: "dots", x, y, ink: "imputed", radius: 4.5, label: "CRPS" },
    ],
  };
}
