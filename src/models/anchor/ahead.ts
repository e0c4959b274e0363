/** The anchor for forecasts. The network reads a history's shape, and learns what the simple forecast gets wrong after it. */

import { type Random, shuffle } from "../../numeric/random.ts";
import { clamp, deviation, mean, median, range } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";
import { type Anchor, residualsOf } from "../../prepare/anchor.ts";
import type { Dataset } from "../../table/dataset.ts";
import { positionOf } from "../../table/draws.ts";
import { longestGroup, takeRows } from "../../table/windows.ts";
import { within } from "../common/progress.ts";
import {
  type Course,
  EXAM_DRAWS,
  type Footing,
  joined,
  LARGEST_RESIDUAL,
  NOISE_SETS,
  type OpenBase,
  unchanged,
} from "./course.ts";
import { bestSimpleForecast, horizonCellsOf, type Origin, openSimple, pointsOf } from "./simple-forecasts.ts";
import type { AheadBase } from "./types.ts";

const LESSON_CELLS = 4_000_000;
const PATHS = { most: 1000, cells: 300_000 };
const EXAM = { share: 0.15, stretches: 8, origins: 72, cells: 25_000 };
/** The simple forecast is tried only where it has this much history, or half of its series. */
const SETTLED_ROWS = 200;
/** With this many horizons that do not overlap, half of the median error is taken for a bias. */
const EVEN_HORIZONS = 10;
const LEAST_SPREAD = 1e-6;

/** The values of one column in the `history` rows before `row`. */
function historyOf({ values, features }: Dataset, { group, row }: Origin, feature: number, history: number): number[] {
  const first = Math.max(group.start, row - history);
  return range(row - first).map((at) => values[(first + at) * features.length + feature]);
}

/**
 * Each history about its own mean. Its size is near 1, like the residuals', and larger after a wild spell, so a network
 * that scales each window by its history widens its draws there.
 */
function viewOf({ history, usual }: Pick<AheadBase, "history" | "usual">, data: Dataset, horizon: number): Anchor {
  const view = unchanged(data);
  const width = usual.length;
  for (const group of data.groups) {
    for (let feature = 0; feature < width; feature++) {
      const past = historyOf(data, { group, row: group.end - horizon }, feature, history);
      const [centre, own] = [mean(past) || 0, deviation(past)];
      const spread = own > LEAST_SPREAD ? own / clamp(Math.sqrt(own / usual[feature]), 0.5, 2) : usual[feature];
      for (let cell = group.start * width + feature; cell < group.end * width; cell += width) {
        view.mean[cell] = centre;
        view.spread[cell] = spread;
      }
    }
  }
  return view;
}

/** [forecasts x size, draws]: whole error paths from the past, so that a draw is coherent. */
function noiseOf(paths: Float32Array, size: number, forecasts: number, draws: number, random: Random): Float64Array {
  const noise = new Float64Array(forecasts * size * draws);
  for (let forecast = 0; forecast < forecasts; forecast++) {
    const order = shuffle(range(paths.length / size), random);
    for (let draw = 0; draw < draws; draw++) {
      const first = order[draw % order.length] * size;
      for (let at = 0; at < size; at++) {
        const past = paths[first + at];
        noise[(forecast * size + at) * draws + draw] = Number.isNaN(past) ? random.normal() : past;
      }
    }
  }
  return noise;
}

export async function openAhead(base: AheadBase): Promise<OpenBase> {
  const fitted = await openSimple(base);
  const size = base.bias.length;
  return {
    view: (data, horizon) => viewOf(base, data, horizon),
    async *footing({ data, cells, horizon, draws }, random): AsyncGenerator<number, Footing> {
      const all = horizonCellsOf(data, horizon);
      const points = await pointsOf(fitted, data, all, horizon, random.fork("points"));
      const noise = noiseOf(base.paths, size, data.groups.length, draws, random);
      yield 1;
      const places = Array.from(cells, (cell) => positionOf(all, cell));
      return {
        mean: Float64Array.from(places, (at) => points[at] + base.bias[at % size]),
        spread: Float64Array.from(places, (at) => base.spread[at % size]),
        noise: joined(places.map((at) => noise.subarray(at * draws, (at + 1) * draws))),
      };
    },
  };
}

function originsOf({ groups }: Dataset, history: number, horizon: number): Origin[] {
  return groups.flatMap((group) => {
    const room = group.end - group.start - horizon;
    const first = Math.max(Math.min(Math.max(history, SETTLED_ROWS), Math.floor(room / 2)), 2);
    return range(Math.max(room - first + 1, 0)).map((at) => ({ group, row: group.start + first + at }));
  });
}

