/** What a tree tries to separate. Every split maximises the variance of these values between its two children. */
import type { Random } from "../random.ts";
import { median } from "../summary.ts";

export interface Response {
  width: number;
  /** [rows, width] */
  values: Float64Array;
  /** Rewrites the values of a node's rows before it is split. */
  refresh?(members: Int32Array, start: number, end: number): void;
}

export function numberResponse(y: Float64Array): Response {
  return { width: 1, values: y };
}

/** One indicator per category, whose variance is the Gini impurity. */
export function categoryResponse(y: Float64Array, categories: number): Response {
  const values = new Float64Array(y.length * categories);
  y.forEach((category, row) => {
    if (category >= 0) values[row * categories + category] = 1;
  });
  return { width: categories, values };
}

/** Cosines and sines of `y` at frequencies [count, y.width]; the variance between children is then an MMD. */
export function fourierResponse(y: Response, count: number, nextFrequencies: () => ArrayLike<number>): Response {
  const values = new Float64Array((y.values.length / y.width) * 2 * count);
  const scale = 1 / Math.sqrt(count);
  const refresh = (members: Int32Array, start: number, end: number): void => {
    const frequencies = nextFrequencies();
    for (let i = start; i < end; i++) {
      const row = members[i];
      for (let f = 0; f < count; f++) {
        let angle = 0;
        for (let k = 0; k < y.width; k++) angle += frequencies[f * y.width + k] * y.values[row * y.width + k];
        values[2 * (row * count + f)] = scale * Math.cos(angle);
        values[2 * (row * count + f) + 1] = scale * Math.sin(angle);
      }
    }
  };
  return { width: 2 * count, values, refresh };
}

/** The response of a distributional forest (Ćevid et al. 2022), with new frequencies at each node. */
export function mmdResponse(y: Response, rows: Int32Array, count: number, random: Random): Response {
  const distances = Array.from({ length: 400 }, () => {
    const [a, b] = [rows[random.integer(rows.length)], rows[random.integer(rows.length)]];
    let squares = 0;
    for (let k = 0; k < y.width; k++) squares += (y.values[a * y.width + k] - y.values[b * y.width + k]) ** 2;
    return Math.sqrt(Math.sqrt(squares) / 2);
  });
  // The median is 0 when most values tie.
  const bandwidth = median(distances) || 1;
  const frequencies = new Float64Array(count * y.width);
  return fourierResponse(y, count, () => {
    for (let i = 0; i < frequencies.length; i++) frequencies[i] = random.normal() / bandwidth;
    return frequencies;
  });
}

/** Writes the sums of the node's response into `sums`. */
export function sumResponse(y: Response, members: Int32Array, start: number, end: number, sums: Float64Array): void {
  sums.fill(0);
  for (let i = start; i < end; i++) {
    for (let k = 0; k < y.width; k++) sums[k] += y.values[members[i] * y.width + k];
  }
}

/** (nL nR / n) times the squared distance between the children's means, from the left child's and the node's sums. */
export function splitScore(left: Float64Array, leftCount: number, total: Float64Array, count: number): number {
  const share = leftCount / count;
  let squares = 0;
  for (let k = 0; k < total.length; k++) {
    const excess = left[k] - share * total[k];
    squares += excess * excess;
  }
  return squares / (share * (count - leftCount));
}

/** `categories` is 0 for a column of numbers. */
export function columnResponse(values: Float64Array, categories: number): Response {
  return categories > 0 ? categoryResponse(values, categories) : numberResponse(values);
}
