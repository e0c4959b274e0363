import { cholesky } from "../numeric/cholesky.ts";
import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf, withoutCells } from "../table/dataset.ts";

const COVARIANCE = Float64Array.of(4.4, 1.3, -2.8, 1.3, 3.2, 1.3, -2.8, 1.3, 3.5);

/** Which columns are observed, how often in 1,001 rows, and the mean as a multiple of the covariance. */
const PATTERNS: [observed: string, weight: number, shift: number[]][] = [
  ["100", 169, [1.4, 1.6, 0.9]],
  ["010", 153, [1.9, 1.1, 1.4]],
  ["110", 136, [1.9, 1.6, 0.2]],
  ["001", 119, [0.5, 1.9, 2.1]],
  ["101", 102, [0.5, 2.4, 0.9]],
  ["011", 85, [1.0, 1.9, 1.4]],
  ["111", 169, [1.0, 2.4, 0.2]],
  ["000", 68, [1.4, 1.1, 2.1]],
];

/** Xie, Xue and Wang's Gaussian mixture, whole and with its gaps. No column's gaps depend on its own value. */
export function patternMixtureWithTruth(rows: number, seed = 1): { data: Dataset; truth: Dataset } {
  const random = createRandom(seed);
  const lower = cholesky(COVARIANCE, 3);
  const urn = PATTERNS.flatMap((pattern) => range(pattern[1]).map(() => pattern));
  const drawn = range(rows).map(() => urn[random.integer(urn.length)]);
  const values = drawn.flatMap(([, , shift]) => {
    const noise = range(3).map(() => random.normal());
    return range(3).map((i) =>
      range(3).reduce((sum, j) => sum + COVARIANCE[3 * i + j] * shift[j] + lower[3 * i + j] * noise[j], 0),
    );
  });
  const truth = datasetOf("table", ["x1", "x2", "x3"], values);
  const hidden = drawn.flatMap(([observed]) => [...observed].map((flag) => Number(flag === "0")));
  return { data: withoutCells(truth, Uint8Array.from(hidden)), truth };
}

/** The mean of x3 is 2.42, but that of its observed cells is far above it. */
export function patternMixture(rows = 2000, seed = 1): Dataset {
  return patternMixtureWithTruth(rows, seed).data;
}
