/** Training examples: the data with more cells hidden, and the anchor of each such copy, computed once. */
import { hideCells } from "../../../mask/hide.ts";
import type { Random } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import { type Dataset, type Group, gapsOf, withoutCells } from "../../../table/dataset.ts";
import { sampleRows } from "../../../table/sample.ts";
import { takeRows } from "../../../table/windows.ts";
import { within } from "../../common/progress.ts";
import type { Goal } from "../../contract.ts";
import { type Anchor, anchorNoise, anchorOf } from "../gaussian/anchor.ts";
import type { OpenBlock } from "../gaussian/fill.ts";

export interface Copy {
  anchor: Anchor;
  /** Per cell: (truth - mean) / spread where the truth was hidden, and NaN elsewhere. */
  residuals: Float32Array;
  /** [cells, NOISE_DRAWS], 0 at visible cells. */
  noise: Float32Array;
  /** Per row: whether it is kept for validation. */
  held: Uint8Array;
}

/** A row with a hidden cell, to build a training window around. */
export interface Spot {
  copy: Copy;
  row: number;
  group: Group;
}

export const NOISE_DRAWS = 8;
export const HISTORY_ROWS = 48;
const MOST_CELLS = 150_000;
const POOL_CELLS = 500_000;
const HIDDEN_SHARE = 0.15;
const MOST_ORIGINS = 200;
const LARGEST_RESIDUAL = 8;

interface Exercise {
  truth: Dataset;
  hidden: Uint8Array;
  /** The row of the source that each row is. */
  sources: number[];
}

function forecastExercise(data: Dataset, horizon: number): Exercise {
  const width = data.features.length;
  const all = data.groups.flatMap((group) =>
    range(Math.max(0, group.end - group.start - horizon)).map((offset) => {
      const origin = group.start + 1 + offset;
      return { ...group, start: Math.max(group.start, origin - HISTORY_ROWS), end: origin + horizon };
    }),
  );
  const stretches = thin(all, clamp(Math.floor(MOST_CELLS / 2 / (horizon * width)), 10, MOST_ORIGINS));
  const truth = takeRows(data, stretches);
  const hidden = new Uint8Array(truth.values.length);
  for (const { end } of truth.groups) hidden.fill(1, (end - horizon) * width, end * width);
  return {
    truth,
    hidden,
    sources: stretches.flatMap(({ start, end }) => range(end - start).map((row) => start + row)),
  };
}

function* exercisesOf(data: Dataset, { task, horizon }: Goal, copies: number, random: Random): Generator<Exercise> {
  if (task === "forecast") return yield forecastExercise(data, horizon);
  for (let copy = 0; copy < copies; copy++) {
    const hidden =
      task === "generate"
        ? new Uint8Array(data.values.length).fill(1)
        : hideCells(data, { kind: "like-gaps", share: HIDDEN_SHARE }, random.fork(copy));
    yield { truth: data, hidden, sources: range(data.rows) };
  }
}

/** One tenth of the rows, in stretches for a series, is kept for validation. Yields the share done. */
export async function* buildPool(
  whole: Dataset,
  blocks: OpenBlock[],
  goal: Goal,
  mostCopies: number,
  random: Random,
): AsyncGenerator<number, { taught: Spot[]; held: Spot[] }> {
  const source =
    goal.task === "forecast"
      ? whole
      : sampleRows(whole, goal.task === "generate" && whole.kind === "series" ? MOST_CELLS / 5 : MOST_CELLS);
  const width = source.features.length;
  const stretch = source.kind === "table" ? 1 : Math.ceil(source.rows / 50);
  const copies = goal.task === "impute" ? clamp(Math.floor(POOL_CELLS / source.values.length), 1, mostCopies) : 1;
  const pool: { taught: Spot[]; held: Spot[] } = { taught: [], held: [] };
  let done = 0;
  for (const { truth, hidden, sources } of exercisesOf(source, goal, copies, random)) {
    const data = withoutCells(truth, hidden);
    const anchor = yield* within(done / copies, (done + 0.5) / copies, anchorOf(blocks, data));
    const request = { ...goal, data, cells: gapsOf(data), draws: NOISE_DRAWS };
    const drawn = yield* within(
      (done + 0.5) / copies,
      (done + 1) / copies,
      anchorNoise(blocks, anchor, request, random.fork(`noise ${done++}`)),
    );
    const copy: Copy = {
      anchor,
      residuals: Float32Array.from(truth.values, (value, cell) =>
        hidden[cell]
          ? clamp((value - anchor.mean[cell]) / anchor.spread[cell], -LARGEST_RESIDUAL, LARGEST_RESIDUAL)
          : Number.NaN,
      ),
      noise: new Float32Array(data.values.length * NOISE_DRAWS),
      held: Uint8Array.from(sources, (row) => Number(Math.floor(row / stretch) % 10 === 7)),
    };
    drawn.cells.forEach((cell, position) => {
      copy.noise.set(drawn.values.subarray(position * NOISE_DRAWS, (position + 1) * NOISE_DRAWS), cell * NOISE_DRAWS);
    });
    for (const group of data.groups) {
      for (let row = group.start; row < group.end; row++) {
        if (copy.residuals.subarray(row * width, (row + 1) * width).every(Number.isNaN)) continue;
        (copy.held[row] ? pool.held : pool.taught).push({ copy, row, group });
      }
    }
  }
  return pool;
}
