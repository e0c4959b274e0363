/**
 * Linear forecasts, to which a draw adds the whole error path of one past origin. That origin resembles the present,
 * and its errors are rescaled from how rough the series was then to how rough it is now.
 */

import { type Random, unrepeated } from "../../../numeric/random.ts";
import { clamp, mean, range, skewnessOf } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { type Draws, positionFrom } from "../../../table/draws.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { longestGroup, takeRows } from "../../../table/windows.ts";
import { within } from "../../common/progress.ts";
import { fitWarps, unwarpWith, type Warp, warped } from "../common/warp.ts";
import { blankDraws, type Family, type FamilyRequest } from "./family.ts";
import { type Design, fitRegressions, forecastsAt, type Track } from "./regressions.ts";

export interface ForecastState {
  warps: (Warp | null)[];
  history: number;
  horizon: number;
  /** The latest rows, without gaps. Error paths are read from them. */
  past: Dataset;
  /** Per design, for each number column or for all of them. */
  weights: Float64Array[][];
}

const DESIGNS: (Design & { title: string })[] = [
  { title: "Shared ridge regression", reach: 1, level: false, sharing: 1, penalty: 0.003 },
  { title: "Ridge regression per column", reach: 1, level: true, sharing: 0.05, penalty: 0.01 },
  { title: "Short ridge regression", reach: 0.35, level: false, sharing: 0.1, penalty: 0.01 },
  { title: "Last value", reach: 0, level: false, sharing: 1, penalty: 0 },
];
const MOST_PAST_CELLS = 200_000;
/** Origins compared for each draw, and the rows of history they are compared on. */
const LIKENESS = { origins: 6, rows: 24 };
/** Errors grow with this power of the roughness. */
const ROUGHNESS_POWER = 0.6;
const MOST_SKEWNESS = 1;
const FEWEST_ORIGINS = 16;

export function canForecast(data: Dataset, horizon: number): boolean {
  return longestGroup(data) >= horizon + 2 * FEWEST_ORIGINS;
}

export function historyFor(data: Dataset, horizon: number): number {
  return Math.max(2, Math.min(clamp(7 * horizon, 170, 340), Math.floor((longestGroup(data) - horizon) / 5)));
}

function tracksOf(data: Dataset): Track[] {
  const bridged = { ...data, values: interpolated(data) };
  const starts = new Int32Array(data.rows);
  for (const { start, end } of data.groups) starts.fill(start, start, end);
  return data.features.map((_, feature) => ({ values: columnOf(bridged, feature), starts }));
}

function meanStep({ values, starts }: Track): number {
  return mean(values.map((value, row) => (row > starts[row] ? Math.abs(value - values[row - 1]) : Number.NaN))) || 1e-6;
}

/** For each row, the scale of the errors to expect after it, from a fading mean of the steps so far. */
function scalesOf({ values, starts }: Track, typical: number, horizon: number): Float64Array {
  const rate = 1 / Math.max(horizon, 24);
  let recent = 1;
  return values.map((value, row) => {
    recent = row > starts[row] ? recent + rate * (Math.abs(value - values[row - 1]) / typical - recent) : 1;
    return (0.1 + recent) ** ROUGHNESS_POWER;
  });
}

function originsOf({ groups }: Dataset, history: number, horizon: number): number[] {
  return groups.flatMap(({ start, end }) => {
    const first = start + clamp(end - start - horizon - FEWEST_ORIGINS, 1, history);
    return range(Math.max(0, end - horizon - first + 1)).map((offset) => first + offset);
  });
}

function latestRows(data: Dataset, least: number): Dataset {
  const rows = MOST_PAST_CELLS / data.features.length;
  const longest = data.groups.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  const length = Math.max(least, Math.floor(rows / longest.length));
  // The longest series may all be of one kind, so those kept are spread over all that are long enough.
  const able = data.groups.filter(({ start, end }) => end - start >= Math.min(least, longestGroup(data)) / 2);
  const kept = data.rows <= rows ? longest : thin(able, Math.ceil(rows / Math.min(length, longestGroup(data))));
  return takeRows(
    data,
    kept.map((group) => (data.rows <= rows ? group : { ...group, start: Math.max(group.start, group.end - length) })),
  );
}

/** How unlike two origins' recent shapes are, over some of the columns. */
function unlikeness(
  now: Track[],
  origin: number,
  past: Track[],
  then: number,
  columns: number[],
  steps: number[],
): number {
  let sum = 0;
  for (const column of columns) {
    const [a, b] = [now[column], past[column]];
    for (let lag = 2; lag <= LIKENESS.rows; lag++) {
      const own = a.values[Math.max(origin - lag, a.starts[origin - 1])] - a.values[origin - 1];
      sum += Math.abs(own - b.values[Math.max(then - lag, b.starts[then - 1])] + b.values[then - 1]) / steps[column];
    }
  }
  return sum;
}

