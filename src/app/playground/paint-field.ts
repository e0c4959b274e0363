/** The still parts of the plane at one level of noise: the density, the data and the score. */
import { contours, geoPath } from "d3";
import type { Layout } from "../../chart/layout.ts";
import type { Ink } from "../../chart/spec.ts";
import { clamp } from "../../numeric/summary.ts";
import { type Cloud, type Colour, hasTwoColours, REACH } from "../../plane/cloud.ts";
import { densityOn } from "../../plane/exact.ts";
import { ARROW_LEVELS, ARROW_PLACES, ARROWS_ACROSS, type Film } from "../../plane/film.ts";
import { type Method, type Mix, mixAt } from "../../plane/process.ts";
import type { Colours } from "../charts/use-canvas.ts";
import type { Sketch } from "./sketch.ts";

export interface Brush {
  context: CanvasRenderingContext2D;
  /** For the many small marks. */
  sketch: Sketch;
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

export function dipSketch({ sketch, colours, strength }: Brush, ink: Ink, opacity: number): void {
  sketch.dip(colours(ink), opacity * strength);
}

/** From the plane to pixels. It is the same on both axes, but for y's sign. */
export function pixelsOf({ left, right }: Layout): { middle: number; unit: number } {
  return { middle: (left + right) / 2, unit: (right - left) / (2 * REACH) };
}

function byColour(cloud: Cloud, plain: Ink): [Cloud, Ink][] {
  if (!hasTwoColours(cloud)) return [[cloud, plain]];
  return COLOURS.map(({ ink }, own) => [cloud.filter(({ colour }) => colour === (own as Colour)), ink]);
}

interface Relief {
  side: number;
  outlines: [Path2D, Ink][];
}

function reliefOf(cloud: Cloud, mix: Mix, knownX: boolean): Relief {
  const side = Math.round(clamp(11 / mix.noise, knownX ? 80 : 36, 100));
  const parts = byColour(cloud, "noise").map(([own, ink]) => ({ ink, density: densityOn(side, own, mix, knownX) }));
  const peak = Math.max(...parts.map(({ density }) => density.reduce((a, b) => Math.max(a, b))));
  const outline = contours()
    .size([side, side])
    .thresholds(HEIGHTS.map((height) => height * peak));
  const outlines = parts.flatMap(({ ink, density }) =>
    outline(Array.from(density)).map((contour): [Path2D, Ink] => [new Path2D(geoPath()(contour) ?? ""), ink]),
  );
  return { side, outlines };
}

const reliefs = new WeakMap<Cloud, Map<string, Relief>>();
/** The density is worked out at so many levels, which lie closer together near the data. */
const RELIEFS = 70;

export function paintDensity(brush: Brush, cloud: Cloud, method: Method, level: number, knownX: boolean): void {
  const { context, layout } = brush;
  const nearest = (Math.round(RELIEFS * Math.sqrt(level)) / RELIEFS) ** 2;
  const [known, key] = [reliefs.get(cloud) ?? new Map<string, Relief>(), `${method} ${nearest} ${knownX}`];
  const relief = known.get(key) ?? reliefOf(cloud, mixAt(method, nearest), knownX);
  reliefs.set(cloud, known.set(key, relief));
  context.save();
  context.translate(layout.left, layout.top);
  context.scale((layout.right - layout.left) / relief.side, (layout.bottom - layout.top) / relief.side);
  for (const [outline, ink] of relief.outlines) {
    dip(brush, ink, 0.07);
    context.fill(outline);
  }
  context.restore();
}

/** `points` is laid out as [count, 2]. */
export function sketchDots({ sketch, layout }: Brush, points: ArrayLike<number>, radius: number): void {
  const { middle, unit } = pixelsOf(layout);
  for (let at = 0; at < points.length; at += 2)
    sketch.dot(middle + unit * points[at], middle - unit * points[at + 1], radius);
}

export function paintData(brush: Brush, cloud: Cloud, radius: number, opacity: number): void {
  for (const [own, ink] of byColour(cloud, "observed")) {
    dipSketch(brush, ink, ink === "observed" ? 0.75 * opacity : opacity);
    sketchDots(
      brush,
      own.flatMap(({ x, y }) => [x, y]),
      radius,
    );
  }
}

type Line = (fromX: number, fromY: number, toX: number, toY: number) => void;

/** In pixels. */
export function traceArrow(line: Line, x: number, y: number, dx: number, dy: number, head: number): void {
  const length = Math.hypot(dx, dy) || 1;
  const [backX, backY] = [(-head * dx) / length, (-head * dy) / length];
  line(x, y, x + dx, y + dy);
  for (const side of [-0.55, 0.55]) line(x + dx, y + dy, x + dx + backX + side * backY, y + dy + backY - side * backX);
}

/** An arrow's length grows with the score, up to the room that it has. */
export function paintArrows(brush: Brush, { arrows }: Film, level: number, ink: Ink, opacity: number): void {
  const { sketch, layout } = brush;
  const { middle, unit } = pixelsOf(layout);
  const line = sketch.line.bind(sketch);
  const next = clamp(ARROW_LEVELS.findLastIndex((own) => own < level) + 1, 1, ARROW_LEVELS.length - 1);
  const share = clamp((level - ARROW_LEVELS[next - 1]) / (ARROW_LEVELS[next] - ARROW_LEVELS[next - 1]), 0, 1);
  const slope = (at: number): number => arrows[next - 1][at] + share * (arrows[next][at] - arrows[next - 1][at]);
  const room = (0.62 * (layout.right - layout.left)) / ARROWS_ACROSS;
  dipSketch(brush, ink, opacity);
  for (let at = 0; at < ARROW_PLACES.length; at += 2) {
    const size = Math.hypot(slope(at), slope(at + 1));
    const length = room * Math.tanh(size / 1.3);
    const [dx, dy] = [(length * slope(at)) / size, (-length * slope(at + 1)) / size];
    const [x, y] = [middle + unit * ARROW_PLACES[at], middle - unit * ARROW_PLACES[at + 1]];
    if (length > 1) traceArrow(line, x - dx / 2, y - dy / 2, dx, dy, Math.min(0.28 * room, 0.4 * length));
  }
}
