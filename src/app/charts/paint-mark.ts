/** Marks on canvas. Without a graphics card, the time to fill a path grows far faster than its length, so long ones go in pieces. */
import type { Layout } from "../../chart/layout.ts";
import { shapeOf } from "../../chart/shapes.ts";
import type { Mark } from "../../chart/spec.ts";
import type { Colours } from "./use-canvas.ts";

/** With fewer pixels than this to a point, a band's outline is too fine to need smoothing. */
const FINE = 4;
const LONG_PATH = 2000;
/** Some moves, lines or arcs, and the pieces that are a path's whole shapes. */
const STEPS = /(?:[ML][^ML]+){1,16}/g;
const SHAPES = /(?:M[^M]+){1,8}/g;

/** A rectangle for each column of the screen's pixels, from the band's lowest point in it to its highest. */
function paintColumns(context: CanvasRenderingContext2D, band: Extract<Mark, { type: "band" }>, layout: Layout): void {
  const scale = context.getTransform().a;
  const [tops, bottoms] = [Infinity, -Infinity].map((start) => new Float32Array(context.canvas.width).fill(start));
  let before: number[] | null = null;
  for (let at = 0; at < band.x.length; at++) {
    const now = [scale * layout.x.toPixel(band.x[at]), layout.y.toPixel(band.high[at]), layout.y.toPixel(band.low[at])];
    const placed = Number.isFinite(now[0] + now[1] + now[2]);
    const [from, top, bottom] = before ?? now;
    before = placed ? now : null;
    if (!placed) continue;
    const last = Math.min(Math.floor(now[0]), tops.length - 1);
    for (let column = Math.max(Math.floor(from), 0); column <= last; column++) {
      const share = column === last ? 1 : (column + 1 - from) / (now[0] - from);
      tops[column] = Math.min(tops[column], top + share * (now[1] - top));
      bottoms[column] = Math.max(bottoms[column], bottom + share * (now[2] - bottom));
    }
  }
  tops.forEach((top, column) => {
    if (top <= bottoms[column]) context.fillRect(column / scale, top, 1 / scale, bottoms[column] - top);
  });
}

function strokeInPieces(context: CanvasRenderingContext2D, path: string): void {
  let end = "";
  for (const piece of path.match(STEPS) ?? []) {
    context.stroke(new Path2D(piece[0] === "L" ? `M${end}${piece}` : piece));
    end = piece.slice(Math.max(piece.lastIndexOf("L"), piece.lastIndexOf("M")) + 1);
  }
}

export function paintMark(
  context: CanvasRenderingContext2D,
  mark: Mark,
  layout: Layout,
  colours: Colours,
  dimming: number,
): void {
  const fine = mark.type === "band" && mark.x.length * FINE > layout.right - layout.left;
  const { path, ink, opacity, stroke, dashed } = shapeOf(fine ? { ...mark, x: [] } : mark, layout);
  Object.assign(context, {
    globalAlpha: dimming * opacity,
    fillStyle: colours(ink),
    strokeStyle: colours(ink),
    lineWidth: stroke || 1,
  });
  context.setLineDash(dashed ? [4, 3] : []);
  const long = path.length > LONG_PATH && !dashed;
  if (fine) paintColumns(context, mark, layout);
  else if (long && mark.type === "line") strokeInPieces(context, path);
  else
    for (const piece of (long && opacity === 1 && path.match(SHAPES)) || [path])
      context[stroke > 0 ? "stroke" : "fill"](new Path2D(piece));
}
