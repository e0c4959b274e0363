/** One ridge regression, shared by all columns, from the history less its last value to the horizon. */

import { cholesky, dot, solveCholesky } from "../../../numeric/cholesky.ts";
import { addCrossProducts } from "../../../numeric/cross-products.ts";
import { shuffle, unrepeated } from "../../../numeric/random.ts";
import { clamp, median, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { everyWindow, longestGroup, type Window } from "../../../table/windows.ts";
import { fillByWindows } from "../../common/windows/fill.ts";
import type { FitContext, FitEvent, Fitted, Implementation } from "../../contract.ts";
import type { RidgeSettings, RidgeState } from "./types.ts";

/** Multiplications spent on the normal equations; a longer file is sampled. */
const BUDGET = 1.2e9;
const MOST_PATHS = 1000;
const MOST_ERROR_CELLS = 400_000;
const BATCH = 256;

/** One column of a window, less the last value of its history. Rows before the group repeat its first. */
function relative(
  bridged: Dataset,
  { start, group }: Window,
  column: number,
  history: number,
  length: number,
): [Float64Array, number] {
  const at = (row: number): number => bridged.values[Math.max(row, group.start) * bridged.features.length + column];
  const last = at(start + history - 1);
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) values[row] = at(start + row) - last;
  return [values, last];
}

/** [horizon, features] */
function predict(
  { history, horizon, weights }: Omit<RidgeState, "errors">,
  bridged: Dataset,
  window: Window,
): Float64Array {
  const width = bridged.features.length;
  const forecast = new Float64Array(horizon * width);
  for (let column = 0; column < width; column++) {
    const [past, last] = relative(bridged, window, column, history, history);
    for (let step = 0; step < horizon; step++) {
      forecast[step * width + column] = last + dot(weights, step * history, past, 0, history);
    }
  }
  return forecast;
}

async function* fit(
  data: Dataset,
  { settings, horizon, random }: FitContext<RidgeSettings, RidgeState>,
): AsyncGenerator<FitEvent<RidgeState>, RidgeState> {
  const width = data.features.length;
  const history =
    settings.history || Math.min(clamp(4 * horizon, 96, 336), Math.ceil((longestGroup(data) - horizon) / 4));
  const length = history + horizon;
  const bridged = { ...data, values: interpolated(data) };
  const windows = everyWindow(data, length);
  const pairs = shuffle(Int32Array.from(range(windows.length * width)), random);
  const used = pairs.subarray(0, Math.ceil(BUDGET / (history * (history / 2 + horizon))));
  // Rows 0..history-1 are X'X, and the rest are Y'X.
  const products = new Float64Array(length * history);
  for (let from = 0; from < used.length; from += BATCH) {
    const batch = used.subarray(from, from + BATCH);
    const examples = new Float64Array(batch.length * length);
    batch.forEach((pair, index) => {
      examples.set(
        relative(bridged, windows[Math.floor(pair / width)], pair % width, history, length)[0],
        index * length,
      );
    });
    addCrossProducts(products, examples, length, history, batch.length);
    yield { type: "progress", stage: "Fitting the regression", done: from / used.length };
  }
  for (let i = 0; i < history; i++) products[i * history + i] += settings.penalty;
  const factor = cholesky(products, history);
  const weights = products.slice(history * history);
  for (let step = 0; step < horizon; step++)
    solveCholesky(factor, weights.subarray(step * history, (step + 1) * history));

  const size = horizon * width;
  const origins = shuffle(windows, random).slice(0, clamp(Math.floor(MOST_ERROR_CELLS / size), 50, MOST_PATHS));
  const errors = new Float32Array(origins.length * size);
  origins.forEach((window, path) => {
    const first = (window.start + history) * width;
    const forecast = predict({ history, horizon, weights }, bridged, window);
    errors.set(
      forecast.map((value, cell) => bridged.values[first + cell] - value),
      path * size,
    );
  });
  return { history, horizon, weights, errors };
}

function open(state: RidgeState): Fitted {
  const length = state.history + state.horizon;
  return {
    window: state.history,
    fill: (request) => {
      const bridged = { ...request.data, values: interpolated(request.data) };
      const width = bridged.features.length;
      const size = state.horizon * width;
      const paths = state.errors.length / size;
      const medians = range(size).map((cell) => median(range(paths).map((path) => state.errors[path * size + cell])));
      const pointOf = (window: Window): Float64Array => {
        const point = new Float64Array(length * width);
        point.set(
          predict(state, bridged, window).map((value, cell) => value + medians[cell]),
          length * width - size,
        );
        return point;
      };
      return fillByWindows(
        request,
        { length, margin: 0, windowsPerJob: 16, pointOf },
        async function* (windows, random) {
          const drawn = new Float32Array(windows.length * request.draws * length * width);
          for (const [index, window] of windows.entries()) {
            const forecast = predict(state, bridged, window);
            const picks = range(request.draws).map(() => random.integer(paths));
            for (const [draw, pick] of unrepeated(picks, paths).entries()) {
              const path = pick * size;
              const into = (index * request.draws + draw + 1) * length * width - size;
              for (let cell = 0; cell < size; cell++) drawn[into + cell] = forecast[cell] + state.errors[path + cell];
            }
            yield (index + 1) / windows.length;
          }
          return drawn;
        },
      );
    },
  };
}

export const implementation: Implementation<RidgeSettings, RidgeState> = { fit, open };
