/** Every score of one model, overall and per column, with intervals. */
import { bandShareOf } from "../numeric/crps.ts";
import type { Random } from "../numeric/random.ts";
import type { Dataset } from "../table/dataset.ts";
import { spreadsOf } from "../table/dataset.ts";
import { type Draws, selectDraws } from "../table/draws.ts";
import {
  clusterForecasts,
  clusterGaps,
  type Estimate,
  estimateMean,
  jackknife,
  mapEstimate,
  type Resampling,
} from "./bootstrap.ts";
import { energyDistance } from "./energy.ts";
import type { IScore } from "./i-score.ts";
import { crpsSum, normalisedCrps } from "./quantile-crps.ts";
import { type CellScores, scoreCells } from "./scores.ts";

export interface Entrant {
  title: string;
  draws: Draws;
  /** Per column, how far a value that a formula settles may be off through rounding alone. */
  rounding?: number[];
}

/** Each group of a backtest is a history and then `horizon` rows, which begin at its origin, a row of the file. */
export interface Rolling {
  horizon: number;
  origins: number[];
}

export type ScoreName = "mae" | "rmse" | "crps" | "coverage" | "accuracy" | "energy" | "iScore";

/** In units of each column's standard deviation; null where a score does not apply. */
export type ScoreSet = Record<ScoreName, Estimate | null> & { cells: number };

export interface ColumnScores extends ScoreSet {
  name: string;
  /** In the column's own units. */
  original: Record<"mae" | "rmse" | "crps", Estimate | null>;
}

export interface Scorecard {
  title: string;
  draws: number;
  /** The share that its bands claim: 0.9, or what fewer than 19 draws can bear. Null for one draw. */
  band: number | null;
  overall: ScoreSet;
  columns: ColumnScores[];
  /** CSDI's relative scores, in original units. */
  normalisedCrps: number | null;
  crpsSum: number | null;
}

/** The cells on which entrants meet, and one resampling of them for all. */
export interface Arena {
  truth: Dataset;
  spreads: number[];
  cells: Int32Array;
  /** For each column, its positions in `cells`. */
  positions: number[][];
  resampling: Resampling;
  random: Random;
  /** A forecast's rows are compared alone, since their long histories would swamp them. */
  forecast: boolean;
}

/** An entrant's draws and scores on the arena's cells. */
export interface Entry extends Entrant {
  scores: CellScores;
}

/** Takes the cells that have a truth and that every entrant drew. */
export function arenaOf(
  truth: Dataset,
  entrants: Entrant[],
  random: Random,
  spreads = spreadsOf(truth),
  rolling?: Rolling,
): Arena {
  const drawn = new Uint8Array(truth.values.length);
  for (const { draws } of entrants) for (const cell of draws.cells) drawn[cell]++;
  const cells = (entrants[0]?.draws.cells ?? new Int32Array()).filter(
    (cell) => drawn[cell] === entrants.length && !Number.isNaN(truth.values[cell]),
  );
  const positions = truth.features.map((): number[] => []);
  cells.forEach((cell, position) => {
    positions[cell % positions.length].push(position);
  });
  return {
    truth,
    spreads,
    cells,
    positions,
    resampling: rolling ? clusterForecasts(truth, cells, rolling.origins, rolling.horizon) : clusterGaps(truth, cells),
    random,
    forecast: rolling !== undefined,
  };
}

export function enter(arena: Arena, { title, draws, rounding }: Entrant): Entry {
  const scored = new Uint8Array(arena.truth.values.length);
  for (const cell of arena.cells) scored[cell] = 1;
  const own = selectDraws(draws, (cell) => scored[cell] === 1);
  return { title, draws: own, scores: scoreCells(arena.truth, own, arena.spreads, rounding) };
}

export function scorecardOf(arena: Arena, { title, draws, scores }: Entry, iScore: IScore | null): Scorecard {
  const { truth, spreads, resampling } = arena;
  const [absolute, squared] = [scores.error.map(Math.abs), scores.error.map((error) => error * error)];
  const scoreSet = (feature?: number): ScoreSet => {
    const items = feature === undefined ? undefined : arena.positions[feature];
    const features = feature === undefined ? undefined : [feature];
    return {
      cells: (items ?? arena.cells).length,
      mae: estimateMean(absolute, resampling, items),
      rmse: mapEstimate(estimateMean(squared, resampling, items), Math.sqrt),
      crps: estimateMean(scores.crps, resampling, items),
      coverage: estimateMean(scores.covered, resampling, items),
      accuracy: estimateMean(scores.correct, resampling, items),
      energy: energyDistance(truth, draws, spreads, arena.random.fork("energy"), features, arena.forecast),
      iScore: (feature === undefined ? iScore?.overall : iScore?.columns[feature]) ?? null,
    };
  };
  const columns = truth.features.map(({ name }, feature) => {
    const own = scoreSet(feature);
    const [mae, rmse, crps] = [own.mae, own.rmse, own.crps].map((score) =>
      mapEstimate(score, (value) => value * spreads[feature]),
    );
    return { name, ...own, original: { mae, rmse, crps } };
  });
  const relative = { normalisedCrps: normalisedCrps(truth, draws), crpsSum: crpsSum(truth, draws) };
  const band = draws.count > 1 ? bandShareOf(draws.count) : null;
  return { title, draws: draws.count, band, overall: scoreSet(), columns, ...relative };
}

/** The mean of one entry's loss less another's, cell by cell. */
export function pairedDifference(
  arena: Arena,
  own: Float64Array,
  other: Float64Array,
  items?: number[],
  confidence?: number,
): Estimate | null {
  const positions = items ?? [...own.keys()];
  return jackknife(
    Float64Array.from(positions, (position) => own[position] - other[position]),
    { ...arena.resampling, clusters: Int32Array.from(positions, (position) => arena.resampling.clusters[position]) },
    undefined,
    confidence,
  );
}
