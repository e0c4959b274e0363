/** Completing rows with a fitted model. The paper fills only the table that it fits; other rows are our addition. */

import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Layer } from "../../../tensor/index.ts";
import { emptyRows, pickRows, type Rows } from "../../common/rows/batches.ts";
import { rowsInBatch } from "./derived.ts";
import { distinctRows, Journey, withGapValues } from "./journey.ts";
import { Matcher } from "./matcher.ts";
import { startGaps } from "./start.ts";
import type { TdmSettings, TdmState } from "./types.ts";

/** How often a new row is matched, and its rate as a multiple of the fit's. */
const VISITS = 60;
const HASTE = 4;

/** Where the rows stand in the fitted table, if they are a run of it, gaps and all; otherwise -1. */
function offsetIn({ values, gaps }: TdmState, rows: Rows): number {
  const observed = new Uint8Array(values.length).fill(1);
  for (const cell of gaps) observed[cell] = 0;
  for (let offset = 0; offset + rows.values.length <= values.length; offset += rows.shape[1]) {
    const same = (value: number, at: number): boolean =>
      value === values[offset + at] && rows.observed[at] === observed[offset + at];
    if (rows.values.every(same)) return offset;
  }
  return -1;
}

/** New rows are matched against the completed table under the fitted map, and only their own gaps move. */
async function* settle(
  state: TdmState,
  map: Layer,
  rows: Rows,
  settings: TdmSettings,
  random: Random,
): AsyncGenerator<number, Float32Array[]> {
  const [count, width] = rows.shape;
  const fitted = state.values.length / width;
  const table = emptyRows(count + fitted, width);
  table.values.set(rows.values);
  table.values.set(withGapValues(state.values, state.gaps, state.frames[state.frames.length - 1]), count * width);
  table.observed.fill(1).set(rows.observed);
  const gappy = range(count).filter((row) => pickRows(rows, [row]).observed.includes(0));
  const size = rowsInBatch(settings, fitted, width);
  const fresh = Math.min(size, gappy.length);
  const steps = Math.min(settings.trainSteps, Math.ceil((VISITS * gappy.length) / size) + VISITS);
  startGaps(table, settings.start, random);
  const journey = new Journey(table, steps, settings.averaging);
  const matcher = new Matcher(table, map, [], settings.cost);
  const known = (wanted: number): number[] => distinctRows(fitted, wanted, random).map((row) => count + row);
  for (let step = 1; step <= steps; step++) {
    const first = [...distinctRows(gappy.length, fresh, random).map((at) => gappy[at]), ...known(size - fresh)];
    await matcher.step(first, known(size), HASTE * settings.learningRate);
    journey.record(step);
    yield step / steps;
  }
  return journey.frames().map((frame) => withGapValues(rows.values, journey.gaps, frame));
}

/** The rows from their start to their answer, as frames of [rows, width]. */
export async function* completeRows(
  state: TdmState,
  map: Layer,
  rows: Rows,
  settings: TdmSettings,
  random: Random,
): AsyncGenerator<number, Float32Array[]> {
  const offset = offsetIn(state, rows);
  if (offset < 0) return yield* settle(state, map, rows, settings, random);
  yield 1;
  return state.frames.map((frame) =>
    withGapValues(state.values, state.gaps, frame).slice(offset, offset + rows.values.length),
  );
}
