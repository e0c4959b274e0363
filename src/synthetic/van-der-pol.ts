import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

const STEP = 0.1;

function slopeAt([x, y]: number[]): number[] {
  return [y, y * (1 - x * x) - x];
}

function rungeKutta(state: number[]): number[] {
  const slopes = [slopeAt(state)];
  for (const share of [0.5, 0.5, 1]) {
    slopes.push(slopeAt(state.map((value, axis) => value + share * STEP * slopes[slopes.length - 1][axis])));
  }
  const [a, b, c, d] = slopes;
  return state.map((value, axis) => value + (STEP * (a[axis] + 2 * b[axis] + 2 * c[axis] + d[axis])) / 6);
}

/** SFdiff's toy: the Van der Pol oscillator from (2, 0), every tenth of a unit of time. Nothing in it is random. */
export function vanDerPol(rows = 2000): Dataset {
  const states = [[2, 0]];
  for (const row of range(rows - 1)) states.push(rungeKutta(states[row]));
  return datasetOf("series", ["position", "speed"], states.flat());
}
