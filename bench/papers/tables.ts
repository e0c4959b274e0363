/** What the benchmarks of table models share: reading a table, masks, and scores on hidden cells. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createRandom, shuffle } from "../../src/numeric/random.ts";
import { deviation, mean, range, sorted } from "../../src/numeric/summary.ts";
import { columnOf, type Dataset, gapsOf, withoutCells } from "../../src/table/dataset.ts";
import { type Draws, drawsAt } from "../../src/table/draws.ts";
import type { ReadOptions } from "../../src/table/options.ts";
import { readTable } from "../../src/table/read.ts";
import { toDataset } from "../../src/table/to-dataset.ts";
import { fitAndFill, type Run } from "./common.ts";
import { generateLike } from "./generation.ts";

/** `tables/NAME.csv`, read as the app reads it, with its categories. */
export async function readRows(folder: string, name: string, options: ReadOptions = {}): Promise<Dataset> {
  return toDataset(await readTable(readFileSync(join(folder, "tables", `${name}.csv`)), `${name}.csv`, options));
}

function tableOf(data: Dataset, values: Float64Array): Dataset {
  const rows = values.length / data.features.length;
  return { ...data, rows, values, groups: [{ name: "", start: 0, end: rows }] };
}

/** Shuffled, then cut into parts of these sizes. */
export function splitRows(data: Dataset, sizes: number[], seed = 1): Dataset[] {
  const width = data.features.length;
  const order = shuffle(range(data.rows), createRandom(seed));
  return sizes.map((size) => {
    const rows = order.splice(0, size).flatMap((row) => [...data.values.subarray(row * width, (row + 1) * width)]);
    return tableOf(data, Float64Array.from(rows));
  });
}

/** Each cell is hidden with this probability. */
export function hideIndependently(data: Dataset, share: number, seed = 1): Dataset {
  const random = createRandom(seed).fork("mask");
  return withoutCells(
    data,
    Uint8Array.from(data.values, () => Number(random.uniform() < share)),
  );
}

/** Each row loses this share of its cells, rounded down. */
export function hideInEachRow(data: Dataset, share: number, seed = 1): Dataset {
  const random = createRandom(seed).fork("mask");
  const width = data.features.length;
  const hidden = range(data.rows).flatMap(() =>
    shuffle(range(width), random).map((rank) => Number(rank < Math.floor(share * width))),
  );
  return withoutCells(data, Uint8Array.from(hidden));
}

/** Fits on `training`, and draws every gap of `data`. */
export async function imputeRows(run: Run, training: Dataset, data: Dataset, draws: number): Promise<Draws> {
  return (await fitAndFill(run, training, { task: "impute", horizon: 0, data, cells: gapsOf(data), draws })).draws;
}

export async function generateRows(run: Run, training: Dataset, rows: number): Promise<Dataset> {
  return generateLike(run, training, tableOf(training, new Float64Array(rows * training.features.length)));
}

export function withChanges(run: Run, changes: Run["changes"]): Run {
  return { ...run, changes: { ...run.changes, ...changes } };
}

export interface ErrorRule {
  /** What an error is divided by: its column's deviation or range, or nothing. */
  unit: "deviation" | "range" | "own";
  /** The one value that stands for a cell's draws. */
  point(draws: Float64Array): number;
}

/** Per column, the errors at its drawn cells that have a truth. A category's list is empty. */
export function errorsByColumn(truth: Dataset, draws: Draws, { unit, point }: ErrorRule): number[][] {
  const units = truth.features.map((_, feature) => {
    const values = sorted(columnOf(truth, feature));
    return { deviation: deviation(values), range: values[values.length - 1] - values[0], own: 1 }[unit] || 1;
  });
  const errors = units.map((): number[] => []);
  draws.cells.forEach((cell, position) => {
    const feature = cell % units.length;
    if (truth.features[feature].categories || Number.isNaN(truth.values[cell])) return;
    errors[feature].push((point(drawsAt(draws, position)) - truth.values[cell]) / units[feature]);
  });
  return errors;
}

export function meanSquare(errors: number[]): number {
  return mean(errors.map((error) => error ** 2));
}

/** One minus the distance between each column's real and generated values, averaged: Kolmogorov-Smirnov, or total variation. */
export function columnShapes(real: Dataset, generated: Dataset): number {
  return mean(
    real.features.map(({ categories }, feature) => {
      const [a, b] = [real, generated].map((data) => sorted(columnOf(data, feature)));
      const gap = (test: (value: number) => boolean): number =>
        Math.abs(a.filter(test).length / a.length - b.filter(test).length / b.length);
      if (categories)
        return 1 - categories.reduce((sum, _, category) => sum + gap((value) => value === category), 0) / 2;
      return 1 - Math.max(...[...new Set([...a, ...b])].map((limit) => gap((value) => value <= limit)));
    }),
  );
}
