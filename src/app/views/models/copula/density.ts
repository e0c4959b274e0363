import { decode, SCORES } from "../../../../models/lacuna/copula/quantiles.ts";
import { range } from "../../../../numeric/summary.ts";

/** As a share of the middle half's width. Without smoothing, each piece between two quantiles would be a step. */
const SMOOTHING = 0.14;
const Z = range(401).map((at) => (at - 200) / 50);

export function bell(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** The density of decoded normal scores at each of the evenly spaced `places`. */
export function densityOf(quantiles: number[], places: number[]): number[] {
  // The Gaussian's own shape is known exactly.
  if (quantiles.every((quantile, at) => quantile === SCORES[at])) return places.map(bell);
  const middle = decode(quantiles, 0.674) - decode(quantiles, -0.674);
  const reach = Math.max(SMOOTHING * middle, 2 * (places[1] - places[0]));
  const decoded = Z.map((z) => decode(quantiles, z));
  const weights = Z.map((z) => (bell(z) * (Z[1] - Z[0])) / reach);
  return places.map((place) =>
    decoded.reduce((sum, value, at) => sum + weights[at] * bell((place - value) / reach), 0),
  );
}
