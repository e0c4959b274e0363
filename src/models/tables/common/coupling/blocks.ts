/** Affine coupling (Dinh et al. 2017): invertible maps of rows, built from networks that need not be. */
import * as tf from "@tensorflow/tfjs";
import { affine, type Layer, type Parameters } from "../../../../tensor/index.ts";

/** Scales and shifts one half of a row by functions of the other half. */
export interface Coupling {
  logScale: Layer;
  shift: Layer;
}

export interface Passage {
  rows: tf.Tensor;
  /** Of each coupling met. Together a row's entries sum to the log-determinant of the forward map, whichever way it ran. */
  logScales: tf.Tensor[];
}

export interface Invertible {
  forward(rows: tf.Tensor): Passage;
  inverse(rows: tf.Tensor): Passage;
}

/**
 * Two couplings. The first moves the first half of the columns in `order`, rounded down; the second moves the rest, by
 * the new first half. Columns keep their places.
 */
export function couplingBlock(
  store: Parameters,
  order: number[],
  create: (side: number, inputs: number, outputs: number) => Coupling,
): Invertible {
  const cut = order.length >> 1;
  const halves = [order.slice(0, cut), order.slice(cut)];
  const couplings = halves.map((half, side) => create(side, order.length - half.length, half.length));
  // Products with these pick a half and put it back, in fewer kernels than gathering would take.
  const spread = halves.map((half) =>
    store.constant(() => tf.tensor(half.map((column) => order.map((_, at) => Number(at === column))))),
  );
  const pick = spread.map((matrix) => store.constant(() => matrix.transpose()));
  const pass = (rows: tf.Tensor, inverse: boolean): Passage => {
    const parts = pick.map((matrix) => affine(rows, matrix));
    const logScales = (inverse ? [1, 0] : [0, 1]).map((side) => {
      const logScale = couplings[side].logScale(parts[1 - side]);
      const shift = couplings[side].shift(parts[1 - side]);
      parts[side] = inverse
        ? parts[side].sub(shift).mul(logScale.neg().exp())
        : parts[side].mul(logScale.exp()).add(shift);
      return logScale;
    });
    return { rows: affine(parts[0], spread[0], { addend: affine(parts[1], spread[1]) }), logScales };
  };
  return { forward: (rows) => pass(rows, false), inverse: (rows) => pass(rows, true) };
}

export function inSequence(maps: Invertible[]): Invertible {
  const through = (ordered: Invertible[], way: keyof Invertible, rows: tf.Tensor): Passage =>
    ordered.reduce<Passage>(
      (before, map) => {
        const after = map[way](before.rows);
        return { rows: after.rows, logScales: [...before.logScales, ...after.logScales] };
      },
      { rows, logScales: [] },
    );
  return {
    forward: (rows) => through(maps, "forward", rows),
    inverse: (rows) => through(maps.toReversed(), "inverse", rows),
  };
}
