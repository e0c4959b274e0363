/** The anchor for fills: the Gaussian. Its errors are measured on stretches that it was fitted without. */
import { LacunaError } from "../../errors.ts";
import { hideCells } from "../../mask/hide.ts";
import type { Random } from "../../numeric/random.ts";
import { clamp, range } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";
import { type Dataset, type Group, gapsOf, withoutCells } from "../../table/dataset.ts";
import { sampleRows } from "../../table/sample.ts";
import { takeRows } from "../../table/windows.ts";
import { resultOf } from "../apply.ts";
import { within } from "../common/progress.ts";
import { anchorNoise, anchorOf, fitAnchor } from "../lacuna/gaussian/anchor.ts";
import { openBlocks } from "../lacuna/gaussian/fill.ts";
import { fitGaussian } from "../lacuna/gaussian/fit.ts";
import { gaussian } from "../lacuna/gaussian/index.ts";
import type { GaussianState } from "../lacuna/gaussian/types.ts";
import {
  type Course,
  EXAM_DRAWS,
  type Exam,
  type Footing,
  joined,
  LARGEST_RESIDUAL,
  NOISE_SETS,
  type OpenBase,
  unchanged,
} from "./course.ts";
import type { GapsBase } from "./types.ts";

const FOLDS = 6;
const STRETCH_ROWS = 240;
const HIDDEN_SHARE = 0.12;
const MOST_CELLS = 150_000;
const LESSON_CELLS = 300_000;
const MOST_COPIES = 12;
const EXAM = { rows: 2400, cells: 17_000, copies: 4, unitRows: 96 };

export function openGaps({ state }: GapsBase): OpenBase {
  const blocks = openBlocks(state);
  return {
    view: unchanged,
    async *footing(request, random): AsyncGenerator<number, Footing> {
      const whole = yield* within(0, 0.5, anchorOf(blocks, request.data));
      const { values } = yield* within(0.5, 1, anchorNoise(blocks, whole, request, random));
      const at = (all: Float64Array): Float64Array => Float64Array.from(request.cells, (cell) => all[cell]);
      return { mean: at(whole.mean), spread: at(whole.spread), noise: values };
    },
  };
}

/** The folds take turns, a stretch each. A table's stretches are single rows. */
function foldsOf({ kind, rows, groups }: Dataset): Group[][] {
  const length = kind === "table" ? 1 : Math.min(STRETCH_ROWS, Math.ceil(rows / FOLDS));
  const stretches = groups.flatMap((group) => {
    const count = Math.ceil((group.end - group.start) / length);
    const edge = (index: number): number => group.start + Math.round(((group.end - group.start) * index) / count);
    return range(count).map((index) => ({ ...group, start: edge(index), end: edge(index + 1) }));
  });
  return range(FOLDS).map((fold) => stretches.filter((_, at) => at % FOLDS === fold));
}

/** Stretches that adjoin become one series again, and a table stays one group. */
function rowsIn(data: Dataset, stretches: Group[]): Dataset {
  const merged: Group[] = [];
  for (const stretch of stretches) {
    const last = merged.at(-1);
    if (last?.end === stretch.start && last.name === stretch.name) last.end = stretch.end;
    else merged.push({ ...stretch });
  }
  const taken = takeRows(data, merged);
  return data.kind === "table" ? { ...taken, groups: [{ name: "", start: 0, end: taken.rows }] } : taken;
}

function stacked(parts: Dataset[]): Dataset {
  let rows = 0;
  const groups = parts.flatMap((part) => {
    const first = rows;
    rows += part.rows;
    return part.groups.map((group) => ({ ...group, start: first + group.start, end: first + group.end }));
  });
  const { kind, time } = parts[0];
  return {
    ...parts[0],
    rows,
    values: joined(parts.map(({ values }) => values)),
    groups: kind === "table" ? [{ name: "", start: 0, end: rows }] : groups,
    time: time && { ...time, stamps: joined(parts.map((part) => part.time?.stamps ?? [])) },
  };
}

/** Each fold's Gaussian learns from the other rows, completed by one draw, which spares it the rounds of EM. */
async function foldBases(state: GaussianState, data: Dataset, folds: Group[][], random: Random): Promise<OpenBase[]> {
  const cells = gapsOf(data);
  const request = { task: "impute", horizon: 0, data, cells, draws: 1 } as const;
  const { mean, spread, noise } = await resultOf(openGaps({ model: "gaussian", state }).footing(request, random));
  const values = data.values.slice();
  for (const [at, cell] of cells.entries()) values[cell] = mean[at] + spread[at] * noise[at];
  const bases: OpenBase[] = [];
  for (const fold of folds) {
    const others = folds.flatMap((other) => (other === fold ? [] : other)).sort((a, b) => a.start - b.start);
    const settings = { ...gaussian.presets.quick, window: state.window };
    const own = await resultOf(fitGaussian(rowsIn({ ...data, values }, others), settings));
    bases.push(openGaps({ model: "gaussian", state: own }));
  }
  return bases;
}

