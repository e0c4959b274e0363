/** The moving parts of the plane. */
import type { Ink } from "../../chart/spec.ts";
import { clamp, range } from "../../numeric/summary.ts";
import { type Cloud, REACH } from "../../plane/cloud.ts";
import type { Film, Journey } from "../../plane/film.ts";
import { mixAt } from "../../plane/process.ts";
import { type Brush, dip, dipSketch, pixelsOf, traceArrow } from "./paint-field.ts";

/** Where all particles are at a level of noise, as [count, 2]. */
export type PlacesAt = (level: number) => Float32Array;

function between(frames: Float32Array[], position: number): Float32Array {
  const at = clamp(position, 0, frames.length - 1);
  const [from, to] = [frames[Math.floor(at)], frames[Math.ceil(at)]];
  return from.map((value, index) => value + (at % 1) * (to[index] - value));
}

export function returning({ places, sampling }: Film): PlacesAt {
  return (level) => between(places, level * sampling.steps);
}

/** Each particle leaves a point of the data for the noise that it will come back from. */
export function dissolving({ places, sampling }: Film, cloud: Cloud): PlacesAt {
  const ends = places[sampling.steps];
  return (level) => {
    const { signal, noise } = mixAt(sampling.method, clamp(level, 0, 1));
    return ends.map((end, at) => {
      // A stride that shares no factor with the count spreads a few particles over the whole cloud.
      const { x, y } = cloud[((at >> 1) * 7919) % cloud.length];
      return at % 2 ? signal * y + noise * end : sampling.fixedX === null ? signal * x + noise * end : x;
    });
  };
}

/** Joins each particle's places in turn. */
export function strokeThrough(
  { context, layout: { x, y } }: Brush,
  frames: Float32Array[],
  count = frames[0].length / 2,
): void {
  for (let at = 0; at < 2 * count; at += 2) {
    context.moveTo(x.toPixel(frames[0][at]), y.toPixel(frames[0][at + 1]));
    for (let frame = 1; frame < frames.length; frame++)
      context.lineTo(x.toPixel(frames[frame][at]), y.toPixel(frames[frame][at + 1]));
  }
  context.stroke();
}

const TRAIL_OPACITIES = [0.42, 0.24, 0.12, 0.05];

/** `reach` is how far back a trail goes, in levels: upwards for particles on their way down. */
export function paintTrails(brush: Brush, placesAt: PlacesAt, level: number, reach: number, ink: Ink): void {
  const frames = range(TRAIL_OPACITIES.length + 1).map((at) => placesAt(level + (reach * at) / TRAIL_OPACITIES.length));
  const { middle, unit } = pixelsOf(brush.layout);
  for (const [part, opacity] of TRAIL_OPACITIES.entries()) {
    const [from, to] = frames.slice(part);
    dipSketch(brush, ink, opacity);
    for (let at = 0; at < from.length; at += 2)
      brush.sketch.line(
        middle + unit * from[at],
        middle - unit * from[at + 1],
        middle + unit * to[at],
        middle - unit * to[at + 1],
      );
  }
}

export function paintDots({ context, layout }: Brush, points: ArrayLike<number>, radius: number): void {
  for (let at = 0; at < points.length; at += 2) {
    context.beginPath();
    context.arc(layout.x.toPixel(points[at]), layout.y.toPixel(points[at + 1]), radius, 0, 2 * Math.PI);
    context.fill();
  }
}

/** One particle put down by hand: its whole way, the part that it has come, and where the denoiser points from there. */
export function paintJourney(brush: Brush, { places, estimates }: Journey, step: number, aiming: Brush | null): void {
  const { context, layout } = brush;
  const at = Math.min(step, places.length - 1);
  const here = between(places, at);
  dip(brush, "truth", 0.4, 1.4);
  strokeThrough(brush, places);
  dip(brush, "truth", 1, 2.4);
  strokeThrough(brush, [here, ...places.slice(Math.ceil(at))]);
  paintDots(brush, places[places.length - 1], 2.5);
  if (aiming && at > 0) {
    const [[x, y], [toX, toY]] = [here, between(estimates, at)].map((own) => [
      layout.x.toPixel(own[0]),
      layout.y.toPixel(own[1]),
    ]);
    dip(aiming, "observed", 0.9, 1.8);
    const line = (...ends: number[]): void => context.stroke(new Path2D(`M${ends.join(" ")}`));
    traceArrow(line, x, y, toX - x, toY - y, Math.min(9, Math.hypot(toX - x, toY - y) / 2));
  }
  dip(brush, "surface", 1);
  paintDots(brush, here, 7);
  dip(brush, "truth", 1);
  paintDots(brush, here, 5);
}

const BINS = 100;

/** The line that x is held on, and on both sides of it how thickly the particles lie along it. */
export function paintSlit(brush: Brush, fixedX: number, places: Float32Array | null): void {
  const { context, layout } = brush;
  const x = layout.x.toPixel(fixedX);
  dip(brush, "observed", 0.8, 1.4);
  context.moveTo(x, layout.top);
  context.lineTo(x, layout.bottom);
  context.stroke();
  if (!places) return;
  const counts = new Float32Array(BINS + 1);
  for (let at = 1; at < places.length; at += 2) {
    const bin = (BINS * (places[at] + REACH)) / (2 * REACH);
    for (let near = Math.ceil(bin - 3); near < bin + 3; near++) counts[near] += Math.exp(-0.5 * (near - bin) ** 2);
  }
  const scale = (0.1 * (layout.right - layout.left)) / (Math.max(...counts) || 1);
  dip(brush, "imputed", 0.4);
  for (const side of [1, -1]) {
    for (const bin of side > 0 ? range(BINS + 1) : range(BINS + 1).reverse())
      context.lineTo(x + side * scale * counts[bin], layout.y.toPixel(REACH * ((2 * bin) / BINS - 1)));
  }
  context.fill();
}