async function* drawForecasts(
  state: ForecastState,
  request: FamilyRequest,
  random: Random,
): AsyncGenerator<number, Draws[]> {
  const { history, horizon, warps } = state;
  const { data, cells, draws: count } = request;
  const width = data.features.length;
  const numbers = range(width).filter((feature) => data.features[feature].kind !== "category");
  const [now, past] = [tracksOf(warped(data, warps)), tracksOf(state.past)];
  const steps = past.map(meanStep);
  const [scalesNow, scalesThen] = [now, past].map((tracks) =>
    tracks.map((track, at) => scalesOf(track, steps[at], horizon)),
  );
  const [origins, compared] = [originsOf(state.past, history, horizon), thin(numbers, 16)];
  const anyOrigin = (): number => origins[random.integer(origins.length)];
  const results = DESIGNS.map(() => blankDraws(request));
  for (const [index, group] of data.groups.entries()) {
    const origin = Math.max(group.end - horizon, group.start + 1);
    const likest = range(count).map(() => {
      const rivals = range(LIKENESS.origins).map(() => random.integer(origins.length));
      const distances = rivals.map((rival) => unlikeness(now, origin, past, origins[rival], compared, steps));
      return rivals[distances.indexOf(Math.min(...distances))];
    });
    const chosen = unrepeated(likest, origins.length).map((pick) => origins[pick]);
    const asked = range(width).map((): number[] => []);
    for (let at = positionFrom(cells, origin * width); cells[at] < group.end * width; at++)
      asked[cells[at] % width].push(at);
    asked.forEach((positions, feature) => {
      const write = (into: Draws, draw: number, valueAt: (step: number) => number): void => {
        for (const at of positions) into.values[at * count + draw] = valueAt(Math.floor(cells[at] / width) - origin);
      };
      const [own, old] = [now[feature], past[feature]];
      if (data.features[feature].kind === "category") {
        // A category goes on as it did after some origin with the same last value.
        const alike = origins.filter((then) => old.values[then - 1] === own.values[origin - 1]);
        for (const draw of chosen.keys()) {
          const then = alike[random.integer(alike.length)] ?? anyOrigin();
          for (const into of results) write(into, draw, (step) => old.values[then + step]);
        }
        return;
      }
      state.weights.forEach((perColumn, design) => {
        if (!request.wanted(design, feature)) return;
        const weights = perColumn[numbers.indexOf(feature)] ?? perColumn[0];
        const places = chosen.map((then): [Track, number] => [old, then]);
        const [forecast, ...earlier] = forecastsAt([[own, origin], ...places], weights, history);
        const errors: number[] = [];
        chosen.forEach((then, draw) => {
          const gain = scalesNow[feature][origin - 1] / scalesThen[feature][then - 1];
          write(results[design], draw, (step) => {
            errors.push(gain * (old.values[then + step] - earlier[draw][step]));
            return unwarpWith(forecast[step] + errors[errors.length - 1], warps[feature]);
          });
        });
        // A regression gives the mean, which is the median only if its errors are even.
        if (Math.abs(skewnessOf(Float64Array.from(errors))) > MOST_SKEWNESS) return;
        for (const at of positions)
          results[design].point[at] = unwarpWith(forecast[Math.floor(cells[at] / width) - origin], warps[feature]);
      });
    });
    yield (index + 1) / data.groups.length;
  }
  return results;
}

function familyOf(id: string, warping: boolean): Family<ForecastState> {
  return {
    id,
    candidates: DESIGNS.map(({ title }) => (warping ? `${title} (log scale)` : title)),
    async *fit({ data, horizon, effort }, random): AsyncGenerator<number, ForecastState> {
      const history = historyFor(data, horizon);
      const warps = warping ? fitWarps(data) : [];
      const scores = latestRows(warped(data, warps), 4 * history + 2 * horizon);
      const past = { ...scores, values: interpolated(scores), time: null };
      const tracks = tracksOf(past).filter((_, feature) => data.features[feature].kind !== "category");
      const scales = tracks.map((track) => {
        const step = meanStep(track);
        return scalesOf(track, step, horizon).map((scale) => scale * Math.max(step, 1e-3));
      });
      const plan = { history, horizon, designs: DESIGNS, effort };
      const weights = yield* within(
        0,
        1,
        fitRegressions(tracks, scales, originsOf(past, history, horizon), plan, random),
      );
      return { warps, history, horizon, past, weights };
    },
    draw: drawForecasts,
  };
}

export const forecasters = [familyOf("forecast", false), familyOf("log-forecast", true)];
