/** Reading columns and pixels out of a picture, in the user's units. */
import type { Picture } from "../../../engine/lab/picture.ts";
import { range } from "../../../numeric/summary.ts";
import { columnOf } from "../../../table/dataset.ts";

export function drawsIn({ data, width }: Picture, frame: Float32Array): number[] {
  return range(frame.length / (data.rows * width));
}

export function frameColumn(picture: Picture, frame: Float32Array, feature: number, draw = 0): Float64Array {
  const { data, width, columns } = picture;
  const { index, centre, scale } = columns[feature] ?? { index: 0, centre: Number.NaN, scale: 0 };
  return Float64Array.from(
    { length: data.rows },
    (_, row) => centre + scale * frame[(draw * data.rows + row) * width + index],
  );
}

export function truthColumn({ data, truth }: Picture, feature: number): Float64Array {
  return columnOf({ ...data, values: truth }, feature);
}

/** The file's own values where the forward frames start, hidden or not. NaN where a draw stands in. */
export function realColumn({ data, truth, real }: Picture, feature: number): Float64Array {
  const values = real ?? data.values.map((value, cell) => (Number.isNaN(value) ? truth[cell] : value));
  return columnOf({ ...data, values }, feature);
}

export function whereKnown(values: Float64Array, known: Float64Array): Float64Array {
  return values.map((value, row) => (Number.isNaN(known[row]) ? Number.NaN : value));
}

/** Values in the gaps only, tied to the known value on either side. */
export function acrossGaps(known: Float64Array, values: ArrayLike<number>): Float64Array {
  const gap = (row: number): boolean => Number.isNaN(known[row] ?? 0) && !Number.isNaN(values[row]);
  return known.map((value, row) => (gap(row) ? values[row] : gap(row - 1) || gap(row + 1) ? value : Number.NaN));
}

/** A pixel in the user's units, or NaN for a gap. */
export type PixelAt = (row: number, feature: number) => number;

export function knownPixels({ data }: Picture): PixelAt {
  return (row, feature) => data.values[row * data.features.length + feature];
}

/** Of a frame's first draw. */
export function framePixels({ columns, width }: Picture, frame: Float32Array): PixelAt {
  return (row, feature) => {
    const column = columns[feature];
    return column ? column.centre + column.scale * frame[row * width + column.index] : Number.NaN;
  };
}

export interface PictureProps {
  picture: Picture;
  step: number;
}
