/** The Fourier Bias Projection: a learned linear map from the pictures of a series' trend and remainder back to a series. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { affine, dropout, mix, type Parameters, uniformStart } from "../../../tensor/index.ts";
import { untaped } from "../../../tensor/ops/untaped.ts";
import type { Pass } from "../../common/conditional/network.ts";
import { type Basis, pictureOf, splitTrend, TIE_BREAK } from "./bases.ts";

const BRANCHES = ["trend", "remainder"] as const;

/** What the projections of all blocks share. Series are [count, rows]. */
export interface Expansion {
  rows: number;
  cells: number;
  /** Per branch: where the picture is linear in the series, its matrix [rows, cells]; else a function that makes it. */
  branches: (tf.Tensor | ((series: tf.Tensor) => tf.Tensor))[];
}

type Tabulate = (linear: (series: number[]) => number[]) => tf.Tensor;

/** `squeeze` of bases.ts, for many series. The choice of bin carries no gradient. */
function squeezer(store: Parameters, basis: Basis, tabulate: Tabulate): (series: tf.Tensor) => tf.Tensor {
  const { bins, frames, span } = basis;
  const signs = range(bins * frames).map((cell) => (-1) ** Math.floor(cell / frames));
  const [now, next] = [0, 1].map((shift) =>
    [0, 1].map((part) => tabulate((series) => basis.transform(series, shift)[part].map((z, cell) => z * signs[cell]))),
  );
  const expansions = [basis.ofReal, basis.ofImaginary].map((weights) => store.constant(() => tf.tensor(weights)));
  const allBins = store.constant(() => tf.range(0, bins).reshape([bins, 1]));
  return (series) => {
    const [real, imaginary] = now.map((matrix) => affine(series, matrix));
    // [count, from bin, to bin, frames]
    const moves = untaped(() => {
      const [nextReal, nextImaginary] = next.map((matrix) => affine(series, matrix));
      const across = nextImaginary.mul(real).sub(nextReal.mul(imaginary)).add(TIE_BREAK);
      const step = tf.atan2(across, nextReal.mul(real).add(nextImaginary.mul(imaginary)));
      const target = step
        .mul(span / (2 * Math.PI))
        .round()
        .clipByValue(0, bins - 1);
      return target.reshape([-1, bins, 1, frames]).equal(allBins).toFloat();
    });
    const [ofReal, ofImaginary] = [real, imaginary].map((part, at) =>
      moves
        .mul(part.reshape([-1, bins, 1, frames]))
        .sum(1)
        .reshape(part.shape)
        .mul(expansions[at]),
    );
    return ofReal.add(ofImaginary);
  };
}

export function createExpansion(store: Parameters, basis: Basis, rows: number, trendWindow: number): Expansion {
  const impulses = range(rows).map((at) =>
    splitTrend(
      range(rows).map((row) => +(row === at)),
      trendWindow,
    ),
  );
  const branches = BRANCHES.map((branch) => {
    const tabulate: Tabulate = (linear) =>
      store.constant(() => tf.tensor(impulses.map((parts) => linear(parts[branch]))));
    return basis.squeezed ? squeezer(store, basis, tabulate) : tabulate((series) => pictureOf(basis, series));
  });
  return { rows, cells: basis.bins * basis.frames, branches };
}

/** Maps [count, rows] to the same. A linear one shows its folded matrix, [rows in, rows out]. */
export function createProjection(
  store: Parameters,
  name: string,
  { rows, cells, branches }: Expansion,
  rate: number,
): (series: tf.Tensor, pass?: Pass) => tf.Tensor {
  // Many weights move each output at once, so they are stored enlarged, which lowers their learning rate.
  const gain = 1 / Math.sqrt(cells);
  const weights = BRANCHES.map((branch) => store.add(`${name}.${branch}.weight`, [cells, rows], uniformStart(1)));
  const biases = BRANCHES.map((branch) => store.add(`${name}.${branch}.bias`, [rows], uniformStart(gain)));
  return (series, { random, watch } = {}) => {
    const bias = biases[0].add(biases[1]);
    const [trend, remainder] = branches.map((branch, at) => {
      if (typeof branch === "function") return affine(dropout(branch(series), rate, random), weights[at]);
      // Folding the picture into the weights spares making it; dropout then strikes the same cells in every series.
      return affine(random && rate > 0 ? branch.mul(dropout(tf.ones([cells]), rate, random)) : branch, weights[at]);
    });
    const sum = mix(gain, trend, gain, remainder);
    if (typeof branches[0] === "function") return sum.add(bias);
    watch?.(`${name}.folded`, sum);
    return affine(series, sum, { bias });
  };
}
