/** A fitted copula at work: the anchor's answer for some data, its gaps as the learners meet them, and the networks' shapes. */
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { MixedAnchor, MixedAnswer } from "../common/mixed-anchor.ts";
import { unwarp, warped } from "../common/warp.ts";
import { gapReader } from "./gaps.ts";
import { Kindred } from "./kindred.ts";
import { categorySizes, openAnchor } from "./layout.ts";
import { Network } from "./network.ts";
import { outlookReader } from "./outlook.ts";
import { anchorShapes, blankShapes, SCORES, shapeAt } from "./quantiles.ts";
import { packed, type Reading } from "./reading.ts";
import type { CopulaState, Gaps, Shapes } from "./types.ts";

export interface Asked {
  /** On the copula's own scale. */
  data: Dataset;
  answer: MixedAnswer;
  /** `cells` are ascending. */
  gapsAt(cells: Int32Array): Gaps;
}

/** Brings quantiles from a copula's own scale back to z-scores, in place. `featureAt` gives each shape's column. */
export function unwarpShapes(shapes: Shapes, { warps }: CopulaState, featureAt: (at: number) => number): Shapes {
  const { values, stride } = shapes;
  for (let at = 0; at * stride < values.length; at++) {
    const warp = warps[featureAt(at)];
    for (let level = at * stride; warp && level < at * stride + SCORES.length; level++)
      values[level] = unwarp(values[level], warp);
  }
  return shapes;
}

export class OpenCopula {
  readonly anchor: MixedAnchor;
  readonly kindred: Kindred | null;
  private readonly sizes: number[];
  private readonly networks: Network[];

  constructor(readonly state: CopulaState) {
    const { decoder, layout, reference } = state;
    this.anchor = openAnchor(state);
    this.kindred = reference && new Kindred(reference, layout);
    this.sizes = categorySizes(layout);
    this.networks = decoder?.folds.map(({ weights }) => new Network(decoder.sizes, weights, layout)) ?? [];
  }

  /** Yields the share done. */
  *ask(given: Dataset, horizon: number): Generator<number, Asked> {
    const { layout, warps, decoder } = this.state;
    const data = warped(given, warps);
    const answer = yield* this.anchor.answer(data);
    const width = data.features.length;
    let read = gapReader(data, answer, layout, this.kindred);
    if (layout.task === "forecast" && decoder) {
      const ahead = outlookReader(data, layout);
      const groups = new Array(data.rows);
      for (const group of data.groups) groups.fill(group, group.start, group.end);
      read = (cell): Reading => {
        const group = groups[Math.floor(cell / width)];
        const origin = group.end - horizon;
        if (cell >= origin * width) return ahead(group, cell, origin);
        // A gap in the history is only pictured. It reads as a forecast of one row.
        return ahead(group, cell, Math.floor(cell / width));
      };
    }
    return { data, answer, gapsAt: (cells) => packed(cells, width, Math.max(...this.sizes), read) };
  }

  anchorShapes(gaps: Gaps, rows: number[]): Shapes {
    return anchorShapes(gaps, rows, this.sizes);
  }

  /** The networks' mean, quantile by quantile, on the copula's own scale. */
  decodedShapes(gaps: Gaps, rows: number[] = range(gaps.feature.length)): Shapes {
    const { networks } = this;
    if (networks.length === 0) return this.anchorShapes(gaps, rows);
    const shapes = blankShapes(rows.length, gaps.categories);
    for (const network of networks) network.addShapes(gaps, rows, 1 / networks.length, shapes);
    rows.forEach((row, at) => {
      if (!this.state.decoder?.taught[gaps.feature[row]])
        shapeAt(shapes, at).set(this.anchorShapes(gaps, [row]).values);
    });
    return shapes;
  }
}