/** The exam's origins lie in stretches, never the latest. Those whose horizons overlap one are not taught, if enough are left. */
function split(origins: Origin[], horizon: number, horizons: number): Record<"taught" | "examined", number[]> {
  const stretches = clamp(Math.floor(horizons / 12), 1, EXAM.stretches);
  const each = Math.max(Math.round((EXAM.share * origins.length) / stretches), 1);
  const firsts = range(stretches).map((at) =>
    Math.min(Math.floor((origins.length * (at + 0.6)) / stretches), origins.length - each),
  );
  const beyond = (margin: number): number[] =>
    range(origins.length).filter((at) =>
      firsts.every(
        (first) =>
          origins[at].row + margin < origins[first].row || origins[at].row - margin > origins[first + each - 1].row,
      ),
    );
  const taught = [beyond(horizon - 1), beyond(0)].find(({ length }) => length >= origins.length / 2);
  return {
    taught: taught ?? range(origins.length),
    examined: firsts.flatMap((first) => range(each).map((at) => first + at)),
  };
}

/** One group for each origin: its history as the network sees it, with gaps before its series began, and then `ahead`. */
function examplesOf(base: AheadBase, data: Dataset, origins: Origin[], ahead: ArrayLike<number>): Dataset {
  const [width, { history }] = [data.features.length, base];
  const horizon = base.bias.length / width;
  const examples = takeRows(
    data,
    origins.map(({ group }) => ({ ...group, start: 0, end: history + horizon })),
  );
  examples.values.fill(Number.NaN);
  origins.forEach(({ group, row }, at) => {
    const first = Math.max(group.start, row - history);
    const into = examples.groups[at].start + history - (row - first);
    examples.values.set(data.values.subarray(first * width, row * width), into * width);
    if (data.time) examples.time?.stamps.set(data.time.stamps.subarray(first, row + horizon), into);
  });
  const seen = residualsOf(examples, viewOf(base, examples, horizon));
  for (const [at, cell] of horizonCellsOf(seen, horizon).entries()) seen.values[cell] = ahead[at];
  return seen;
}

/** `window` is the most history that the network would read. Yields the share done. */
export async function* aheadCourse(
  data: Dataset,
  horizon: number,
  window: number,
  random: Random,
): AsyncGenerator<number, Course> {
  const width = data.features.length;
  const size = horizon * width;
  const history = clamp(Math.floor((longestGroup(data) - horizon) / 2), 2, window);
  const every = originsOf(data, history, horizon);
  const origins = thin(every, Math.max(Math.floor(LESSON_CELLS / ((history + horizon) * width)), 50));
  const { simple, errors } = yield* within(0, 0.9, bestSimpleForecast(data, origins, horizon, random.fork("simple")));

  const horizons = every.length / horizon;
  const some = thin(range(origins.length), PATHS.most);
  const errorsAt = (place: number): number[] => some.map((at) => errors[at * size + place]);
  const bias = new Float64Array(size).map(
    (_, at) => (median(errorsAt(at)) * horizons) / (horizons + EVEN_HORIZONS) || 0,
  );
  // From the mean size, which an outlier sways less than the deviation.
  const spread = bias.map((centre, at) => {
    const typical = mean(errorsAt(at).map((error) => Math.abs(error - centre)));
    return Number.isNaN(typical) ? 1 : Math.max(Math.sqrt(Math.PI / 2) * typical, LEAST_SPREAD);
  });
  const residuals = errors.map((error, at) => (error - bias[at % size]) / spread[at % size]);
  const residualsAt = (picked: number[]): Float64Array =>
    joined(picked.map((at) => residuals.subarray(at * size, (at + 1) * size)));
  const pathsOf = (picked: number[]): Float32Array =>
    Float32Array.from(residualsAt(thin(picked, clamp(Math.floor(PATHS.cells / size), 50, PATHS.most))));
  const usual = range(width).map((feature) =>
    Math.max(
      median(thin(origins, 200).map((origin) => deviation(historyOf(data, origin, feature, history)))) || 1,
      LEAST_SPREAD,
    ),
  );
  const base = { ...simple, history, usual, bias, spread, paths: pathsOf(range(origins.length)) };

  const { taught, examined: held } = split(origins, horizon, horizons);
  const cut = residualsAt(taught).map((value) => clamp(value, -LARGEST_RESIDUAL, LARGEST_RESIDUAL));
  const lessons = examplesOf(
    base,
    data,
    taught.map((at) => origins[at]),
    cut,
  );
  const targets = new Uint8Array(lessons.values.length);
  for (const cell of horizonCellsOf(lessons, horizon)) targets[cell] = 1;
  yield 1;

  const examined = thin(held, clamp(Math.floor(EXAM.cells / size), 6, EXAM.origins));
  const truths = residualsAt(examined);
  const asked = examplesOf(
    base,
    data,
    examined.map((at) => origins[at]),
    truths.map(() => Number.NaN),
  );
  const cells = horizonCellsOf(asked, horizon);
  const exam = {
    data: asked,
    cells,
    truths,
    units: cells.map((_, at) => Math.floor(at / size)),
    mean: new Float64Array(cells.length),
    spread: truths.map((_, at) => spread[at % size]),
    noise: noiseOf(pathsOf(taught), size, examined.length, NOISE_SETS * EXAM_DRAWS, random.fork("exam")),
  };
  return { base, lessons: { ...lessons, targets }, exam };
}
