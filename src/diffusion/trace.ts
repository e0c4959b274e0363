/** The forward process as frames to be shown. */
import { normals, type Random } from "../numeric/random.ts";
import { alphaBars } from "./schedule.ts";

/** x_t for one given draw of noise. */
export function noisedWith(clean: ArrayLike<number>, noise: Float32Array, alphaBar: number): Float32Array {
  return noise.map((z, cell) => Math.sqrt(alphaBar) * clean[cell] + Math.sqrt(1 - alphaBar) * z);
}

/**
 * x_t for t = 0..T. One noise draw serves every step, so each frame has the right law and the picture dissolves
 * smoothly. Cells for which `noised` is false stay clean, as in models that diffuse only the gaps. `noise` is the
 * draw, for models whose noise is not white.
 */
export function forwardFrames(
  clean: ArrayLike<number>,
  betas: readonly number[],
  random: Random,
  noised: (cell: number) => boolean = () => true,
  noise: Float32Array = normals(clean.length, random),
): Float32Array[] {
  return alphaBars(betas).map((bar) =>
    noisedWith(clean, noise, bar).map((value, cell) => (noised(cell) ? value : clean[cell])),
  );
}
