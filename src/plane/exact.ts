/** The best denoiser there is for a finite cloud. Noised, the cloud is a mixture of one Gaussian for each point. */
import { type Cloud, REACH } from "./cloud.ts";
import type { Given, Mix } from "./process.ts";

/** No point has exactly a given x, so those within about this much stand for it. */
export const SLIT = 0.04;
const KNOWN: Mix = { signal: 1, noise: SLIT };
/** A point whose log weight is this far under the best adds nothing that a float can hold. */
const NEGLIGIBLE = 16;

const FINENESS = 256;
/** exp(-cost), to be read between its entries. That is good to six digits, and several times faster. */
const WEIGHTS = Float64Array.from({ length: NEGLIGIBLE * FINENESS + 2 }, (_, at) => Math.exp(-at / FINENESS));

/** Writes half the squared distance from (x, y) to each centre, and returns the least. */
function measure(costs: Float64Array, centres: Float64Array, x: number, y: number): number {
  let least = Infinity;
  for (let at = 0; at < costs.length; at++) {
    const dx = x - centres[2 * at];
    const dy = y - centres[2 * at + 1];
    const cost = 0.5 * (dx * dx + dy * dy);
    costs[at] = cost;
    if (cost < least) least = cost;
  }
  return least;
}

function weighedMean(data: Float64Array, costs: Float64Array, least: number): [x: number, y: number] {
  let total = 0;
  let x = 0;
  let y = 0;
  for (let at = 0; at < costs.length; at++) {
    const place = (costs[at] - least) * FINENESS;
    if (place > NEGLIGIBLE * FINENESS) continue;
    const entry = place | 0;
    const weight = WEIGHTS[entry] + (place - entry) * (WEIGHTS[entry + 1] - WEIGHTS[entry]);
    total += weight;
    x += weight * data[2 * at];
    y += weight * data[2 * at + 1];
  }
  return [x / total, y / total];
}

/** A mean of the points, each weighed by how likely it is to have led here. */
export function exactDenoiser(cloud: Cloud): (points: Float32Array, mix: Mix, given: Given) => Float32Array {
  return (points, mix, given) => {
    const data = Float64Array.from(
      cloud.flatMap(({ x, y, colour }) => (colour === (given.colour ?? colour) ? [x, y] : [])),
    );
    const mixes = [given.x ? KNOWN : mix, mix];
    // Distances are in deviations of the noise.
    const centres = data.map((value, at) => (value * mixes[at % 2].signal) / mixes[at % 2].noise);
    const costs = new Float64Array(data.length / 2);
    const estimates = new Float32Array(points.length);
    for (let at = 0; at < points.length; at += 2) {
      const least = measure(costs, centres, points[at] / mixes[0].noise, points[at + 1] / mix.noise);
      estimates.set(weighedMean(data, costs, least), at);
      if (given.x) estimates[at] = points[at];
    }
    return estimates;
  };
}

/** The noised cloud's density, up to a factor, at the centres of a square grid over the plane. Row 0 is the top. */
export function densityOn(side: number, cloud: Cloud, mix: Mix, knownX: boolean): Float32Array {
  const cell = (2 * REACH) / side;
  const density = new Float32Array(side * side);
  // A Gaussian is a product of one curve along each axis, and is nothing beyond four deviations.
  const curve = (value: number, { signal, noise }: Mix, heights: Float32Array): [from: number, to: number] => {
    const [centre, spread] = [(signal * value + REACH) / cell - 0.5, Math.max(noise / cell, 0.8)];
    const [from, to] = [Math.max(Math.ceil(centre - 4 * spread), 0), Math.min(Math.ceil(centre + 4 * spread), side)];
    for (let at = from; at < to; at++) heights[at] = Math.exp(-0.5 * ((at - centre) / spread) ** 2);
    return [from, to];
  };
  const [across, down] = [new Float32Array(side), new Float32Array(side)];
  for (const { x, y } of cloud) {
    const [left, right] = curve(x, knownX ? KNOWN : mix, across);
    const [top, bottom] = curve(-y, mix, down);
    for (let row = top; row < bottom; row++)
      for (let column = left; column < right; column++) density[row * side + column] += down[row] * across[column];
  }
  return density;
}
