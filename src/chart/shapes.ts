/** Marks as SVG path data in pixels. Canvas takes the same text through Path2D. */
import type { Layout } from "./layout.ts";
import type { Ink, Mark, Numbers } from "./spec.ts";

export interface Shape {
  path: string;
  ink: Ink;
  opacity: number;
  /** The stroke's width, or 0 to fill. */
  stroke: number;
  dashed: boolean;
}

type Point = [x: number, y: number];

const round = (pixel: number): number => Math.round(pixel * 10) / 10;
const through = (points: Point[]): string => `M${points.map(([x, y]) => `${round(x)},${round(y)}`).join("L")}`;
const box = (x: number, y: number, toX: number, toY: number): string =>
  `M${round(x)},${round(y)}H${round(toX)}V${round(toY)}H${round(x)}Z`;

function circle([x, y]: Point, radius: number): string {
  return `M${round(x - radius)},${round(y)}a${radius},${radius} 0 1 0 ${2 * radius},0a${radius},${radius} 0 1 0 ${-2 * radius},0`;
}

/** The unbroken runs of a line. Within one column of pixels only its extremes are kept, and breaks are too small to see. */
function runsOf(x: Numbers, y: Numbers, layout: Layout): Point[][] {
  const dense = x.length > 3 * layout.width;
  const runs: Point[][] = [];
  const perColumn = dense ? Math.ceil(x.length / layout.width) : 1;
  let broken = true;
  for (let from = 0; from < x.length; from += perColumn) {
    let [low, high] = [-1, -1];
    for (let i = from; i < Math.min(from + perColumn, x.length); i++) {
      if (Number.isNaN(y[i])) continue;
      if (low < 0 || y[i] < y[low]) low = i;
      if (high < 0 || y[i] > y[high]) high = i;
    }
    const kept = low < 0 ? [] : low === high ? [low] : [Math.min(low, high), Math.max(low, high)];
    const points = kept.map((i): Point => [layout.x.toPixel(x[i]), layout.y.toPixel(y[i])]).filter(isPlaced);
    if (points.length > 0 && broken) runs.push([]);
    broken = points.length === 0;
    runs.at(-1)?.push(...points);
  }
  return runs;
}

function isPlaced([x, y]: Point): boolean {
  return Number.isFinite(x + y);
}

function pointsOf(x: Numbers, y: Numbers, layout: Layout): Point[] {
  return Array.from(x, (value, i): Point => [layout.x.toPixel(value), layout.y.toPixel(y[i])]);
}

function pathOf(mark: Mark, layout: Layout): string {
  const { x, y, left, right, top, bottom } = layout;
  switch (mark.type) {
    case "line":
      return runsOf(mark.x, mark.y, layout)
        .map((run) => (run.length > 1 ? through(run) : circle(run[0], 0.7)))
        .join("");
    case "band": {
      const highs = runsOf(mark.x, mark.high, layout);
      const outline = (low: Point[], high: Point[]): string =>
        low.length > 1
          ? `${through([...low, ...high.toReversed()])}Z`
          : box(low[0][0] - 2, low[0][1], high[0][0] + 2, high[0][1]);
      return runsOf(mark.x, mark.low, layout)
        .map((low, run) => outline(low, highs[run] ?? low))
        .join("");
    }
    case "dots": {
      // Dots on one pixel would only be drawn over each other.
      const distinct = new Map(
        pointsOf(mark.x, mark.y, layout)
          .filter(isPlaced)
          .map((point) => [Math.round(point[0]) * 1e5 + Math.round(point[1]), point]),
      );
      return [...distinct.values()].map((point) => circle(point, mark.radius ?? 2.2)).join("");
    }
    case "bars": {
      const half = (mark.width ?? 0.8) / 2;
      const base = y.toPixel(mark.base ?? 0);
      return Array.from(mark.x, (at, i) =>
        Number.isFinite(mark.y[i])
          ? box(x.toPixel(at - half), Number.isFinite(base) ? base : bottom, x.toPixel(at + half), y.toPixel(mark.y[i]))
          : "",
      ).join("");
    }
    case "segments": {
      const ends = pointsOf(mark.toX, mark.toY, layout);
      return pointsOf(mark.x, mark.y, layout)
        .map((start, i) => (isPlaced(start) && isPlaced(ends[i]) ? through([start, ends[i]]) : ""))
        .join("");
    }
    case "rule":
      return mark.x === undefined
        ? `M${left},${round(y.toPixel(mark.y ?? 0))}H${right}`
        : `M${round(x.toPixel(mark.x))},${top}V${bottom}`;
    case "spans":
      return Array.from(mark.from, (from, i) =>
        box(x.toPixel(from), top, Math.max(x.toPixel(mark.to[i]), x.toPixel(from) + 0.5), bottom),
      ).join("");
  }
}

function strokeOf(mark: Mark): number {
  if (mark.type === "line") return mark.width ?? 1.6;
  if (mark.type === "segments") return mark.width ?? 1;
  if (mark.type === "dots") return mark.hollow ? 1.3 : 0;
  return mark.type === "rule" ? 1 : 0;
}

export function shapeOf(mark: Mark, layout: Layout): Shape {
  const wash = { band: 0.2, spans: 0.08 }[mark.type as string] ?? 1;
  const dashed = "dashed" in mark && mark.dashed === true;
  return { path: pathOf(mark, layout), ink: mark.ink, opacity: mark.opacity ?? wash, stroke: strokeOf(mark), dashed };
}
