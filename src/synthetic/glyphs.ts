import { createRandom } from "../numeric/random.ts";
import { clamp, range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

type Stroke = [x: number, y: number, toX: number, toY: number];

const SIDE = 10;

/** T, L, X, H, Z and V, within -1 to 1, with y pointing down. */
const GLYPHS: Stroke[][] = [
  [
    [-1, -1, 1, -1],
    [0, -1, 0, 1],
  ],
  [
    [-1, -1, -1, 1],
    [-1, 1, 1, 1],
  ],
  [
    [-1, -1, 1, 1],
    [1, -1, -1, 1],
  ],
  [
    [-1, -1, -1, 1],
    [1, -1, 1, 1],
    [-1, 0, 1, 0],
  ],
  [
    [-1, -1, 1, -1],
    [1, -1, -1, 1],
    [-1, 1, 1, 1],
  ],
  [
    [-1, -1, 0, 1],
    [0, 1, 1, -1],
  ],
];

function distanceTo([x, y, toX, toY]: Stroke, atX: number, atY: number): number {
  const [dx, dy] = [toX - x, toY - y];
  const along = clamp(((atX - x) * dx + (atY - y) * dy) / (dx ** 2 + dy ** 2), 0, 1);
  return Math.hypot(atX - x - along * dx, atY - y - along * dy);
}

/** Each row is a letter of 10 by 10 pixels from 0 to 1, shifted, slanted and sized at random. */
export function glyphs(rows = 1000, seed = 1): Dataset {
  const random = createRandom(seed);
  const within = (reach: number): number => reach * (2 * random.uniform() - 1);
  const values = range(rows).flatMap(() => {
    const strokes = GLYPHS[random.integer(GLYPHS.length)];
    const [centreX, centreY] = range(2).map(() => (SIDE - 1) / 2 + within(0.7));
    const [size, slant] = [3 + within(0.4), within(0.2)];
    return range(SIDE ** 2).map((pixel) => {
      const y = (Math.floor(pixel / SIDE) - centreY) / size;
      const x = ((pixel % SIDE) - centreX) / size + slant * y;
      const distance = size * Math.min(...strokes.map((stroke) => distanceTo(stroke, x, y)));
      return Math.round(100 * Math.exp(-((distance / 0.9) ** 2))) / 100;
    });
  });
  const names = range(SIDE ** 2).map((pixel) => `p${Math.floor(pixel / SIDE)}_${pixel % SIDE}`);
  return datasetOf("table", names, values);
}
