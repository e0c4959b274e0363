/** Scores as tables of text, for the app, the report and the terminal. */
import type { Audit } from "../audit/audit.ts";
import type { Estimate } from "../audit/bootstrap.ts";
import type { Leaderboard } from "../audit/leaderboard.ts";
import type { ScoreName, ScoreSet } from "../audit/scorecard.ts";
import { formatNumber, formatPercent, formatScore } from "../chart/format.ts";
import type { Feature } from "../table/dataset.ts";
import { roughly, unitOf } from "./gap-words.ts";

/** A cell may have a fainter second part, such as an interval. */
export type TextCell = string | [main: string, aside: string];

export interface TextTable {
  title: string;
  hint: string;
  head: string[];
  rows: TextCell[][];
}

export const SCORES: Record<ScoreName, { title: string; meaning: string }> = {
  mae: {
    title: "MAE",
    meaning:
      "How far a value is from the truth, on average (mean absolute error). Counted in standard deviations, so that columns can be averaged; lower is better.",
  },
  rmse: {
    title: "RMSE",
    meaning:
      "Like the MAE, but a few large misses count for more (root mean squared error). In standard deviations; lower is better.",
  },
  crps: {
    title: "CRPS",
    meaning:
      "Like the MAE, but for all the draws: it rewards bands that are narrow and still hold the truth. In standard deviations, in its fair ensemble form; lower is better.",
  },
  coverage: {
    title: "Coverage",
    meaning:
      "Share of true values inside the band. The nearer to what the band claims, the better: 90%, from 19 draws up.",
  },
  accuracy: { title: "Accuracy", meaning: "Share of category cells that are right. Higher is better." },
  energy: {
    title: "Energy distance",
    meaning: "How far the filled rows' distribution is from the true rows'. Lower is better.",
  },
  iScore: {
    title: "I-Score",
    meaning: "How well the filled values predict the observed ones; it needs no truth. Nearer 0 is better.",
  },
};

const INTERVALS = "Ranges are 95% intervals that keep a row, or a stretch of time, together.";

function estimateCell(score: ScoreName, estimate: Estimate | null): TextCell {
  const share = score === "coverage" || score === "accuracy";
  const write = share
    ? formatPercent
    : score === "energy"
      ? (value?: number): string => value?.toFixed(4) ?? "–"
      : formatScore;
  return estimate?.interval
    ? [write(estimate.value), estimate.interval.map((end) => write(end)).join(" to ")]
    : write(estimate?.value);
}

/** The scores that at least one of the sets has. */
export function scoresIn(sets: ScoreSet[]): ScoreName[] {
  return (Object.keys(SCORES) as ScoreName[]).filter((score) => sets.some((set) => set[score]));
}

/** Each tested column's error in its own units. Null if none was tested. */
export function plainTable({ model, columns }: Audit, features: Feature[]): TextTable | null {
  const rows = columns.flatMap(({ name, error, baseline, baselineError }): TextCell[][] => {
    const at = features.findIndex((feature) => feature.name === name);
    if (error === null || baselineError === null) return [];
    const write = (size: number): string =>
      features[at].categories ? `${formatPercent(size)} wrong` : roughly(size) + unitOf(features[at]);
    const { cells, coverage } = model.columns[at];
    const held = model.band ? [formatPercent(coverage?.value)] : [];
    return [[name, write(error), [write(baselineError), baseline ?? ""], ...held, formatNumber(cells)]];
  });
  const band = model.band ? formatPercent(model.band) : null;
  const bands = band ? ` A ${band} band is honest if it holds about ${band} of the true values.` : "";
  return rows.length === 0
    ? null
    : {
        title: "Errors, in the file's units",
        hint: `The typical error is how far from the truth a tested value was, on average. A model earns its keep by beating the best simple rule.${bands}`,
        head: [
          "Column",
          "Typical error",
          "The best simple rule's",
          ...(band ? [`${band} band held`] : []),
          "Values tested",
        ],
        rows,
      };
}

export function overallTable({ model, baseline }: Audit): TextTable {
  const scores = scoresIn([model.overall, baseline.overall]);
  const scored =
    model.overall.cells > 0
      ? `On ${formatNumber(model.overall.cells)} cells, in standard deviations of each column.`
      : "With no truth, only the I-Score can be worked out.";
  return {
    title: "Scores",
    hint: `${scored} ${INTERVALS}`,
    head: ["Model", ...scores.map((score) => SCORES[score].title)],
    rows: [model, baseline].map(({ title, overall }) => [
      title,
      ...scores.map((score) => estimateCell(score, overall[score])),
    ]),
  };
}

export function columnsTable({ model, baseline, densities }: Audit): TextTable {
  const scores = scoresIn(model.columns);
  const errors = scores.includes("mae");
  return {
    title: "Scores by column",
    hint: `Out of range counts draws beyond a column's bounds or, with none set, beyond its observed values. ${INTERVALS}`,
    head: [
      "Column",
      ...(errors ? ["MAE, own units", "Baseline's"] : []),
      ...scores.map((score) => SCORES[score].title),
      "Out of range",
    ],
    rows: model.columns.map((column, feature) => [
      column.name,
      ...(errors ? [column, baseline.columns[feature]].map(({ original }) => formatNumber(original.mae?.value)) : []),
      ...scores.map((score) => estimateCell(score, column[score])),
      formatPercent(densities[feature].breaches.count / densities[feature].breaches.of, 1),
    ]),
  };
}

export function leaderboardTable({ standings, rankedBy }: Leaderboard): TextTable {
  const given = scoresIn(standings.map(({ overall }) => overall));
  const scores = given.toSorted((a, b) => Number(b === rankedBy) - Number(a === rankedBy));
  const tied = standings.filter(({ rank }) => rank === 1).length > 1;
  return {
    title: "Leaderboard",
    hint: `Ranked by ${SCORES[rankedBy].title}, on the same cells, beside the strongest simple baseline. A tie is a gap from the best that these cells cannot tell from none.`,
    head: ["Model", "Rank", ...scores.map((score) => SCORES[score].title)],
    rows: standings.map(({ title, rank, tiedWithBest, overall }) => [
      title,
      rank === 1 && tied ? "1, tied" : tiedWithBest ? [String(rank), "too erratic to be sure"] : String(rank),
      ...scores.map((score) => estimateCell(score, overall[score])),
    ]),
  };
}
