/** What a forest is told about a gap: the anchor's answer, the rest of its row and, in a series, its neighbourhood. */
import type { Dataset } from "../../../../table/dataset.ts";
import type { Anchor } from "../../gaussian/anchor.ts";

/** A gap's inputs, and the centres and scales that a forest may measure its value from. */
export interface Surroundings {
  inputs: number[];
  mean: number;
  spread: number;
  /** The straight line across the gap. */
  line: number;
}

const DAY = 86_400_000;
/** How fast a step's weight fades with distance, for a near and a far view of how rough the series is. */
const FADES = [0.6, 0.93];
const SERIES_RELATED = 8;

/** For each cell, the nearest row at or before it (`step` 1) or after it (-1) with a value, or -1. */
function nearestRows({ values, features, groups }: Dataset, step: 1 | -1): Int32Array {
  const width = features.length;
  const rows = new Int32Array(values.length);
  for (const { start, end } of groups) {
    const first = step > 0 ? start : end - 1;
    for (let row = first; row >= start && row < end; row += step) {
      for (let cell = row * width; cell < (row + 1) * width; cell++) {
        rows[cell] = !Number.isNaN(values[cell]) ? row : row === first ? -1 : rows[cell - step * width];
      }
    }
  }
  return rows;
}

/** The mean size of the observed steps around each cell. */
function roughness({ values, features, groups }: Dataset, fade: number): Float64Array {
  const width = features.length;
  const [sums, weights] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (const { start, end } of groups) {
    for (let feature = 0; feature < width; feature++) {
      for (const step of [1, -1]) {
        let sum = 0;
        let weight = 0;
        for (let row = step > 0 ? start + 1 : end - 2; row >= start && row < end; row += step) {
          const cell = row * width + feature;
          const size = Math.abs(values[cell] - values[cell - step * width]);
          sum = fade * sum + (size || 0);
          weight = fade * weight + Number(size >= 0);
          sums[cell] += sum;
          weights[cell] += weight;
        }
      }
    }
  }
  return sums.map((sum, cell) => sum / weights[cell] || 0);
}

/** The first inputs are the related columns, in order; `data` has the gaps, and a category's gap reads as -1. */
export function surroundingsOf(data: Dataset, anchor: Anchor, related: number[][]): (cell: number) => Surroundings {
  const { values, features, time } = data;
  const width = features.length;
  const filled = (cell: number): number => {
    if (features[cell % width].kind !== "category") return anchor.mean[cell] || 0;
    return Number.isNaN(values[cell]) ? -1 : values[cell];
  };
  const ofRow = (cell: number): Surroundings => {
    const [mean, spread, first] = [anchor.mean[cell], anchor.spread[cell] || 1, cell - (cell % width)];
    // Hiding a table's column refills only its own block of the Gaussian, so other blocks' gaps may stay unfilled.
    const inputs = related[cell % width].map((other) => filled(first + other));
    // Forests try inputs at random, so repeating the best one gets it tried more often.
    inputs.push(spread, mean);
    for (let copy = 0; copy < related[cell % width].length / 6; copy++) inputs.push(mean);
    return { inputs, mean, spread, line: mean };
  };
  if (data.kind === "table") return ofRow;

  const [before, after] = [nearestRows(data, 1), nearestRows(data, -1)];
  const rough = FADES.map((fade) => roughness(data, fade));
  const nearest = related.map((others) => others.slice(0, SERIES_RELATED));
  const calendar = time && time.step.unit !== "counter" ? time.stamps : null;
  return (cell) => {
    const own = ofRow(cell);
    const [row, feature] = [Math.floor(cell / width), cell % width];
    const [from, to] = [before[cell] < 0 ? after[cell] : before[cell], after[cell] < 0 ? before[cell] : after[cell]];
    const [last, next] = [from, to].map((at) => (at < 0 ? own.mean : values[at * width + feature]));
    const line = from === to ? last : last + ((next - last) * (row - from)) / (to - from);
    const [back, ahead] = [Math.abs(row - from), Math.abs(to - row)];
    const { inputs, mean, spread } = own;
    inputs.push(last, next, back <= ahead ? last : next, line, Math.abs(next - last));
    inputs.push(Math.min(back, ahead), back / (back + ahead || 1), time?.stamps[row] ?? row);
    inputs.push((last - mean) / spread, (next - mean) / spread, (line - mean) / spread);
    for (const sizes of rough) {
      inputs.push(
        sizes[cell],
        sizes[cell],
        nearest[feature].reduce((sum, other) => sum + sizes[cell - feature + other], 0),
      );
    }
    if (calendar)
      inputs.push(calendar[row] % DAY, (calendar[row] + DAY / 2) % DAY, (calendar[row] + 3 * DAY) % (7 * DAY));
    return { inputs, mean, spread, line };
  };
}
