import { LacunaError } from "../errors.ts";
import type { Random } from "../numeric/random.ts";
import { clamp } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { hideBlackouts, hideBlocks, hideTails } from "./blocks.ts";
import { hideByValue } from "./by-value.ts";
import { Canvas } from "./canvas.ts";
import { hideLikeGaps, mostOfColumn } from "./like-gaps.ts";
import type { MaskSpec } from "./spec.ts";

/**
 * Marks with 1 about `spec.share` of the observed cells, and never all of a column.
 * Except for mar and mnar, the result depends on which cells are observed and not on their values.
 */
export function hideCells(data: Dataset, spec: MaskSpec, random: Random): Uint8Array {
  const { kind, share, length } = spec;
  if (!(share >= 0 && share < 1)) throw new LacunaError(`Cannot hide a share of ${share}; use 0 to just under 1.`);
  const canvas = new Canvas(data, share);
  if (kind === "point") canvas.hidePoints(random);
  else if (kind === "block") hideBlocks(canvas, length, random);
  else if (kind === "blackout") hideBlackouts(canvas, length, random);
  else if (kind === "tail") hideTails(canvas, share);
  else if (kind === "like-gaps") hideLikeGaps(canvas, share, random);
  else if (kind !== "none") hideByValue(canvas, spec, random);
  return canvas.hidden;
}

/** The share of the observed cells that a mask hides. */
export function hiddenShare(data: Dataset, hidden: Uint8Array): number {
  let [observed, count] = [0, 0];
  for (let cell = 0; cell < hidden.length; cell++) {
    if (Number.isNaN(data.values[cell])) continue;
    observed++;
    count += hidden[cell];
  }
  return observed > 0 ? count / observed : 0;
}

/** Gaps like the file's own where it has some, at a share that its gappy columns can give; otherwise blocks or points. */
export function defaultMask(data: Dataset): MaskSpec {
  const observed = new Canvas(data, 0).left;
  const sum = (counts: Int32Array): number => counts.reduce((total, count) => total + count, 0);
  const inGappyColumns = sum(observed.filter((count) => count < data.rows));
  if (inGappyColumns === 0) return { kind: data.kind === "series" ? "block" : "point", share: 0.2 };
  const share = (0.4 * mostOfColumn * inGappyColumns) / sum(observed);
  return { kind: "like-gaps", share: Number(clamp(share, 0.001, 0.1).toPrecision(2)) };
}
