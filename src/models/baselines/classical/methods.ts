/** Theta, the airline model and the seasonal naive, each with simulated paths. */
import { nelderMead } from "../../../numeric/nelder-mead.ts";
import { deviation, mean } from "../../../numeric/summary.ts";
import { smooth } from "./ets.ts";
import { between, bridged, type History, type Paths } from "./history.ts";
import { indicesOf, isSeasonal, seasonOf } from "./seasons.ts";

/** Simple smoothing with half the long-run drift, of the seasonally adjusted values (Hyndman and Billah 2003). */
export function theta(history: History, seasonal?: boolean): Paths {
  const { positive } = history;
  const whole = bridged(history.values, seasonOf(history));
  const period = (seasonal ?? isSeasonal(whole, seasonOf(history))) ? seasonOf(history) : 1;
  const indices = period > 1 ? indicesOf(whole, period, positive) : [Number(positive)];
  const values = history.values.map((value, row) =>
    positive ? value / indices[row % period] : value - indices[row % period],
  );
  const rows = values.map((value, row) => (Number.isNaN(value) ? value : row));
  const [middle, spread] = [mean(rows), deviation(values)];
  const slope = mean(values.map((value, row) => value * (row - middle))) / deviation(rows) ** 2 || 0;
  const run = ([free, shift]: number[]): ReturnType<typeof smooth> & { alpha: number } => {
    const alpha = between(1e-4, 0.9999, free);
    const smoothing = { relative: false, trend: "none", season: "none", alpha, beta: 0, gamma: 0, phi: 1 } as const;
    return { alpha, ...smooth(smoothing, { level: values[0] + 0.2 * spread * shift, slope: 0, indices: [0] }, values) };
  };
  const { alpha, state, squares, count } = run(nelderMead((free) => run(free).misfit, [0, 0]).point);
  const sigma = Math.sqrt(squares / Math.max(count - 2, 1));
  const lead = (1 - (1 - alpha) ** values.length) / alpha;
  return (shocks) => {
    let level = state.level;
    return shocks.map((shock, step) => {
      const value = level + (slope / 2) * (step + lead) + sigma * shock;
      level += alpha * sigma * shock;
      const index = indices[(values.length + step) % period];
      return positive ? value * index : value + index;
    });
  };
}

function onLogs({ values, positive }: History, pathsOf: (values: Float64Array) => Paths): Paths {
  if (!positive) return pathsOf(values);
  const paths = pathsOf(values.map(Math.log));
  // Far ahead, a trend and its noise on logarithms would pass all sense.
  const most = Math.log(20 * values.reduce((largest, value) => Math.max(largest, value || 0), 0));
  return (shocks) => paths(shocks).map((log) => Math.exp(Math.min(log, most)));
}

/** Box and Jenkins' ARIMA(0,1,1)(0,1,1), or without a season ARIMA(0,1,1) with drift, by conditional least squares. */
export function airline(history: History, seasonal: boolean): Paths {
  const period = seasonal ? seasonOf(history) : 1;
  return onLogs(history, (given) => {
    const whole = bridged(given, period);
    const length = whole.length;
    const first = period > 1 ? period + 1 : 1;
    const steps = whole.slice(1).map((value, row) => value - whole[row]);
    const measured = mean(steps) || 0;
    // A drift that chance could give is mostly dropped.
    const drift = period > 1 ? 0 : measured ** 3 / (measured ** 2 + deviation(steps) ** 2 / steps.length / 2) || 0;
    const expected = (values: Float64Array, errors: Float64Array, row: number, own: number, yearly: number): number =>
      values[row - 1] -
      own * errors[row - 1] +
      (period > 1
        ? values[row - period] - values[row - first] - yearly * (errors[row - period] - own * errors[row - first])
        : drift);
    const errors = new Float64Array(length);
    const weightsOf = (free: number[]): [number, number] => [
      between(-0.3, 0.98, free[0]),
      between(0, 0.95, free[1] ?? 0),
    ];
    const misfit = (free: number[]): number => {
      const [own, yearly] = weightsOf(free);
      let squares = 1e-20;
      for (let row = first; row < length; row++) {
        errors[row] = whole[row] - expected(whole, errors, row, own, yearly);
        squares += errors[row] ** 2;
      }
      // A short series is held near the usual weights.
      return (length - first) * Math.log(squares) + 0.3 * free.reduce((sum, each) => sum + (each - 0.4) ** 2, 0);
    };
    const { point } = nelderMead(misfit, period > 1 ? [0.4, 0.4] : [0.4], { tolerance: 0.01 });
    misfit(point);
    const [own, yearly] = weightsOf(point);
    const sigma =
      Math.sqrt(mean(errors.slice(Math.max(first, length - 10 * first - 20)).map((error) => error * error))) || 0;
    return (shocks) => {
      const [values, shaken] = [whole, errors].map((past) => {
        const longer = new Float64Array(first + shocks.length);
        longer.set(past.subarray(-first));
        return longer;
      });
      shocks.forEach((shock, step) => {
        shaken[first + step] = sigma * shock;
        values[first + step] = expected(values, shaken, first + step, own, yearly) + sigma * shock;
      });
      return values.slice(first);
    };
  });
}

/** The last season again, with the changes that past seasons showed. Without a season, the last value. */
export function repeated(history: History, period: number): Paths {
  return onLogs(history, (given) => {
    const whole = bridged(given, period);
    const changes = whole.slice(period).map((value, row) => value - whole[row]);
    const sigma =
      Math.sqrt(mean(changes.slice(-10 * period - 20).map((change) => change * change))) || deviation(whole);
    return (shocks) => {
      const path = new Float64Array(shocks.length);
      for (let step = 0; step < path.length; step++)
        path[step] = (step < period ? whole[whole.length - period + step] : path[step - period]) + sigma * shocks[step];
      return path;
    };
  });
}

/** Paths under the same shocks, averaged. That averages their quantiles, which is sharper than a mixture. */
export function averaged(all: Paths[], weights = all.map(() => 1)): Paths {
  const total = weights.reduce((a, b) => a + b);
  return (shocks) => {
    const sum = new Float64Array(shocks.length);
    all.forEach((paths, at) => {
      for (const [step, value] of paths(shocks).entries()) sum[step] += (weights[at] * value) / total;
    });
    return sum;
  };
}
