/** Rehearsals of the task on one fold: known cells are hidden, the anchor answers, and the truth is noted beside each gap. */
import { hideCells } from "../../../mask/hide.ts";
import { createRandom, type Random, shuffle } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset, gapsOf, withoutCells } from "../../../table/dataset.ts";
import type { Chore } from "../../chore.ts";
import { within } from "../../common/progress.ts";
import type { MixedAnchor, MixedAnswer } from "../common/mixed-anchor.ts";
import { unwarpWith, warped } from "../common/warp.ts";
import { blindAnchor, type Folding, foldingOf, rowsWhere } from "./folds.ts";
import { gapReader } from "./gaps.ts";
import { Kindred } from "./kindred.ts";
import { categorySizes, openAnchor } from "./layout.ts";
import { outlookReader } from "./outlook.ts";
import { joinExamples, packed, type Reading } from "./reading.ts";
import type { CopulaState, Examples } from "./types.ts";

/** The same brief hides the same cells on any scale. */
export interface Brief {
  /** In plain z-scores. */
  data: Dataset;
  state: CopulaState;
  horizon: number;
  fold: number;
  folds: number;
  /** From this fold. */
  wanted: number;
  seed: number;
}

interface Stage {
  brief: Brief;
  /** On the state's own scale. */
  truth: Dataset;
  folding: Folding;
  random: Random;
}

type Rehearsals = AsyncGenerator<number, Examples[]>;

const HIDDEN_SHARE = 0.16;
const MOST_MASKS = 24;
const FEWEST_MARGIN = 16;
/** One mask in so many has gaps unlike the file's, which a saved model may meet. */
const UNLIKE_EVERY = 8;
/** Multiplications spent on the anchor for each example wanted. */
const SOLVING = 1e5;
/** The share of its cells that is rehearsed in a table's column that has no gaps. */
const WHOLE_COLUMN_SHARE = 0.25;

function examplesAt(
  { brief: { state, fold } }: Stage,
  truth: Dataset,
  cells: Int32Array,
  read: (cell: number) => Reading,
): Examples {
  const gaps = packed(cells, truth.features.length, Math.max(...categorySizes(state.layout)), read);
  const costOf = (at: number): number => {
    const [mean, spread, warp] = [gaps.mean[at], gaps.spread[at], state.warps[gaps.feature[at]]];
    return (unwarpWith(mean + spread, warp) - unwarpWith(mean - spread, warp)) / 2;
  };
  return {
    ...gaps,
    value: Float64Array.from(cells, (cell) => truth.values[cell]),
    // A forecast is judged against its own series' errors, however small they are.
    weight: new Float32Array(cells.length).map((_, at) => (state.layout.task === "forecast" ? 1 : costOf(at))),
    fold: new Uint8Array(cells.length).fill(fold),
    cell: cells,
  };
}

/** Up to `most` of the hidden cells that have a value, ascending. */
function pickKnown(truth: Dataset, hidden: Uint8Array, most: number, random: Random): Int32Array {
  const known: number[] = [];
  for (let cell = 0; cell < hidden.length; cell++)
    if (hidden[cell] && !Number.isNaN(truth.values[cell])) known.push(cell);
  return shuffle(Int32Array.from(known), random).slice(0, Math.ceil(most)).sort();
}

/** A run of hidden cells stays whole, and goes to the fold of its middle. */
function ownRuns(hidden: Uint8Array, { truth, folding, brief }: Stage): Uint8Array {
  const width = truth.features.length;
  const own = new Uint8Array(hidden.length);
  for (let feature = 0; feature < width; feature++) {
    for (let start = 0, end = 1; start < truth.rows; start = end++) {
      if (!hidden[start * width + feature]) continue;
      while (hidden[end * width + feature]) end++;
      if (folding.of((start + end - 1) >> 1) !== brief.fold) continue;
      for (let row = start; row < end; row++) own[row * width + feature] = 1;
    }
  }
  return own;
}

