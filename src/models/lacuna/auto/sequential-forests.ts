/** Generation column by column: each value is a donor's, given the row so far and, in a series, the rows before. */
import { growExtraTrees } from "../../../numeric/forest/extra-trees.ts";
import { columnResponse } from "../../../numeric/forest/response.ts";
import { drawDonor, type Predictors, type Tree } from "../../../numeric/forest/tree.ts";
import { createRandom, type Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { relatedColumns, teacherOf } from "../common/teacher.ts";
import { completeTable } from "./complete-table.ts";
import { blankDraws, type Family, writeDraw } from "./family.ts";

export interface SequentialState {
  /** Without gaps. */
  teacher: Dataset;
  seed: number;
}

/** Leaves this large keep a draw from retracing one real row. */
const FOREST = { trees: 10, leastLeaf: 5, tries: 16 };
const OWN_LAGS = [1, 1, 2, 3, 6, 12, 24];
/** Rows of a series that are drawn and dropped, so that it forgets the real rows it started from. */
const RUN_IN = 48;

interface Step {
  forest: Tree[];
  /** How many cells before the target each predictor stands. */
  offsets: number[];
  /** One row, to be filled in for each draw. */
  asked: Predictors;
  donors: Float64Array;
}

function growStep(teacher: Dataset, feature: number, related: number[], random: Random): Step {
  const { features, values, rows } = teacher;
  const width = features.length;
  const offsets = related.filter((other) => other < feature).map((other) => feature - other);
  if (teacher.kind === "series")
    offsets.push(...OWN_LAGS.map((lag) => lag * width), ...related.map((other) => width + feature - other));
  const categorical = offsets.map(
    (offset) => features[(((feature - offset) % width) + width) % width].kind === "category",
  );
  const columns = offsets.map((offset) =>
    new Float64Array(rows).map((_, row) => values.at((row * width + feature - offset) % values.length) ?? 0),
  );
  const donors = columnOf(teacher, feature);
  const y = columnResponse(donors, features[feature].categories?.length ?? 0);
  const opening = new Set(
    teacher.kind === "series"
      ? teacher.groups.filter(({ start, end }) => end - start > 1).map(({ start }) => start)
      : [],
  );
  const taught = Int32Array.from(range(rows).filter((row) => !opening.has(row)));
  const forest = growExtraTrees({ columns, categorical }, taught, y, FOREST, random);
  return { forest, offsets, asked: { columns: offsets.map(() => new Float64Array(1)), categorical }, donors };
}

function drawRows(teacher: Dataset, steps: Step[], rows: number, random: Random): Float64Array {
  const lead = teacher.kind === "series" ? RUN_IN * steps.length : 0;
  const values = new Float64Array(2 * lead + rows * steps.length);
  const from = random.integer(teacher.rows) * steps.length;
  for (let cell = 0; cell < lead; cell++) values[cell] = teacher.values[(from + cell) % teacher.values.length];
  for (let cell = lead; cell < values.length; cell++) {
    const { forest, offsets, asked, donors } = steps[cell % steps.length];
    for (let input = 0; input < offsets.length; input++) asked.columns[input][0] = values[cell - offsets[input]];
    values[cell] = donors[drawDonor(forest, asked, 0, random)];
  }
  return values.subarray(2 * lead);
}

export const sequentialForests: Family<SequentialState> = {
  id: "sequential",
  candidates: ["Sequential forests"],
  async *fit({ data, effort }, random): AsyncGenerator<number, SequentialState> {
    const teacher = teacherOf(data, effort);
    const values = data.kind === "series" ? interpolated(teacher) : yield* completeTable(teacher, random);
    return { teacher: { ...teacher, values }, seed: random.integer(2 ** 32) };
  },
  async *draw({ teacher, seed }, request, random): AsyncGenerator<number, Draws[]> {
    const [growing, steps]: [Random, Step[]] = [createRandom(seed), []];
    for (const [feature, related] of relatedColumns(teacher).entries()) {
      steps.push(growStep(teacher, feature, related, growing));
      yield steps.length / teacher.features.length / 2;
    }
    const draws = blankDraws(request);
    for (let draw = 0; draw < draws.count; draw++) {
      writeDraw(draws, draw, drawRows(teacher, steps, request.data.rows, random));
      yield (1 + (draw + 1) / draws.count) / 2;
    }
    return [draws];
  },
};
