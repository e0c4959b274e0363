/** The charts of an audit, for the app and the report alike. One that would be empty is null. */
import type { Audit } from "../audit/audit.ts";
import type { ErrorBin } from "../audit/error-bins.ts";
import { formatPercent } from "../chart/format.ts";
import { extentOf } from "../chart/layout.ts";
import type { Ink, Mark, TitledChart } from "../chart/spec.ts";
import { histogramChart, rhythmCharts } from "./distribution-charts.ts";

const MOST_BARS = 150;

export function truthChart({ points, densities, model }: Audit, feature: number): TitledChart | null {
  const own = points.filter((point) => point.feature === feature);
  if (own.length === 0) return null;
  const { name } = densities[feature];
  const [x, y] = [own.map(({ truth }) => truth ?? Number.NaN), own.map(({ value }) => value)];
  const barred = own.filter(({ low, high }, index) => high > low && index % Math.ceil(own.length / MOST_BARS) === 0);
  const at = barred.map(({ truth }) => truth ?? Number.NaN);
  const bars: Mark = {
    type: "segments",
    x: at,
    toX: at,
    y: barred.map(({ low }) => low),
    toY: barred.map(({ high }) => high),
    ink: "imputed",
    opacity: 0.3,
    label: `${formatPercent(model.band)} band`,
  };
  const ends = extentOf([x]);
  return {
    title: `Truth against the model: ${name}`,
    hint: `Dots near the diagonal are right${model.band ? `; ${formatPercent(model.band)} of the bars should cross it` : ""}.`,
    x: { label: "True value" },
    y: { label: "Model's value" },
    marks: [
      ...(barred.length > 0 ? [bars] : []),
      { type: "dots", x, y, ink: "imputed", opacity: 0.7, label: "Median" },
      {
        type: "segments",
        x: [ends[0]],
        y: [ends[0]],
        toX: [ends[1]],
        toY: [ends[1]],
        ink: "truth",
        width: 1.5,
        label: "Exactly right",
      },
    ],
  };
}

export function calibrationChart({ calibration }: Audit): TitledChart | null {
  if (calibration.length === 0) return null;
  const curve = {
    x: calibration.map(({ claimed }) => claimed),
    y: calibration.map(({ held }) => held),
    ink: "imputed" as const,
  };
  return {
    title: "Calibration",
    hint: "Below the diagonal the bands are too narrow; above it, too wide.",
    x: { label: "Band claims to hold", percent: true, domain: [0, 1] },
    y: { label: "Band held", percent: true, domain: [0, 1] },
    marks: [
      { type: "line", x: [0, 1], y: [0, 1], ink: "guide", dashed: true, label: "Honest bands", silent: true },
      { type: "dots", ...curve, radius: 3 },
      { type: "line", ...curve, width: 2, label: "This run" },
    ],
  };
}

export function densityChart({ densities }: Audit, feature: number): TitledChart | null {
  const density = densities[feature];
  if (!density?.imputed.count) return null;
  const hint = density.truth
    ? "The draws should spread as the hidden truth does."
    : "They may rightly differ, if values did not go missing at random.";
  return histogramChart(`Distribution of ${density.name}`, hint, density, [
    { label: "Observed", ink: "observed", content: density.observed },
    { label: "Draws", ink: "imputed", content: density.imputed },
    { label: "Hidden truth", ink: "truth", content: density.truth },
  ]);
}

function errorMarks(x: number[], bins: ErrorBin[], side: "model" | "baseline", label: string, ink: Ink): Mark[] {
  const estimates = bins.map((bin) => bin[side].mae);
  const y = estimates.map((estimate) => estimate?.value ?? Number.NaN);
  const [low, high] = [0, 1].map((end) => estimates.map((estimate) => estimate?.interval?.[end] ?? Number.NaN));
  return [
    { type: "band", x, low, high, ink, opacity: 0.12 },
    { type: "dots", x, y, ink, radius: bins.length > 12 ? 1.5 : 3 },
    { type: "line", x, y, ink, width: 2, label },
  ];
}

export function errorChart({ byGapLength, byHorizon, model, baseline }: Audit): TitledChart | null {
  const ahead = byHorizon.length > 0;
  const bins = ahead ? byHorizon : byGapLength;
  if (bins.length === 0) return null;
  const x = bins.map(({ to }, index) => (ahead ? to : index));
  const marks = [
    ...errorMarks(x, bins, "baseline", baseline.title, "baseline"),
    ...errorMarks(x, bins, "model", model.title, "imputed"),
  ];
  return {
    title: ahead ? "Error by horizon" : "Error by gap length",
    hint: "Mean absolute error in standard deviations, shaded with its 95% interval.",
    x: ahead
      ? { label: "Rows ahead", whole: true }
      : { label: "Rows in the gap", names: bins.map(({ from, to }) => (from === to ? `${from}` : `${from}–${to}`)) },
    y: { label: "MAE" },
    marks: [...marks, { type: "rule", y: 0, ink: "guide", opacity: 0 }],
  };
}

export function dynamicsCharts({ dynamics }: Audit, feature: number): TitledChart[] {
  const own = dynamics.find((column) => column.feature === feature);
  if (!own) return [];
  return rhythmCharts(own, [
    { label: "Before filling", ink: "observed", content: "before" },
    { label: "Truth", ink: "truth", content: "truth" },
    { label: "After", ink: "imputed", content: "after" },
  ]);
}
