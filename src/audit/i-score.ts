/**
 * The I-Scores of Näf and Josse (eq. 4.4, 4.5), which need no truth: they ask whether a column's imputed values are
 * good enough to predict its observed ones. At most 0, and higher is better. They assume independent rows.
 */

import { pairDistanceOfSorted } from "../numeric/crps.ts";
import { orderOf } from "../numeric/forest/best-split.ts";
import { growDistributionalForest } from "../numeric/forest/forests.ts";
import { mmdResponse, numberResponse } from "../numeric/forest/response.ts";
import { drawDonor } from "../numeric/forest/tree.ts";
import type { Random } from "../numeric/random.ts";
import { mean, range, sorted } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset, spreadsOf } from "../table/dataset.ts";
import { completed, type Draws, drawsAt } from "../table/draws.ts";
import { clustered, type Estimate, estimateMean } from "./bootstrap.ts";

export interface IScore {
  version: "drf" | "m";
  overall: Estimate | null;
  /** Null for a category, and for a column with too few gaps or observed values. */
  columns: (Estimate | null)[];
}

/** Fits the imputer afresh on `data`, and draws every gap `count` times. */
export type Refit = (data: Dataset, count: number) => Promise<Draws>;

const FEWEST_CELLS = 10;
const SCORE_DRAWS = 50;
const FOREST = { trees: 24, nodeSize: 15, honest: false, frequencies: 6, rows: 400, predictors: 12 };
const MOST_SCORED_ROWS = 400;

/** Minus the plain ensemble CRPS. */
export function energyScore(draws: ArrayLike<number>, truth: number): number {
  const ascending = sorted(draws);
  return pairDistanceOfSorted(ascending) / draws.length ** 2 - mean(ascending.map((draw) => Math.abs(draw - truth)));
}

interface Roles {
  feature: number;
  observed: number[];
  imputed: number[];
  /** The complete columns; all the others if none is complete. */
  predictors: number[];
}

function rolesOf(data: Dataset, filled: Float64Array): Roles[] {
  const width = data.features.length;
  const complete = range(width).filter((feature) => !columnOf(data, feature).some(Number.isNaN));
  return range(width)
    .map((feature) => {
      const has = (values: Float64Array, row: number): boolean => !Number.isNaN(values[row * width + feature]);
      return {
        feature,
        observed: range(data.rows).filter((row) => has(data.values, row)),
        imputed: range(data.rows).filter((row) => !has(data.values, row) && has(filled, row)),
        predictors: complete.length > 0 ? complete : range(width).filter((other) => other !== feature),
      };
    })
    .filter(({ feature }) => data.features[feature].kind !== "category")
    .filter(({ observed, imputed }) => Math.min(observed.length, imputed.length) >= FEWEST_CELLS);
}

interface RowScore {
  feature: number;
  row: number;
  score: number;
}

function summarise(version: IScore["version"], data: Dataset, scored: RowScore[]): IScore {
  // Neighbouring rows share a cluster, which respects the dependence along a series.
  const resampling = clustered(
    Int32Array.from(scored, ({ row }) => row),
    data.kind === "series",
    50,
  );
  const items = data.features.map((): number[] => []);
  scored.forEach(({ feature }, item) => {
    items[feature].push(item);
  });
  const scores = Float64Array.from(scored, ({ score }) => score);
  const cellsPerColumn = scored.length / items.filter((own) => own.length > 0).length;
  const evenlyWeighted = scores.map((score, item) => (score * cellsPerColumn) / items[scored[item].feature].length);
  return {
    version,
    overall: estimateMean(evenlyWeighted, resampling),
    columns: items.map((own) => estimateMean(scores, resampling, own)),
  };
}

/** With a forest of the imputed values as the predictor. In an incomplete predictor, a gap is a value of its own. */
export function drfIScore(data: Dataset, draws: Draws, random: Random, spreads = spreadsOf(data)): IScore {
  const width = data.features.length;
  const filled = completed(data, draws, 0);
  const scored = rolesOf(data, filled).flatMap(({ feature, observed, imputed, predictors }) => {
    const [taught, tested] = [thin(imputed, FOREST.rows), thin(observed, MOST_SCORED_ROWS)];
    const rows = [...taught, ...tested];
    const kept = thin(predictors, FOREST.predictors);
    const x = {
      columns: kept.map((other) =>
        Float64Array.from(rows, (row) => data.values[row * width + other]).map((value) =>
          Number.isNaN(value) ? -Number.MAX_VALUE : value,
        ),
      ),
      categorical: kept.map((other) => data.features[other].kind === "category"),
    };
    const y = Float64Array.from(rows, (row) => filled[row * width + feature] / spreads[feature]);
    const stream = random.fork(feature);
    const training = Int32Array.from(taught.keys());
    const response = mmdResponse(numberResponse(y), training, FOREST.frequencies, stream);
    const forest = growDistributionalForest(x, x.columns.map(orderOf), training, response, FOREST, stream);
    return tested.map((row, index) => {
      const samples = range(SCORE_DRAWS).map(() => y[drawDonor(forest, x, taught.length + index, stream)]);
      return { feature, row, score: energyScore(samples, y[taught.length + index]) };
    });
  });
  return summarise("drf", data, scored);
}

function tableOf(data: Dataset, features: number[], columns: Float64Array[]): Dataset {
  const width = features.length;
  const values = Float64Array.from(
    { length: data.rows * width },
    (_, at) => columns[at % width][Math.floor(at / width)],
  );
  const places = data.places && features.map((feature) => data.places?.[feature] ?? null);
  return { ...data, features: features.map((feature) => data.features[feature]), values, places };
}

/** With the imputer itself as the predictor: one refit a column, and two if no column is complete (Appendix A). */
export async function mIScore(data: Dataset, draws: Draws, refit: Refit, spreads = spreadsOf(data)): Promise<IScore> {
  const filled = { ...data, values: completed(data, draws, 0) };
  const scored: RowScore[] = [];
  for (const { feature, observed, predictors } of rolesOf(data, filled.values)) {
    const given = tableOf(
      data,
      predictors,
      predictors.map((other) => columnOf(data, other)),
    );
    if (given.values.some(Number.isNaN)) given.values = completed(given, await refit(given, 1), 0);
    const column = columnOf(filled, feature);
    const swapped = column.slice();
    for (const row of observed) swapped[row] = Number.NaN;
    const columns = [swapped, ...predictors.map((_, index) => columnOf(given, index))];
    const redrawn = await refit(tableOf(data, [feature, ...predictors], columns), SCORE_DRAWS);
    redrawn.cells.forEach((cell, position) => {
      const row = Math.floor(cell / columns.length);
      scored.push({ feature, row, score: energyScore(drawsAt(redrawn, position), column[row]) / spreads[feature] });
    });
  }
  return summarise("m", data, scored);
}
