/** The still parts of the plane at one level of noise: the density, the data and the score. */
import { contours, geoPath } from "d3";
import type { Layout } from "../../chart/layout.ts";
import type { Ink } from "../../chart/spec.ts";
import { clamp } from "../../numeric/summary.ts";
import { type Cloud, type Colour, hasTwoColours } from "../../plane/cloud.ts";
import { densityOn } from "../../plane/exact.ts";
import { ARROW_LEVELS, ARROW_PLACES, ARROWS_ACROSS, type Film } from "../../plane/film.ts";
import type { Mix } from "../../plane/process.ts";
import type { Colours } from "../charts/use-canvas.ts";

export interface Brush {
  context: CanvasRenderingContext2D;
  layout: Layout;
  colours: Colours;
  /** Dims all that is painted, while a term of an equation lights up something else. */
  strength: number;
}

export const COLOURS: { name: string; ink: Ink }[] = [
  { name: "Amber", ink: "series2" },
  { name: "Pink", ink: "series4" },
];

/** Contours, as shares of the density's peak. */
const HEIGHTS = [0.03, 0.12, 0.28, 0.5, 0.75];

export function dip({ context, colours, strength }: Brush, ink: Ink | "surface", opacity: number, width = 1): void {
  const colour = colours(ink);
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, globalAlpha: opacity * strength, lineWidth: width });
  context.beginPath();
}

function byColour(cloud: Cloud, plain: Ink): [Cloud, Ink][] {
  if (!hasTwoColours(cloud)) return [[cloud, plain]];
  return COLOURS.map(({ ink }, own) => [cloud.filter(({ colour }) => colour === (own as Colour)), ink]);
}

export function paintDensity(brush: Brush, cloud: Cloud, mix: Mix, knownX: boolean): void {
  const { context, layout } = brush;
  const side = Math.round(clamp(14 / mix.noise, knownX ? 80 : 44, 110));
  const parts = byColour(cloud, "noise").map(([own, ink]) => ({ ink, density: densityOn(side, own, mix, knownX) }));
  const peak = Math.max(...parts.map(({ density }) => density.reduce((a, b) => Math.max(a, b))));
  const outline = contours()
    .size([side, side])
    .thresholds(HEIGHTS.map((height) => height * peak));
  context.save();
  context.translate(layout.left, layout.top);
  context.scale((layout.right - layout.left) / side, (layout.bottom - layout.top) / side);
  for (const { ink, density } of parts) {
    for (const contour of outline(density as unknown as number[])) {
      dip(brush, ink, 0.075);
      geoPath(null, context)(contour);
      context.fill();
    }
  }
  context.restore();
}

/** `points` is laid out as [count, 2]. */
export function paintDots(brush: Brush, points: ArrayLike<number>, radius: number): void {
  const { context, layout } = brush;
  // One path of many circles is filled far more slowly than as many paths of one.
  for (let at = 0; at < points.length; at += 2) {
    context.beginPath();
    context.arc(layout.x.toPixel(points[at]), layout.y.toPixel(points[at + 1]), radius, 0, 2 * Math.PI);
    context.fill();
  }
}

export function paintData(brush: Brush, cloud: Cloud, radius: number, opacity: number): void {
  for (const [own, ink] of byColour(cloud, "observed")) {
    dip(brush, ink, ink === "observed" ? 0.75 * opacity : opacity);
    paintDots(
      brush,
      own.flatMap(({ x, y }) => [x, y]),
      radius,
    );
  }
}

/** Adds an arrow to the path, in pixels. */
export function traceArrow(
  context: CanvasRenderingContext2D,
  x: number,
  y: number,
  dx: number,
  dy: number,
  head: number,
): void {
  const length = Math.hypot(dx, dy) || 1;
  const [backX, backY] = [(-head * dx) / length, (-head * dy) / length];
  context.moveTo(x, y);
  context.lineTo(x + dx, y + dy);
  context.moveTo(x + dx + backX - 0.55 * backY, y + dy + backY + 0.55 * backX);
  context.lineTo(x + dx, y + dy);
  context.lineTo(x + dx + backX + 0.55 * backY, y + dy + backY - 0.55 * backX);
}

/** An arrow's length grows with the score, up to the room that it has. */
export function paintArrows(brush: Brush, { arrows }: Film, level: number, ink: Ink, opacity: number): void {
  const { context, layout } = brush;
  const next = clamp(ARROW_LEVELS.findIndex((own) => own >= level) >>> 0, 1, ARROW_LEVELS.length - 1);
  const share = clamp((level - ARROW_LEVELS[next - 1]) / (ARROW_LEVELS[next] - ARROW_LEVELS[next - 1]), 0, 1);
  const slope = (at: number): number => arrows[next - 1][at] + share * (arrows[next][at] - arrows[next - 1][at]);
  const room = (0.62 * (layout.right - layout.left)) / ARROWS_ACROSS;
  dip(brush, ink, opacity);
  for (let at = 0; at < ARROW_PLACES.length; at += 2) {
    const size = Math.hypot(slope(at), slope(at + 1));
    const length = room * Math.tanh(size / 1.3);
    const [dx, dy] = [(length * slope(at)) / size, (-length * slope(at + 1)) / size];
    const [x, y] = [layout.x.toPixel(ARROW_PLACES[at]), layout.y.toPixel(ARROW_PLACES[at + 1])];
    if (length > 1) traceArrow(context, x - dx / 2, y - dy / 2, dx, dy, Math.min(0.28 * room, 0.4 * length));
  }
  context.stroke();
}
