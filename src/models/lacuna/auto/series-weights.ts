/** How far a test on held-out cells may move the weights from a safe default, and one series from the file. */
import { crpsOfSorted } from "../../../numeric/crps.ts";
import { mean, sorted } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Draws, drawsAt, positionFrom } from "../../../table/draws.ts";
import type { ColumnChoice, SeriesTilt } from "./types.ts";
import { normalised } from "./weights.ts";

/** With this many independent forecasts, the test and the default count alike. */
const EVEN_EVIDENCE = 5;
/** A gain of five times this over the root of the cells counts as much. Chance gives about twice. */
const CHANCE_GAIN = 0.25;
const LEAST_WEIGHT = 0.03;
/** A candidate's weight in a series goes with this power of how much better it does there than in the file. */
const TILT = 1.5;

/** `evidenceFor` a column counts independent forecasts, or what is worth as much. */
export function towardsDefault(
  columns: ColumnChoice[],
  fallback: number,
  evidenceFor: (column: ColumnChoice) => number,
): ColumnChoice[] {
  return columns.map((column) => {
    const trust = 1 / (1 + (EVEN_EVIDENCE / evidenceFor(column)) ** 2);
    const blended = column.weights.map((weight, at) => trust * weight + (1 - trust) * Number(at === fallback));
    return { ...column, weights: normalised(blended.map((weight) => (weight < LEAST_WEIGHT ? 0 : weight))) };
  });
}

/**
 * How surely the best candidate beats the first, in a column or in all. On a small table forests that merely tie with the
 * Gaussian would shrink every effect and widen every pooled interval.
 */
export function gainsOverFirst(columns: ColumnChoice[]): (column: ColumnChoice) => number {
  const evidenceIn = (own: ColumnChoice[]): number => {
    const scored = own.filter(({ scores }) => (scores[0] ?? 0) > 0);
    const cells = scored.reduce((sum, column) => sum + column.cells, 0);
    const gains = own[0].scores.map((_, at) =>
      scored.reduce((sum, { scores, cells }) => sum + cells * (1 - (scores[at] ?? 0) / (scores[0] ?? 1)), 0),
    );
    return Math.max(...gains) / Math.sqrt(cells) / CHANCE_GAIN || 0;
  };
  const overall = evidenceIn(columns);
  return (column) => Math.max(overall, evidenceIn([column]));
}

/** Empty for a file of one series. */
export function tiltsOf(truth: Dataset, candidates: Draws[]): SeriesTilt[] {
  const width = truth.features.length;
  const losses = new Map<string, number[]>();
  for (const { name, start, end } of truth.groups) {
    const sums = losses.get(name) ?? candidates.map(() => 1e-9);
    const { cells } = candidates[0];
    for (let at = positionFrom(cells, start * width); cells[at] < end * width; at++) {
      if (truth.features[cells[at] % width].kind === "category") continue;
      candidates.forEach((draws, candidate) => {
        sums[candidate] += Math.max(crpsOfSorted(sorted(drawsAt(draws, at)), truth.values[cells[at]]), 0);
      });
    }
    losses.set(name, sums);
  }
  if (losses.size < 2) return [];
  const logs = [...losses.values()].map((sums) => sums.map(Math.log));
  const usual = candidates.map((_, candidate) => mean(logs.map((own) => own[candidate])));
  return [...losses.keys()].map((series, at) => {
    const gains = logs[at].map((log, candidate) => usual[candidate] - log);
    return { series, factors: gains.map((gain) => Math.exp(TILT * Math.max(gain - Math.max(...gains), -3))) };
  });
}

export function tilted(weights: number[], factors: number[] | undefined): number[] {
  return factors ? normalised(weights.map((weight, at) => weight * factors[at])) : weights;
}
