/** How far a test on held-out cells may move the weights from a safe default, and one series from the file. */
import { crpsOfSorted } from "../../../numeric/crps.ts";
import { mean, sorted } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Draws, drawsAt, positionFrom } from "../../../table/draws.ts";
import type { ColumnChoice, SeriesTilt } from "./types.ts";
import { normalised } from "./weights.ts";

/** With this many independent forecasts, the test and the default count alike. */
const EVEN_EVIDENCE = 5;
const LEAST_WEIGHT = 0.03;
const NEAR_BEST = 1.4;
/** A candidate's weight in a series goes with this power of how much better it does there than in the file. */
const TILT = 0.75;

/** Gives a candidate `share` before the test has its say, in each column where it came near the best. */
export function leaning(columns: ColumnChoice[], candidate: number, share: number): ColumnChoice[] {
  return columns.map((column) => {
    const scores = column.scores.map((score) => score ?? Infinity);
    if (!(scores[candidate] < NEAR_BEST * Math.min(...scores))) return column;
    return {
      ...column,
      weights: column.weights.map((weight, at) => (1 - share) * weight + share * Number(at === candidate)),
    };
  });
}

/** `evidence` counts independent forecasts. */
export function towardsDefault(columns: ColumnChoice[], fallback: number, evidence: number): ColumnChoice[] {
  const trust = 1 / (1 + (EVEN_EVIDENCE / evidence) ** 2);
  return columns.map((column) => {
    const blended = column.weights.map((weight, at) => trust * weight + (1 - trust) * Number(at === fallback));
    return { ...column, weights: normalised(blended.map((weight) => (weight < LEAST_WEIGHT ? 0 : weight))) };
  });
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
