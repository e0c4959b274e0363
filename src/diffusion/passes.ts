import * as tf from "@tensorflow/tfjs";

/** The values in a pass: as many as use a processor's cache well, or as give a graphics device's threads enough to do. */
function passValues(): number {
  return tf.getBackend() === "webgpu" ? 2 ** 20 : 2 ** 17;
}

/** Windows or rows in a pass. */
export function examplesPerPass(valuesPerDraw: number, draws: number): number {
  return Math.max(1, Math.floor(passValues() / (valuesPerDraw * draws)));
}

/**
 * Draws [windows, draws, ...] through `draw`. One window's draws are cut into several passes when a single pass would
 * take too much memory; `valuesPerDraw` is the size of the network's widest activation for one of them.
 */
export async function* drawInPasses(
  valuesPerDraw: number,
  draws: number,
  draw: (count: number) => AsyncGenerator<number, Float32Array>,
): AsyncGenerator<number, Float32Array> {
  const most = Math.max(1, Math.floor((2 * passValues()) / valuesPerDraw));
  let all = new Float32Array();
  for (let first = 0; first < draws; first += most) {
    const count = Math.min(most, draws - first);
    const pass = draw(count);
    try {
      let next = await pass.next();
      for (; !next.done; next = await pass.next()) yield (first + count * next.value) / draws;
      const size = next.value.length / count;
      if (first === 0) all = new Float32Array(size * draws);
      all.set(next.value, first * size);
    } finally {
      await pass.return(all);
    }
  }
  return all;
}
