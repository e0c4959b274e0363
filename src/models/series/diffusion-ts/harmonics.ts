/** The season layer: of each channel, only the strongest few harmonics pass (Yuan and Qiao 2024, eq. 4-6). */
import * as tf from "@tensorflow/tfjs";
import { affine, type Parameters } from "../../../tensor/index.ts";
import { untaped } from "../../../tensor/ops/untaped.ts";

/** Takes [..., rows]. `picked` is [..., bins], with 1 for each harmonic kept, from one cycle a window up. */
export type Harmonics = (x: tf.Tensor) => { wave: tf.Tensor; picked: tf.Tensor };

/** [rows, 2 x bins]: cosines, then sines, of `first`, `first` + 1, ... cycles a window. */
export function waveTable(rows: number, first: number, bins: number): tf.Tensor {
  const values = Float32Array.from({ length: rows * 2 * bins }, (_, at) => {
    const angle = (2 * Math.PI * Math.floor(at / (2 * bins)) * (first + (at % bins))) / rows;
    return at % (2 * bins) < bins ? Math.cos(angle) : Math.sin(angle);
  });
  return tf.tensor(values, [rows, 2 * bins]);
}

/** 1 at the `count` largest of the last axis; the first wins a tie. */
function strongest(power: tf.Tensor, count: number): tf.Tensor {
  const bins = power.shape[power.rank - 1];
  let picked: tf.Tensor | undefined;
  for (let round = 0; round < count; round++) {
    const left = picked ? power.sub(picked.mul(1e30)) : power;
    const best = tf.oneHot(left.argMax(-1), bins, 1, 0).toFloat();
    picked = picked ? picked.add(best) : best;
  }
  return picked as tf.Tensor;
}

/** As in the paper, the result is not divided by the number of rows. */
export function harmonics(store: Parameters, rows: number): Harmonics {
  const bins = Math.floor((rows - 1) / 2);
  const analysis = store.constant(() => waveTable(rows, 1, bins));
  const synthesis = store.constant(() => analysis.transpose().mul(2));
  const pairs = store.constant(() => tf.concat([tf.eye(bins), tf.eye(bins)]));
  return (x) => {
    const spectrum = affine(x, analysis);
    const picked = untaped(() => strongest(affine(spectrum.mul(spectrum), pairs), Math.floor(Math.log(bins))));
    return { wave: affine(spectrum.mul(tf.concat([picked, picked], -1)), synthesis), picked };
  };
}
