import { type RefObject, useLayoutEffect, useRef, useSyncExternalStore } from "react";
import { create } from "zustand";
import type { Ink } from "../../chart/spec.ts";
import { type Size, zoomOf } from "./use-size.ts";

export type Colours = (name: Ink | "surface") => string;

const dark = matchMedia("(prefers-color-scheme: dark)");
const known = new Map<string, string>();

/** Canvas cannot use the style sheet's variables, so they are looked up once per theme. */
const colourOf: Colours = (name) => {
  const key = `${dark.matches} ${name}`;
  const colour = known.get(key) || getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  known.set(key, colour);
  return colour;
};

function onThemeChange(notify: () => void): () => void {
  dark.addEventListener("change", notify);
  return () => dark.removeEventListener("change", notify);
}

/** Raised for a moment while a picture is saved, so that its marks are as sharp as its words. */
export const useLeastSharpness = create(() => 1);

/** Paints after every render, in CSS pixels on a canvas as sharp as the screen. */
export function useCanvas(
  { width, height }: Size,
  paint: (context: CanvasRenderingContext2D, colours: Colours) => void,
): RefObject<HTMLCanvasElement | null> {
  const canvas = useRef<HTMLCanvasElement>(null);
  useSyncExternalStore(onThemeChange, () => dark.matches);
  const least = useLeastSharpness();
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || width === 0) return;
    const sharpness = Math.max(devicePixelRatio, least) * zoomOf(context.canvas);
    const [across, down] = [width, height].map((length) => Math.round(length * sharpness));
    if (context.canvas.width !== across || context.canvas.height !== down)
      Object.assign(context.canvas, { width: across, height: down });
    context.clearRect(0, 0, across, down);
    context.save();
    context.scale(sharpness, sharpness);
    paint(context, colourOf);
    context.restore();
  });
  return canvas;
}
