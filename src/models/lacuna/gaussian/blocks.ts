/** Wide files are modelled as independent blocks of related columns, so that cost grows linearly with their width. */
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Block } from "./types.ts";

const SAMPLED_ROWS = 1000;

/** Each block is the first column still free and those most correlated with it. `filled` holds z-scores. */
export function groupColumns(filled: Float64Array, width: number, largest: number): number[][] {
  const size = Math.ceil(width / Math.ceil(width / largest));
  const stride = width * Math.ceil(filled.length / width / SAMPLED_ROWS);
  const blocks: number[][] = [];
  let free = range(width);
  while (free.length > 0) {
    const [seed, ...others] = free;
    const affinity = new Float64Array(width);
    for (let at = 0; at < filled.length; at += stride) {
      for (const other of others) affinity[other] += filled[at + seed] * filled[at + other];
    }
    others.sort((a, b) => Math.abs(affinity[b]) - Math.abs(affinity[a]));
    blocks.push([seed, ...others.slice(0, size - 1)].sort((a, b) => a - b));
    free = others.slice(size - 1);
  }
  return blocks;
}

/** Rows `start` to `end` - 1 of a block's columns, less their means. */
export function centredRows(
  { values, features: all }: Pick<Dataset, "values" | "features">,
  { features, means }: Pick<Block, "features" | "means">,
  start: number,
  end: number,
): Float64Array {
  const centred = new Float64Array((end - start) * features.length);
  for (let row = start, at = 0; row < end; row++) {
    for (let column = 0; column < features.length; column++) {
      centred[at++] = values[row * all.length + features[column]] - means[column];
    }
  }
  return centred;
}