/** The anchor's answer once more cells are hidden. It is solved again only around them, and is `before` elsewhere. */
function* answerAround(
  anchor: MixedAnchor,
  asked: Dataset,
  hidden: Uint8Array,
  before: MixedAnswer,
): Generator<number, MixedAnswer> {
  const width = asked.features.length;
  const margin = Math.max(anchor.blocks[0].process.window, FEWEST_MARGIN);
  const near = new Uint8Array(asked.rows);
  for (let row = 0; row < asked.rows; row++)
    if (hidden.subarray(row * width, (row + 1) * width).includes(1))
      near.fill(1, Math.max(row - margin, 0), row + margin + 1);
  const part = yield* anchor.answer(rowsWhere(asked, (row) => near[row] === 1));
  const [mean, spread, places] = [before.mean.slice(), before.spread.slice(), new Int32Array(asked.rows).fill(-1)];
  for (let row = 0, place = 0; row < asked.rows; row++) {
    if (!near[row]) continue;
    mean.set(part.mean.subarray(place * width, (place + 1) * width), row * width);
    spread.set(part.spread.subarray(place * width, (place + 1) * width), row * width);
    places[row] = place++;
  }
  const chances = (cell: number): number[] => {
    const place = places[Math.floor(cell / width)];
    return place < 0 ? before.chances(cell) : part.chances(place * width + (cell % width));
  };
  return { ...before, mean, spread, chances };
}

async function* fillSeries(stage: Stage): Rehearsals {
  const { brief, truth, folding, random } = stage;
  const { state, wanted, fold } = brief;
  const anchor = await blindAnchor(state, truth, (row) => folding.of(row) === fold, random.fork("anchor"));
  const [cells, gaps] = [truth.values.length, gapsOf(truth).length];
  const each = (HIDDEN_SHARE * (cells - gaps)) / folding.count;
  const band = state.gaussian.window * state.gaussian.blocks[0].features.length;
  const cost = (gaps + each) * ((band * (gaps + each)) / cells) ** 2;
  const masks = clamp(Math.ceil(wanted * Math.min(1 / each, SOLVING / cost)), 1, MOST_MASKS);
  const before = yield* within(0, 0, anchor.answer(truth));
  const parts: Examples[] = [];
  for (let mask = 1; mask <= masks; mask++) {
    const unlike = mask % (2 * UNLIKE_EVERY) > 0 ? "block" : "point";
    const kind = mask % UNLIKE_EVERY === 0 ? unlike : "like-gaps";
    const hidden = ownRuns(hideCells(brief.data, { kind, share: HIDDEN_SHARE }, random.fork(mask)), stage);
    const asked = withoutCells(truth, hidden);
    const answer = yield* within((mask - 1) / masks, mask / masks, answerAround(anchor, asked, hidden, before));
    const picked = pickKnown(truth, hidden, wanted / masks, random.fork(-mask));
    parts.push(examplesAt(stage, truth, picked, gapReader(asked, answer, state.layout, null)));
  }
  return parts;
}

