import type { Feature } from "./dataset.ts";

/** Features `first` to `first` + `side`² - 1 are the pixels of a square image, line by line. */
export interface ImageShape {
  first: number;
  side: number;
}

const PIXEL_NAME = /^(?:(?:p|px|pix|pixel)[_ ]?\d+(?:[_x]\d+)?|\d+x\d+)$/i;
const LEAST_SIDE = 5;

/** Finds a square number of adjacent columns named like pixels: p3_4, pixel27 or 4x5. Other columns may flank them. */
export function imageShapeOf(features: readonly Feature[]): ImageShape | null {
  const pixels = features.flatMap(({ name, kind }, at) => (kind !== "category" && PIXEL_NAME.test(name) ? [at] : []));
  const side = Math.sqrt(pixels.length);
  const adjacent = pixels.every((feature, at) => feature === pixels[0] + at);
  return Number.isInteger(side) && side >= LEAST_SIDE && adjacent ? { first: pixels[0], side } : null;
}