/** One fold's rows with some cells hidden, and the residuals of those. */
type Exercise = Omit<Exam, "units">;

async function exerciseOf(
  base: OpenBase,
  truth: Dataset,
  data: Dataset,
  draws: number,
  random: Random,
): Promise<Exercise> {
  const cells = gapsOf(data).filter((cell) => !Number.isNaN(truth.values[cell]));
  const footing = await resultOf(base.footing({ task: "impute", horizon: 0, data, cells, draws }, random));
  const truths = Float64Array.from(cells, (cell, at) => (truth.values[cell] - footing.mean[at]) / footing.spread[at]);
  return { ...footing, data, cells, truths };
}

function together(exercises: Exercise[]): Exam {
  const data = stacked(exercises.map((exercise) => exercise.data));
  let first = 0;
  const cells = Int32Array.from(
    exercises.flatMap((own) => {
      const from = first;
      first += own.data.values.length;
      return Array.from(own.cells, (cell) => from + cell);
    }),
  );
  const all = (key: keyof Footing | "truths"): Float64Array => joined(exercises.map((own) => own[key]));
  const unitCells = data.features.length * (data.kind === "table" ? 1 : EXAM.unitRows);
  const units = cells.map((cell) => Math.floor(cell / unitCells));
  return { data, cells, units, truths: all("truths"), mean: all("mean"), spread: all("spread"), noise: all("noise") };
}

function lessonsOf({ data, cells, truths }: Exam): Dataset {
  const targets = new Uint8Array(data.values.length);
  cells.forEach((cell, at) => {
    data.values[cell] = clamp(truths[at], -LARGEST_RESIDUAL, LARGEST_RESIDUAL);
    targets[cell] = 1;
  });
  return { ...data, targets };
}

/** The mask, kept in so few evenly spread runs of rows that the exam is soon drawn. */
function thinned(hidden: Uint8Array, { kind, rows, features }: Dataset, mostRows: number): Uint8Array {
  const run = kind === "table" ? 1 : EXAM.unitRows;
  const kept = new Set(thin(range(Math.ceil(rows / run)), Math.ceil(mostRows / run)));
  return hidden.map((flag, cell) => (kept.has(Math.floor(cell / features.length / run)) ? flag : 0));
}

/**
 * With `residual`, the lessons are copies of five folds whose hidden cells hold residuals, and the sixth is the exam.
 * Without, they are the data itself, less the exam's cells. Yields the share done.
 */
export async function* gapsCourse(whole: Dataset, residual: boolean, random: Random): AsyncGenerator<number, Course> {
  const state = yield* within(0, 0.4, fitAnchor(whole));
  const data = residual ? sampleRows(whole, MOST_CELLS) : whole;
  const folds = foldsOf(data).filter((fold) => fold.length > 0);
  const bases = await foldBases(state, data, folds, random.fork("completion"));
  const examRows = clamp(Math.floor(EXAM.cells / data.features.length), 200, EXAM.rows);
  const copies = residual ? clamp(Math.floor(LESSON_CELLS / data.values.length), 2, MOST_COPIES) : 1;
  const [taught, examined]: Exercise[][] = [[], []];
  let shown = data;
  for (const copy of range(copies)) {
    const hidden = hideCells(data, { kind: "like-gaps", share: HIDDEN_SHARE }, random.fork(copy));
    shown = withoutCells(data, residual ? hidden : thinned(hidden, data, examRows));
    for (const [index, fold] of folds.entries()) {
      const examines = !residual || index === folds.length >> 1;
      const [truth, own] = [rowsIn(data, fold), rowsIn(shown, fold)];
      const needless = residual && examines && copy > 0 && (copy >= EXAM.copies || copy * own.rows >= examRows);
      if (needless) continue;
      const stream = random.fork(`noise ${copy} ${index}`);
      (examines ? examined : taught).push(
        await exerciseOf(bases[index], truth, own, examines ? (residual ? NOISE_SETS : 1) * EXAM_DRAWS : 1, stream),
      );
      yield 0.4 + (0.6 * (copy + (index + 1) / folds.length)) / copies;
    }
  }
  const exam = together(examined);
  if (exam.cells.length === 0)
    throw new LacunaError("Too few values could be held out to anchor the network; turn the anchor off.");
  return { base: { model: "gaussian", state }, lessons: residual ? lessonsOf(together(taught)) : shown, exam };
}
