/** Exponential smoothing in state space form (Hyndman, Koehler, Ord and Snyder 2008, tables 2.2 and 2.3), chosen by AICc. */
import { nelderMead } from "../../../numeric/nelder-mead.ts";
import { deviation, mean } from "../../../numeric/summary.ts";
import { between, bridged, type History, type Paths } from "./history.ts";
import { indicesOf, seasonOf } from "./seasons.ts";

export interface Form {
  /** Errors that grow with the level. */
  relative: boolean;
  trend: "none" | "straight" | "damped";
  season: "none" | "added" | "multiplied";
}

export interface Smoothing extends Form {
  alpha: number;
  beta: number;
  gamma: number;
  phi: number;
}

export interface State {
  level: number;
  slope: number;
  /** From the place of the next row on. */
  indices: number[];
}

export interface EtsFit {
  smoothing: Smoothing;
  state: State;
  sigma: number;
  aicc: number;
}

const FITTED_ROWS = 360;
const STARTING_ROWS = 10;

/**
 * Runs the recursion over values, or with `sigma` makes the values from them as shocks, in place. `misfit` is -2 times
 * the log-likelihood, less a constant.
 */
export function smooth(
  { relative, season, alpha, beta, gamma, phi }: Smoothing,
  start: State,
  values: Float64Array,
  sigma?: number,
): { state: State; squares: number; count: number; misfit: number } {
  const indices = start.indices.slice();
  const multiplies = season === "multiplied";
  let { level, slope } = start;
  let [squares, count, logs, product, place] = [0, 0, 0, 1, 0];
  for (let row = 0; row < values.length; row++) {
    const base = level + phi * slope;
    const expected = multiplies ? base * indices[place] : base + indices[place];
    if (sigma !== undefined) values[row] = expected + sigma * values[row] * (relative ? expected : 1);
    const error = values[row] - expected;
    level = base;
    slope *= phi;
    if (!Number.isNaN(error)) {
      const change = multiplies ? error / indices[place] : error;
      level += alpha * change;
      slope += beta * change;
      indices[place] += gamma * (multiplies ? error / base : error);
      squares += relative ? (error / expected) ** 2 : error * error;
      count++;
      if (relative) product *= Math.abs(expected);
      // One logarithm serves several rows.
      if (count % 8 === 0) {
        logs += Math.log(product);
        product = 1;
      }
    }
    if (++place === indices.length) place = 0;
  }
  const state = { level, slope, indices: [...indices.slice(place), ...indices.slice(0, place)] };
  return { state, squares, count, misfit: count * Math.log(squares + 1e-20) + 2 * (logs + Math.log(product)) };
}

function fitForm(form: Form, values: Float64Array, whole: Float64Array, period: number): EtsFit | null {
  const [trended, seasonal] = [form.trend !== "none", form.season !== "none"];
  const count = values.filter((value) => !Number.isNaN(value)).length;
  const parameters = 3 + 2 * +trended + +(form.trend === "damped") + (seasonal ? period : 0);
  if (count < parameters + 2 && (trended || seasonal)) return null;
  const indices = seasonal ? indicesOf(whole, period, form.season === "multiplied", 0.8) : [0];
  const first = whole
    .slice(0, Math.max(STARTING_ROWS, seasonal ? 2 * period : 0))
    .map((value, row) =>
      form.season === "multiplied" ? value / indices[row % period] : value - indices[row % indices.length],
    );
  const middle = (first.length - 1) / 2;
  const slope = trended ? (12 * mean(first.map((value, row) => value * (row - middle)))) / (first.length ** 2 - 1) : 0;
  const [level, spread] = [mean(first) - slope * (middle + 1), deviation(first) || 1e-6];
  const unpack = (free: number[]): [Smoothing, State] => {
    let at = 2;
    const alpha = between(1e-4, 0.9999, free[0]);
    const beta = trended ? between(0, alpha, free[at++]) : 0;
    const start = {
      level: level + 0.5 * spread * free[1],
      slope: trended ? slope + 0.1 * spread * free[at++] : 0,
      indices,
    };
    const phi = form.trend === "damped" ? between(0.8, 0.98, free[at++]) : 1;
    const gamma = seasonal ? between(0, 1 - alpha, free[at++]) : 0;
    return [{ relative: form.relative, trend: form.trend, season: form.season, alpha, beta, gamma, phi }, start];
  };
  const start = [
    -0.5,
    0,
    ...(trended ? [-3, 0] : []),
    ...(form.trend === "damped" ? [1.5] : []),
    ...(seasonal ? [-1.5] : []),
  ];
  const { point } = nelderMead((free) => smooth(...unpack(free), values).misfit, start, {
    tolerance: 0.02,
    most: 30 * start.length,
  });
  const [smoothing, initial] = unpack(point);
  const { state, squares, misfit } = smooth(smoothing, initial, values);
  const aicc = misfit + 2 * parameters + (2 * parameters * (parameters + 1)) / Math.max(count - parameters - 1, 1);
  const sigma = Math.sqrt(squares / Math.max(count - parameters + 1, count / 3));
  return Number.isFinite(aicc + sigma + state.level) ? { smoothing, state, sigma, aicc } : null;
}

/** Every form that the history can bear, the best first. */
export function fitEts(history: History): EtsFit[] {
  const period = seasonOf(history);
  const whole = bridged(history.values, period).slice(-FITTED_ROWS);
  const values = history.values.slice(-FITTED_ROWS);
  const errors = history.positive ? [false, true] : [false];
  const fitsOf = (forms: Form[]): EtsFit[] =>
    forms.flatMap((form) => fitForm(form, values, whole, period) ?? []).sort((a, b) => a.aicc - b.aicc);
  const level = fitsOf(
    errors.flatMap((relative) =>
      (["none", "added", "multiplied"] as const)
        .filter((season) => season === "none" || (period > 1 && (season === "added" || relative)))
        .map((season): Form => ({ relative, trend: "none", season })),
    ),
  );
  // A trend seldom changes which errors and season fit best, so only the best two are tried with one.
  const trended = level
    .slice(0, 2)
    .flatMap(({ smoothing: { relative, season } }) =>
      (["damped", "straight"] as const).map((trend): Form => ({ relative, trend, season })),
    );
  return [...level, ...fitsOf(trended)].sort((a, b) => a.aicc - b.aicc);
}

export function etsPaths({ smoothing, state, sigma }: EtsFit): Paths {
  return (shocks) => {
    // A relative shock of -1 or beyond would turn the level over.
    const path = smoothing.relative ? shocks.map((shock) => Math.expm1(sigma * shock) / (sigma || 1)) : shocks.slice();
    smooth(smoothing, state, path, sigma);
    return path;
  };
}
