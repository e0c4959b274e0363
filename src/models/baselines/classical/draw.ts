/** Forecasts of every series and column by methods that are fitted on each. */
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { type Draws, positionFrom } from "../../../table/draws.ts";
import type { FillRequest } from "../../contract.ts";
import { type History, historyOf, type Paths } from "./history.ts";

/** Fewer values than this say nothing of their own spread. */
const FEWEST_VALUES = 4;

/** The last value, or the column's mean, with the spread of the whole column, which is 1 in z-scores. */
function blindPaths(history: History | null): Paths {
  const last = history?.values.findLast((value) => !Number.isNaN(value)) ?? 0;
  return (shocks) => shocks.map((shock) => last + shock);
}

/**
 * One set of draws for each of `count` methods; `methodsFor` may leave out those that are not wanted. A category repeats some
 * stretch of its past. Yields the share done.
 */
export function* drawClassical(
  { data, cells, horizon, draws }: FillRequest,
  periods: number[],
  count: number,
  methodsFor: (history: History, feature: number) => (Paths | undefined)[],
  random: Random,
): Generator<number, Draws[]> {
  const width = data.features.length;
  const results = range(count).map(() => ({
    cells,
    count: draws,
    values: new Float64Array(cells.length * draws),
    point: new Float64Array(cells.length).fill(Number.NaN),
  }));
  for (const [index, group] of data.groups.entries()) {
    const origin = group.end - horizon;
    const asked = range(width).map((): number[] => []);
    for (let at = positionFrom(cells, origin * width); cells[at] < group.end * width; at++)
      asked[cells[at] % width].push(at);
    for (const [feature, positions] of asked.entries()) {
      if (positions.length === 0) continue;
      const stepOf = (position: number): number => Math.floor(cells[position] / width) - origin;
      const category = data.features[feature].kind === "category";
      const history = historyOf(data, category ? { ...group, zeros: undefined } : group, feature, horizon, periods);
      const seen = history?.values.filter((value) => !Number.isNaN(value)) ?? [];
      const shocks = range(draws).map(() => new Float64Array(horizon).map(() => random.normal()));
      const starts = shocks.map(() => random.integer(seen.length || 1));
      const methods = !category && history && seen.length >= FEWEST_VALUES ? methodsFor(history, feature) : null;
      results.forEach(({ values, point }, method) => {
        const paths = methods ? methods[method] : blindPaths(history);
        if (!paths) return;
        const safe = (own: Float64Array): Float64Array => {
          const path = paths(own);
          return (path.every(Number.isFinite) ? path : blindPaths(history)(own)).map(
            (value) => value + (history?.offset ?? 0),
          );
        };
        shocks.forEach((own, draw) => {
          const path = category ? own.map((_, step) => seen[(starts[draw] + step) % seen.length] ?? 0) : safe(own);
          for (const at of positions) values[at * draws + draw] = path[stepOf(at)];
        });
        const median = category ? null : safe(new Float64Array(horizon));
        if (median) for (const at of positions) point[at] = median[stepOf(at)];
      });
      yield (index + (feature + 1) / width) / data.groups.length;
    }
  }
  return results;
}
