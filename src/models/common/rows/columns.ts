/** The user's columns among one-hot coded features, and the scales that models of rows work in. */
import { range, sorted } from "../../../numeric/summary.ts";
import { columnOf, type Dataset, type Feature } from "../../../table/dataset.ts";

/** A number takes one coordinate of a row, and a category one for each of its values. */
export interface ColumnBlock {
  name: string;
  start: number;
  size: number;
  category: boolean;
}

export function blocksOf(features: readonly Feature[]): ColumnBlock[] {
  const blocks: ColumnBlock[] = [];
  features.forEach(({ name, codes }, start) => {
    const last = blocks.at(-1);
    if (last?.category && last.name === codes) last.size++;
    else blocks.push({ name: codes ?? name, start, size: 1, category: codes !== undefined });
  });
  return blocks;
}

/** Per coordinate: z-score = offset + scale * the model's value. It is also a trace's `rescale`. */
export interface Scaling {
  offset: number[];
  scale: number[];
}

/** A coordinate's least and greatest z-score. For an indicator they stand for "no" and "yes". */
export interface Extent {
  low: number;
  high: number;
}

export function extentsOf(data: Dataset): Extent[] {
  return range(data.features.length).map((feature) => {
    const values = sorted(columnOf(data, feature));
    return { low: values[0] ?? 0, high: values.at(-1) ?? 0 };
  });
}

/** `rule` gives a coordinate's offset and scale. A constant one is left as it is. */
export function scalingOf(
  data: Dataset,
  rule: (extent: Extent, feature: Feature, index: number) => [offset: number, scale: number],
): Scaling {
  const pairs = extentsOf(data).map((extent, index) =>
    extent.high > extent.low ? rule(extent, data.features[index], index) : [0, 1],
  );
  return { offset: pairs.map(([offset]) => offset), scale: pairs.map(([, scale]) => scale) };
}

/** Z-scores, but an indicator spans 2: as a z-score, a rare category would dwarf every other cell. */
export function tameScaling(data: Dataset): Scaling {
  return scalingOf(data, ({ low, high }, { kind }) => [0, kind === "indicator" ? (high - low) / 2 : 1]);
}

/** The category whose indicator is largest, as the engine will decode it. `zScoreAt` takes a coordinate. */
export function categoryOf(block: ColumnBlock, extents: Extent[], zScoreAt: (coordinate: number) => number): number {
  let [chosen, largest] = [0, -Infinity];
  for (let category = 0; category < block.size; category++) {
    const { low, high } = extents[block.start + category];
    const share = high > low ? (zScoreAt(block.start + category) - low) / (high - low) : -Infinity;
    if (share > largest) [chosen, largest] = [category, share];
  }
  return chosen;
}