/** Each cell is hidden alone, which leaves its row as gappy as a real gap's. Copies of the file's own patterns follow. */
async function* fillTable(stage: Stage): Rehearsals {
  const { brief, folding, random } = stage;
  const { state, wanted, fold } = brief;
  const isHeld = (row: number): boolean => folding.of(row) === fold;
  const anchor = await blindAnchor(state, stage.truth, isHeld, random.fork("anchor"));
  const truth = rowsWhere(stage.truth, isHeld);
  const width = truth.features.length;
  const kindred = state.reference && new Kindred(state.reference, state.layout);
  const gappy = range(width).map((feature) => columnOf(stage.truth, feature).some(Number.isNaN));
  const shares = gappy.map((has): number => (has || !gappy.includes(true) ? 1 : WHOLE_COLUMN_SHARE));
  const copies = Math.ceil(0.5 / HIDDEN_SHARE);
  const rounds = Math.min(width, Math.ceil(wanted / truth.rows / (shares.reduce((a, b) => a + b) / width)));
  const [starts, picks] = [range(truth.rows).map(() => random.integer(width)), random.fork("picks")];
  const parts: Examples[] = [];
  for (let round = 0; round < rounds + copies; round++) {
    let hidden: Uint8Array = new Uint8Array(truth.values.length);
    if (round >= rounds) hidden = hideCells(truth, { kind: "like-gaps", share: HIDDEN_SHARE }, random.fork(round));
    else
      starts.forEach((start, row) => {
        const feature = (start + round) % width;
        hidden[row * width + feature] = Number(picks.uniform() < shares[feature]);
      });
    const asked = withoutCells(truth, hidden);
    const answer = yield* within(round / (rounds + copies), (round + 1) / (rounds + copies), anchor.answer(asked));
    const picked = pickKnown(
      truth,
      hidden,
      round < rounds ? (0.75 * wanted) / rounds : (0.25 * wanted) / copies,
      picks,
    );
    const reader = gapReader(asked, answer, state.layout, kindred, (row) => row * folding.count + fold);
    const part = examplesAt(stage, truth, picked, reader);
    parts.push({ ...part, cell: picked.map((cell) => cell * folding.count + fold) });
  }
  return parts;
}

/** Rows are forecast from origins before them, the later rows of each series more often. */
async function* forecast(stage: Stage): Rehearsals {
  const { brief, truth, folding, random } = stage;
  const { horizon, wanted, state } = brief;
  const width = truth.features.length;
  const read = outlookReader(truth, state.layout);
  const fewest = Math.round(state.layout.periods[0] ?? 1) + 3;
  const rootRows = truth.groups.reduce((sum, { start, end }) => sum + Math.sqrt(end - start), 0);
  const parts: Examples[] = [];
  for (const [index, group] of truth.groups.entries()) {
    const rows = group.end - group.start;
    const room = rows - Math.min(fewest, Math.ceil(rows / 2));
    const tries = folding.count * Math.min((wanted * Math.sqrt(rows)) / rootRows, (room * width * horizon) / 2);
    const [cells, origins]: number[][] = [[], []];
    for (let turn = random.uniform(); turn < tries; turn++) {
      const row = group.end - 1 - Math.floor(room * random.uniform() ** 1.5);
      const [cell, origin] = [row * width + random.integer(width), row - random.integer(horizon)];
      if (folding.of(row) !== brief.fold || origin < group.end - room || Number.isNaN(truth.values[cell])) continue;
      cells.push(cell);
      origins.push(origin);
    }
    let next = 0;
    parts.push(examplesAt(stage, truth, Int32Array.from(cells), (cell) => read(group, cell, origins[next++])));
    yield (index + 1) / truth.groups.length;
  }
  return parts;
}

/** With nothing to go on, an anchor gives only each column's mean and spread, which one row shows. */
async function* generate(stage: Stage): Rehearsals {
  const { brief, truth, folding, random } = stage;
  const width = truth.features.length;
  const held = new Uint8Array(truth.values.length).map(
    (_, cell) => +(folding.of(Math.floor(cell / width)) === brief.fold),
  );
  const row = rowsWhere(truth, (at) => at === 0);
  row.values.fill(Number.NaN);
  const read = gapReader(row, yield* within(0, 1, openAnchor(brief.state).answer(row)), brief.state.layout, null);
  return [examplesAt(stage, truth, pickKnown(truth, held, brief.wanted, random), (cell) => read(cell % width))];
}

async function* rehearse(brief: Brief): AsyncGenerator<number, Examples | null> {
  const { data, state, fold, folds, horizon, seed } = brief;
  const [truth, folding] = [warped(data, state.warps), foldingOf(data, folds, horizon)];
  const plan = { impute: data.kind === "table" ? fillTable : fillSeries, forecast, generate }[state.layout.task];
  return joinExamples(yield* plan({ brief, truth, folding, random: createRandom(seed).fork(fold) }));
}

export const rehearsing: Chore<Brief, Examples | null> = { name: "rehearse a fold", run: rehearse };
