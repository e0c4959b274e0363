import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { seriesSet } from "./series-set.ts";

const STEPS_PER_UNIT = 50;

/** The radius of a flame, dx/dt = x^2 - x^power, at each of the ascending `times`. */
export function flameRadii(start: number, power: number, times: number[]): number[] {
  const slope = (x: number): number => x * x - x ** power;
  let [radius, taken] = [start, 0];
  return times.map((time) => {
    for (; taken < Math.round(time * STEPS_PER_UNIT); taken++) {
      radius += slope(radius + slope(radius) / (2 * STEPS_PER_UNIT)) / STEPS_PER_UNIT;
    }
    return radius;
  });
}

/** The FLAME set of LS4 (Zhou et al. 2023): flames that smoulder, then ignite at once. */
export function flame(count = 200, seed = 1): Dataset {
  const times = range(64).map((at) => 2 * at);
  return seriesSet(["radius"], count, seed, (random) => ({
    times,
    rows: flameRadii(0.01 + 0.09 * random.uniform(), 3 + random.integer(8), times).map((radius) => [radius]),
  }));
}
