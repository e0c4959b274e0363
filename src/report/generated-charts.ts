/** Real against synthetic data, for the app and the report alike. */
import type { GeneratedAudit, Marginal } from "../audit/generated.ts";
import { formatPercent, formatScore } from "../chart/format.ts";
import type { TitledChart } from "../chart/spec.ts";
import { histogramChart, rhythmCharts } from "./distribution-charts.ts";
import type { TextTable } from "./score-tables.ts";

function bothHistograms(title: string, hint: string, marginal: Marginal): TitledChart {
  return histogramChart(title, hint, marginal, [
    { label: "Real", ink: "observed", content: marginal.real },
    { label: "Synthetic", ink: "imputed", content: marginal.synthetic },
  ]);
}

export function generatedColumnCharts({ marginals, dynamics }: GeneratedAudit, feature: number): TitledChart[] {
  const rhythms = dynamics
    .filter((column) => column.feature === feature)
    .flatMap((column) =>
      rhythmCharts(column, [
        { label: "Real", ink: "observed", content: "real" },
        { label: "Synthetic", ink: "imputed", content: "synthetic" },
      ]),
    );
  return [
    bothHistograms(`Distribution of ${marginals[feature].name}`, "The two should have one shape.", marginals[feature]),
    ...rhythms,
  ];
}

export function generatedCharts({ correlations: { real, synthetic }, nearest }: GeneratedAudit): TitledChart[] {
  const pairsOf = (matrix: number[][]): number[] => matrix.flatMap((row, index) => row.slice(0, index));
  const correlations: TitledChart = {
    title: "Correlations between columns",
    hint: "Each dot is a pair of columns, and should lie on the diagonal.",
    x: { label: "Real", domain: [-1, 1] },
    y: { label: "Synthetic", domain: [-1, 1] },
    marks: [
      { type: "segments", x: [-1], y: [-1], toX: [1], toY: [1], ink: "guide", dashed: true, label: "Same" },
      { type: "dots", x: pairsOf(real), y: pairsOf(synthetic), ink: "imputed", radius: 3, opacity: 0.8, label: "Pair" },
    ],
  };
  const copying =
    nearest &&
    bothHistograms(
      "Distance to the nearest real row",
      "Synthetic rows far nearer than real rows are to each other are copies.",
      nearest,
    );
  return [...(real.length > 1 ? [correlations] : []), ...(copying ? [copying] : [])];
}

export function generatedTable({ discriminative, predictive, nearest, correlations }: GeneratedAudit): TextTable {
  return {
    title: "Scores",
    hint: "Each stands beside what real rows would score.",
    head: ["Score", "Synthetic", "Real"],
    rows: [
      ["Discriminative: how well a classifier tells them apart", formatScore(discriminative?.score), "0"],
      [
        "Predictive: error on real rows after learning from them",
        formatScore(predictive?.synthetic),
        formatScore(predictive?.real),
      ],
      ["Mean difference in correlations", formatScore(correlations.meanDifference), "0"],
      [
        "Median distance to the nearest real row",
        formatScore(nearest?.medians.synthetic),
        formatScore(nearest?.medians.real),
      ],
      [
        "Share that repeats a real row",
        formatPercent(nearest?.copies.synthetic, 1),
        formatPercent(nearest?.copies.real, 1),
      ],
    ],
  };
}
