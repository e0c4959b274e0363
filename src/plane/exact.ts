/** The best denoiser there is for a finite cloud. Noised, the cloud is a mixture of one Gaussian for each point. */
import { type Cloud, REACH } from "./cloud.ts";
import type { Given, Mix } from "./process.ts";

/** No point has exactly a given x, so those within about this much stand for it. */
export const SLIT = 0.04;
const KNOWN: Mix = { signal: 1, noise: SLIT };
/** A point whose log weight is this far under the best adds nothing that a float can hold. */
const NEGLIGIBLE = 16;

/** A mean of the points, each weighed by how likely it is to have led here. */
export function exactDenoiser(cloud: Cloud): (points: Float32Array, mix: Mix, given: Given) => Float32Array {
  return (points, mix, given) => {
    const own = cloud.filter(({ colour }) => colour === (given.colour ?? colour));
    const [xs, ys] = [Float64Array.from(own, ({ x }) => x), Float64Array.from(own, ({ y }) => y)];
    const across = given.x ? KNOWN : mix;
    const [sharpX, sharpY] = [0.5 / across.noise ** 2, 0.5 / mix.noise ** 2];
    const costs = new Float64Array(own.length);
    const estimates = new Float32Array(points.length);
    for (let at = 0; at < points.length; at += 2) {
      let least = Infinity;
      for (let i = 0; i < costs.length; i++) {
        const dx = points[at] - across.signal * xs[i];
        const dy = points[at + 1] - mix.signal * ys[i];
        costs[i] = sharpX * dx * dx + sharpY * dy * dy;
        if (costs[i] < least) least = costs[i];
      }
      let [total, x, y] = [0, 0, 0];
      for (let i = 0; i < costs.length; i++) {
        if (costs[i] - least > NEGLIGIBLE) continue;
        const weight = Math.exp(least - costs[i]);
        total += weight;
        x += weight * xs[i];
        y += weight * ys[i];
      }
      estimates[at] = given.x ? points[at] : x / total;
      estimates[at + 1] = y / total;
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
