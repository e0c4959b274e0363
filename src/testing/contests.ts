/** Made-up contests between two models whose true standing is known, on the product's own masks and backtests. */
import { arenaOf, type Entrant, enter, type Rolling } from "../audit/scorecard.ts";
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
  const before = origins[0] - 1;
  // What a random walk does after the origin, so that overlapping forecasts share their errors.
  const errors = (): Float64Array => {
    const { values } = wander(kind, rows - before, columns, 1, random);
    const from = (origin: number, at: number): number =>
      values[origin * columns + at] - values[(origin - 1) * columns + (at % columns)];
    return Float64Array.from(
      origins.flatMap((origin) => range(question * columns).map((at) => from(origin - before, at))),
    );
  };
  return { truth, cells: horizonCells(truth, question), rolling: { horizon: question, origins }, errors };
}

/** Contests that are held on one mask, each with fresh errors. */
const PER_MASK = 10;

/**
 * The winners of `count` contests of each sort. All models share one error. The model adds one of its own, and so does
 * a rival that is `equal` to it; against the other rival it is 20% `worse`.
 */
export function winnersOf(
  contest: Contest,
  count: number,
  random: Random,
): Record<"equal" | "worse", Verdict["winner"][]> {
  const winners = range(count / PER_MASK).flatMap(() => {
    const { truth, cells, rolling, errors } = groundOf(contest, random);
    const entrantOf = (values: Float64Array): Entrant => ({ title: "", draws: { cells, count: 1, values } });
    const spreads = truth.features.map(() => 1);
    const arena = arenaOf(truth, [entrantOf(errors())], random, spreads, rolling);
    return range(PER_MASK).map(() => {
      const shared = errors().map((error, at) => truth.values[cells[at]] + error);
      const [model, ...rivals] = [EXTRA, EXTRA, 0].map((size) =>
        enter(arena, entrantOf(size ? errors().map((own, at) => shared[at] + size * own) : shared)),
      );
      return rivals.map((rival) => winnerOf(arena, model, rival).winner);
    });
  });
  return { equal: winners.map(([equal]) => equal), worse: winners.map(([, worse]) => worse) };
}
