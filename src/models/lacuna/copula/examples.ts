/** Rehearsals of the task: known cells are hidden, the anchor answers, and the truth is noted beside each gap. */
import { hideCells } from "../../../mask/hide.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import { type Dataset, gapsOf, withoutCells } from "../../../table/dataset.ts";
import { sampleRows } from "../../../table/sample.ts";
import { takeRows } from "../../../table/windows.ts";
import type { Goal } from "../../contract.ts";
import type { MixedAnchor } from "../auto/mixed-anchor.ts";
import { teacherOf } from "../auto/teacher.ts";
import { type Gap, gapReader } from "./gaps.ts";
import { REACH } from "./neighbourhood.ts";
import type { Layout } from "./types.ts";

export interface Example extends Gap {
  value: number;
  /** Rehearsals of nearby cells are near copies, so rows are held out by whole stretches. */
  stretch: number;
}

interface Rehearsal {
  truth: Dataset;
  hidden: Uint8Array;
  /** Added to a row of `truth`, it gives the row's place among all those rehearsed. */
  offset: number;
}

interface Programme {
  rows: number;
  rounds: number;
  rehearsal(round: number): Rehearsal;
}

const HIDDEN_SHARE = 0.2;
const MOST_ROUNDS = 30;
/** One round in so many has gaps unlike the file's, which a saved model may meet. */
const UNLIKE_EVERY = 8;
const ORIGINS = { fewest: 8, most: 1200 };
const STRETCH_ROWS = 96;
/** Multiplications spent on the anchor for each example wanted. A gap costs the square of the gaps in its window. */
const SOLVING = { impute: 5e4, forecast: 2e5, generate: 2e4 };

function likeGaps(data: Dataset, band: number, wanted: number, random: Random): Programme {
  const truth = teacherOf(data, 1);
  const cells = truth.values.length;
  const gaps = gapsOf(truth).length;
  const each = HIDDEN_SHARE * (cells - gaps);
  const cost = (gaps + each) * ((band * (gaps + each)) / cells) ** 2;
  const rounds = clamp(Math.ceil(wanted * Math.min(1 / each, SOLVING.impute / cost)), 2, MOST_ROUNDS);
  const rehearsal = (round: number): Rehearsal => {
    const unlike = data.kind === "series" && round % (2 * UNLIKE_EVERY) < UNLIKE_EVERY ? "block" : "point";
    const kind = (round + 1) % UNLIKE_EVERY === 0 ? unlike : "like-gaps";
    return { truth, hidden: hideCells(truth, { kind, share: HIDDEN_SHARE }, random.fork(round)), offset: 0 };
  };
  return { rows: truth.rows, rounds, rehearsal };
}

function pastOrigins(data: Dataset, band: number, wanted: number, horizon: number, random: Random): Programme {
  const width = data.features.length;
  const all = data.groups.flatMap((group) => {
    const first = group.start + clamp(Math.floor((group.end - group.start) / 4), 1, REACH);
    return range(Math.max(group.end - horizon - first + 1, 0)).map((at) => ({
      ...group,
      start: Math.max(group.start, first + at - REACH),
      end: first + at + horizon,
    }));
  });
  const cost = width * (horizon * Math.min(band, horizon * width) ** 2 + REACH * band);
  const affordable = Math.min((wanted * SOLVING.forecast) / cost, wanted / 10);
  const chosen = shuffle(all, random).slice(0, clamp(Math.round(affordable), ORIGINS.fewest, ORIGINS.most));
  const rehearsal = (round: number): Rehearsal => {
    const truth = takeRows(data, [chosen[round]]);
    const hidden = new Uint8Array(truth.values.length).fill(1, -horizon * width);
    return { truth, hidden, offset: chosen[round].start };
  };
  return { rows: data.rows, rounds: chosen.length, rehearsal };
}

function allHidden(data: Dataset, band: number, wanted: number): Programme {
  const truth = sampleRows(data, wanted * Math.min(1, SOLVING.generate / band ** 2));
  const hidden = new Uint8Array(truth.values.length).fill(1);
  return { rows: truth.rows, rounds: 1, rehearsal: () => ({ truth, hidden, offset: 0 }) };
}

/** At most about `wanted` examples. Yields the share done. */
export function* rehearse(
  data: Dataset,
  anchor: MixedAnchor,
  layout: Layout,
  { task, horizon }: Goal,
  wanted: number,
  random: Random,
): Generator<number, Example[]> {
  const { window, width } = anchor.blocks[0].process;
  const band = window * width;
  const { rows, rounds, rehearsal } = {
    impute: () => likeGaps(data, band, wanted, random.fork("masks")),
    forecast: () => pastOrigins(data, band, wanted, horizon, random.fork("origins")),
    generate: () => allHidden(data, band, wanted),
  }[task]();
  const stretchRows = data.kind === "table" ? 1 : clamp(Math.floor(rows / 12), 1, Math.max(STRETCH_ROWS, 4 * horizon));
  const examples: Example[] = [];
  for (let round = 0; round < rounds; round++) {
    const { truth, hidden, offset } = rehearsal(round);
    const asked = withoutCells(truth, hidden);
    const answering = anchor.answer(asked);
    let answer = answering.next();
    for (; !answer.done; answer = answering.next()) yield (round + answer.value) / rounds;
    const gapAt = gapReader(asked, answer.value, layout);
    const known = gapsOf(asked).filter((cell) => !Number.isNaN(truth.values[cell]));
    const picked = thin(shuffle(known, random.fork(round)), Math.ceil(wanted / rounds)).sort((a, b) => a - b);
    for (const cell of picked) {
      const stretch = Math.floor((offset + Math.floor(cell / layout.columns.length)) / stretchRows);
      examples.push(Object.assign(gapAt(cell), { value: truth.values[cell], stretch }));
    }
  }
  return examples;
}
