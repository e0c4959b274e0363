/** Donors under a bootstrap of the training rows, so that a completed table carries the doubt of the fit. */
import type { Random } from "../random.ts";
import { drawDonor, type Predictors, type Tree } from "./tree.ts";

const MOST_TRIES = 8;

/** A random half of the rows, which varies as much as a bootstrap does. */
export function halfOf(rows: number, random: Random): Uint8Array {
  return Uint8Array.from({ length: rows }, () => random.integer(2));
}

/** A donor from that half. Where the first two tries agree, the forest is sure of its answer, and it stands. */
export function drawResampledDonor(
  forest: Tree[],
  x: Predictors,
  row: number,
  half: Uint8Array,
  random: Random,
): number {
  const first = drawDonor(forest, x, row, random);
  for (let tries = 1, donor = first; tries < MOST_TRIES; tries++) {
    if (half[donor]) return donor;
    donor = drawDonor(forest, x, row, random);
    if (tries === 1 && donor === first && forest.length > 1) break;
  }
  return first;
}
