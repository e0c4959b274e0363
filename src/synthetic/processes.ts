/** The sets of "Modeling Temporal Data as Continuous Functions with Process Diffusion". Each is `count` short series. */
import { cholesky, dot } from "../numeric/cholesky.ts";
import type { Random } from "../numeric/random.ts";
import { clamp, range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { type ShortSeries, seriesSet } from "./series-set.ts";

type Step = (state: number[], time: number, stride: number) => number[];

const rounded = (time: number): number => Number(time.toFixed(6));

function evenTimes(points: number, end: number): number[] {
  return range(points).map((at) => rounded((end * at) / (points - 1)));
}

function unevenTimes(points: number, end: number, random: Random): number[] {
  return range(points)
    .map(() => rounded(end * random.uniform()))
    .sort((a, b) => a - b);
}

/** Follows `state` from time 0, in strides of at most `longest`. */
function follow(times: number[], state: number[], longest: number, step: Step): ShortSeries {
  let latest = state;
  const rows = times.map((time, at) => {
    const from = times[at - 1] ?? 0;
    const strides = Math.ceil((time - from) / longest);
    const stride = (time - from) / strides;
    for (let taken = 0; taken < strides; taken++) latest = step(latest, from + taken * stride, stride);
    return latest;
  });
  return { times, rows };
}

/** The midpoint rule. */
function flow(slope: (state: number[]) => number[]): Step {
  const along = (state: number[], rates: number[], stride: number): number[] =>
    state.map((value, at) => value + stride * rates[at]);
  return (state, _, stride) => along(state, slope(along(state, slope(state), stride / 2)), stride);
}

/** Cox-Ingersoll-Ross: rough, positive, and drawn back to 1.2. */
export function cir(count = 100, seed = 1): Dataset {
  return seriesSet(["x"], count, seed, (random) =>
    follow(range(64), [Math.abs(random.normal())], 0.1, ([x], _, stride) => [
      Math.abs(x + (1.2 - x) * stride + 0.2 * Math.sqrt(x * stride) * random.normal()),
    ]),
  );
}

export function ornsteinUhlenbeck(count = 100, seed = 1): Dataset {
  return seriesSet(["x"], count, seed, (random) =>
    follow(range(64), [random.normal()], 0.1, ([x], time, stride) => [
      x + (0.02 * time - 0.1 * x) * stride + 0.4 * Math.sqrt(stride) * random.normal(),
    ]),
  );
}

export function lorenz(count = 60, seed = 1): Dataset {
  const step = flow(([x, y, z]) => [10 * (y - x), 28 * x - y - x * z, x * y - 2.667 * z]);
  return seriesSet(["x", "y", "z"], count, seed, (random) =>
    follow(
      evenTimes(100, 2),
      range(3).map(() => 10 * random.normal()),
      0.002,
      step,
    ),
  );
}

/** With `uneven`, each series is seen at its own random times. */
export function predatorPrey(count = 100, seed = 1, uneven = false): Dataset {
  const step = flow(([prey, predators]) => [(2 / 3) * prey * (1 - predators), predators * (prey - 1)]);
  return seriesSet(["prey", "predators"], count, seed, (random) =>
    follow(uneven ? unevenTimes(64, 10, random) : evenTimes(64, 10), [random.uniform(), random.uniform()], 0.01, step),
  );
}

export function sineSums(count = 60, seed = 1): Dataset {
  return seriesSet(["x"], count, seed, (random) => {
    const waves = range(5).map(() => [random.uniform(), 3 + random.uniform(), 0.5 * random.uniform()]);
    const times = evenTimes(100, 10);
    const sumAt = (time: number): number =>
      waves.reduce((sum, [height, rate, phase]) => sum + height * Math.sin(rate * time + phase), 0);
    return { times, rows: times.map((time) => [sumAt(time)]) };
  });
}

/** A spiral into the origin. */
export function sink(count = 100, seed = 1): Dataset {
  const step = flow(([x, y]) => [-4 * x - 3 * y, 10 * x + 2 * y]);
  return seriesSet(["x", "y"], count, seed, (random) =>
    follow(evenTimes(64, 3), [random.uniform(), random.uniform()], 0.005, step),
  );
}

/** The neural process's set: smooth random curves, each seen at about ten random times. */
export function irregularCurves(count = 400, seed = 1): Dataset {
  return seriesSet(["x"], count, seed, (random) => {
    let arrivals = -1;
    for (let chance = 1; chance > Math.exp(-10); chance *= random.uniform()) arrivals++;
    const points = clamp(arrivals, 5, 50);
    const times = unevenTimes(points, 1, random);
    const width = 0.01 + 0.04 * random.uniform();
    const kernel = times.flatMap((a, i) =>
      times.map((b, j) => Math.exp(-((a - b) ** 2) / width) + (i === j ? 1e-6 : 0)),
    );
    const lower = cholesky(Float64Array.from(kernel), points);
    const white = Float64Array.from(times, () => random.normal());
    return { times, rows: times.map((_, at) => [dot(lower, at * points, white, 0, points)]) };
  });
}
