/** Made-up contests between two models whose true standing is known, on the product's own masks and backtests. */
import { arenaOf, enter, type Rolling } from "../audit/scorecard.ts";
import { type Verdict, winnerOf } from "../audit/verdict.ts";
import { horizonCells, splitForBacktest } from "../engine/run/forecast-rows.ts";
import { hideCells } from "../mask/hide.ts";
import type { MaskSpec } from "../mask/spec.ts";
import type { Random } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type DataKind, type Dataset, datasetOf, gapsOf, withoutCells } from "../table/dataset.ts";

export interface Contest {
  kind: DataKind;
  rows: number;
  columns: number;
  /** A mask, or a horizon. */
  question: MaskSpec | number;
}

/** An error of its own, of this size beside the shared one, makes a model 20% worse. */
const EXTRA = Math.sqrt(1.2 ** 2 - 1);

/** Independent columns, in which each value keeps this share of the one before. 1 gives random walks. */
export function wander(kind: DataKind, rows: number, columns: number, memory: number, random: Random): Dataset {
  const values = new Float64Array(rows * columns);
  for (const cell of values.keys()) values[cell] = memory * (values[cell - columns] ?? 0) + random.normal();
  return datasetOf(
    kind,
    range(columns).map((column) => `x${column}`),
    values,
  );
}

interface Ground {
  truth: Dataset;
  cells: Int32Array;
  rolling?: Rolling;
  /** A fresh error for each cell. */
  errors(): Float64Array;
}

function groundOf({ kind, rows, columns, question }: Contest, random: Random): Ground {
  const fresh = (memory: number): Dataset => wander(kind, rows, columns, memory, random);
  const file = fresh(0);
  if (typeof question !== "number") {
    const cells = gapsOf(withoutCells(file, hideCells(file, question, random)));
    const errors = (): Float64Array => {
      const { values } = fresh(kind === "series" ? 0.8 : 0);
      return Float64Array.from(cells, (cell) => values[cell]);
    };
    return { truth: file, cells, errors };
  }
  const split = splitForBacktest(file, question, 0.2);
  if (!split) throw new RangeError(`${rows} rows cannot spare a horizon of ${question}.`);
  const { truth, origins } = split.backtest;
  // What a random walk does after the origin, so that overlapping forecasts share their errors.
  const errors = (): Float64Array => {
    const { values } = fresh(1);
    const from = (origin: number, at: number): number =>
      values[origin * columns + at] - values[(origin - 1) * columns + (at % columns)];
    return Float64Array.from(origins.flatMap((origin) => range(question * columns).map((at) => from(origin, at))));
  };
  return { truth, cells: horizonCells(truth, question), rolling: { horizon: question, origins }, errors };
}

/** Both share one error. The model adds one of its own, and so does the baseline if they are to be equal. */
export function contestWinner(contest: Contest, equal: boolean, random: Random): Verdict["winner"] {
  const { truth, cells, rolling, errors } = groundOf(contest, random);
  const shared = errors();
  const entrants = [EXTRA, equal ? EXTRA : 0].map((size) => {
    const values = errors().map((own, at) => truth.values[cells[at]] + shared[at] + size * own);
    return { title: "", draws: { cells, count: 1, values } };
  });
  const spreads = truth.features.map(() => 1);
  const arena = arenaOf(truth, entrants, random, spreads, rolling);
  return winnerOf(arena, enter(arena, entrants[0]), enter(arena, entrants[1])).winner;
}
