/** Rehearsals of the task: known cells are hidden, the anchor answers, and the truth is noted beside each gap. */
import { hideCells } from "../../../mask/hide.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { type Dataset, gapsOf, withoutCells } from "../../../table/dataset.ts";
import { sampleRows } from "../../../table/sample.ts";
import { takeRows } from "../../../table/windows.ts";
import { within } from "../../common/progress.ts";
import type { FitContext } from "../../contract.ts";
import { teacherOf } from "../auto/teacher.ts";
import { blindAnchors, type Folding, foldingOf } from "./folds.ts";
import { type Gap, gapReader } from "./gaps.ts";
import { openAnchor } from "./layout.ts";
import { REACH } from "./neighbourhood.ts";
import type { CopulaSettings, CopulaState } from "./types.ts";

export interface Example extends Gap {
  value: number;
  /** The fold that holds its row out. */
  fold: number;
}

interface Rehearsal {
  truth: Dataset;
  hidden: Uint8Array;
  /** The row at which `truth` begins among all those rehearsed. */
  offset: number;
  /** Whose anchor answers. */
  fold: number;
}

interface Programme {
  count: number;
  rehearsals: Iterable<Rehearsal>;
}

interface Brief {
  folding: Folding;
  /** Cells in a window of the Gaussian. A gap costs the square of the gaps among them. */
  band: number;
  wanted: number;
  horizon: number;
  random: Random;
}

const HIDDEN_SHARE = 0.2;
const MOST_MASKS = 24;
/** One mask in so many has gaps unlike the file's, which a saved model may meet. */
const UNLIKE_EVERY = 8;
const ORIGINS = { fewest: 8, most: 1200 };
/** Multiplications spent on the anchor for each example wanted. */
const SOLVING = { impute: 5e4, forecast: 2e5, generate: 2e4 };

/** A mask for each fold. A series' run of hidden cells stays whole, and goes to the fold of its middle. */
function byFold(hidden: Uint8Array, { kind, features, rows }: Dataset, folding: Folding): Uint8Array[] {
  const width = features.length;
  const masks = range(folding.count).map(() => new Uint8Array(hidden.length));
  for (let feature = 0; feature < width; feature++) {
    for (let start = 0, end = 1; start < rows; start = end++) {
      if (!hidden[start * width + feature]) continue;
      while (kind === "series" && hidden[end * width + feature]) end++;
      for (let row = start; row < end; row++) masks[folding.of((start + end - 1) >> 1)][row * width + feature] = 1;
    }
  }
  return masks;
}

function likeGaps(truth: Dataset, { folding, band, wanted, random }: Brief): Programme {
  const [cells, gaps] = [truth.values.length, gapsOf(truth).length];
  const each = HIDDEN_SHARE * (cells - gaps);
  const solved = gaps + each / folding.count;
  const cost = folding.count * solved * ((band * solved) / cells) ** 2;
  const masks = clamp(Math.ceil(wanted * Math.min(1 / each, SOLVING.impute / cost)), 1, MOST_MASKS);
  function* rehearsals(): Generator<Rehearsal> {
    for (let mask = 1; mask <= masks; mask++) {
      const unlike = truth.kind === "series" && mask % (2 * UNLIKE_EVERY) > 0 ? "block" : "point";
      const kind = mask % UNLIKE_EVERY === 0 ? unlike : "like-gaps";
      const whole = hideCells(truth, { kind, share: HIDDEN_SHARE }, random.fork(mask));
      yield* byFold(whole, truth, folding).map((hidden, fold) => ({ truth, hidden, offset: 0, fold }));
    }
  }
  return { count: masks * folding.count, rehearsals: rehearsals() };
}

function pastOrigins(data: Dataset, { folding, band, wanted, horizon, random }: Brief): Programme {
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
  function* rehearsals(): Generator<Rehearsal> {
    for (const rows of chosen) {
      const truth = takeRows(data, [rows]);
      const hidden = new Uint8Array(truth.values.length).fill(1, -horizon * width);
      yield { truth, hidden, offset: rows.start, fold: folding.of(rows.end - Math.ceil(horizon / 2)) };
    }
  }
  return { count: chosen.length, rehearsals: rehearsals() };
}

function allHidden(truth: Dataset): Programme {
  return { count: 1, rehearsals: [{ truth, hidden: new Uint8Array(truth.values.length).fill(1), offset: 0, fold: 0 }] };
}

/** At most about `settings.examples` of them. Yields the share done. */
export async function* rehearse(
  data: Dataset,
  state: CopulaState,
  { task, horizon, settings, random }: FitContext<CopulaSettings, CopulaState>,
): AsyncGenerator<number, Example[]> {
  const { examples: wanted, folds } = settings;
  if (data.rows < 2 * folds) return [];
  const band = state.gaussian.window * state.gaussian.blocks[0].features.length;
  const source = {
    impute: () => teacherOf(data, 1),
    forecast: () => data,
    generate: () => sampleRows(data, wanted * Math.min(1, SOLVING.generate / band ** 2)),
  }[task]();
  const folding = foldingOf(source, folds, horizon);
  // With nothing to go on, an anchor gives only each column's mean and spread, which it cannot overfit.
  const anchors =
    task === "generate"
      ? [openAnchor(state)]
      : yield* within(0, 0.1, blindAnchors(state, source, folding, random.fork("blind anchors")));
  const plan = { impute: likeGaps, forecast: pastOrigins, generate: allHidden }[task];
  const { count, rehearsals } = plan(source, { folding, band, wanted, horizon, random: random.fork("rehearsals") });
  const [examples, picks] = [[] as Example[], random.fork("examples")];
  let done = 0.1;
  for (const { truth, hidden, offset, fold } of rehearsals) {
    const asked = withoutCells(truth, hidden);
    const answer = yield* within(done, done + 0.9 / count, anchors[fold].answer(asked));
    done += 0.9 / count;
    const gapAt = gapReader(asked, answer, state.layout);
    const known = gapsOf(asked).filter((cell) => !Number.isNaN(truth.values[cell]));
    const picked = shuffle(known, picks).subarray(0, Math.ceil(wanted / count));
    for (const cell of picked.sort()) {
      const row = offset + Math.floor(cell / data.features.length);
      examples.push(Object.assign(gapAt(cell), { value: truth.values[cell], fold: folding.of(row) }));
    }
  }
  return examples;
}
