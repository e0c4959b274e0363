/** The values under the pointer. */
import type { Layout } from "./layout.ts";
import type { ChartSpec, Ink, Mark } from "./spec.ts";

export interface Reading {
  x: number;
  /** Set when one dot of a scatter is read, not a column of values. */
  y?: number;
  heading: string;
  rows: { label: string; ink: Ink; text: string }[];
}

type Readable = Extract<Mark, { type: "line" | "band" | "dots" | "bars" }>;

function nearest(count: number, distance: (index: number) => number): { index: number; distance: number } {
  let best = { index: -1, distance: Infinity };
  for (let index = 0; index < count; index++)
    if (distance(index) < best.distance) best = { index, distance: distance(index) };
  return best;
}

export function readAt(spec: ChartSpec, { x, y }: Layout, pixelX: number, pixelY: number): Reading | null {
  const marks = spec.marks.filter(
    (mark): mark is Readable => ["line", "band", "dots", "bars"].includes(mark.type) && !!mark.label && !mark.silent,
  );
  const scatter = marks.every((mark) => mark.type === "dots");
  const found = marks.map((mark) => {
    const heights = mark.type === "band" ? mark.low : mark.y;
    const distance = (i: number): number =>
      Math.hypot(x.toPixel(mark.x[i]) - pixelX, (y.toPixel(heights[i]) - pixelY) * Number(scatter));
    return { mark, ...nearest(mark.x.length, distance) };
  });
  const closest = found[nearest(found.length, (i) => found[i].distance).index];
  if (!closest || (scatter && closest.distance > 24)) return null;
  const at = closest.mark.x[closest.index];
  const heading = [spec.x.names || spec.x.scale === "time" ? "" : spec.x.label, x.describe(at)]
    .filter(Boolean)
    .join(": ");
  const rows = (scatter ? [closest] : found.filter(({ distance }) => distance <= closest.distance + 0.5)).map(
    ({ mark, index }) => ({
      label: mark.label ?? "",
      ink: mark.ink,
      text:
        mark.type === "band"
          ? `${y.describe(mark.low[index])} to ${y.describe(mark.high[index])}`
          : y.describe(mark.y[index]),
    }),
  );
  const dot = scatter && closest.mark.type === "dots" ? y.toPixel(closest.mark.y[closest.index]) : undefined;
  return {
    x: x.toPixel(at),
    y: dot,
    heading,
    rows: rows.filter((row, i) => rows.findIndex(({ label }) => label === row.label) === i),
  };
}

const LIFTING_PIXELS = 30;

/** The single path nearest to the pointer, among those that may be picked out. */
export function liftedAt({ marks }: ChartSpec, { x, y }: Layout, pixelX: number, pixelY: number): Mark | null {
  const paths = marks.flatMap((mark) => (mark.type === "line" && mark.lifts ? [mark] : []));
  const { index, distance } = nearest(paths.length, (path) => {
    const along = nearest(paths[path].x.length, (i) => Math.abs(x.toPixel(paths[path].x[i]) - pixelX)).index;
    return Math.abs(y.toPixel(paths[path].y[along]) - pixelY);
  });
  return distance <= LIFTING_PIXELS ? { ...paths[index], opacity: 1, width: 2.4 } : null;
}
