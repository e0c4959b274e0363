/** The ways between data and noise. All of them mix the two as x = signal * data + noise * ε. */
import type { Colour } from "./cloud.ts";

export const METHODS = ["ddpm", "ddim", "flow"] as const;
export type Method = (typeof METHODS)[number];

export interface Mix {
  signal: number;
  noise: number;
}

/** `level` runs from 0 (data) to 1 (noise): along a quarter circle, which is the cosine schedule, or a straight line. */
export function mixAt(method: Method, level: number): Mix {
  if (method === "flow") return { signal: 1 - level, noise: level };
  return { signal: Math.cos((level * Math.PI) / 2), noise: Math.sin((level * Math.PI) / 2) };
}

/** What a denoiser is told besides the noisy point. */
export interface Given {
  colour: Colour | null;
  /** Whether x is known, and so free of noise. */
  x: boolean;
}

/** For noisy points laid out as [count, 2], the mean of the data that each may have come from. */
export type Denoiser = (points: Float32Array, mix: Mix, given: Given) => Float32Array | Promise<Float32Array>;

/** Tweedie's formula: the slope of the log density points at the denoiser's estimate. A known x has none. */
export function scoreFrom(estimates: Float32Array, points: Float32Array, mix: Mix, knownX: boolean): Float32Array {
  return points.map((value, at) =>
    knownX && at % 2 === 0 ? 0 : (mix.signal * estimates[at] - value) / mix.noise ** 2,
  );
}

/** Classifier-free guidance (Ho and Salimans 2022): 0 ignores the colour, 1 conditions on it, and more exaggerates it. */
export function guided(denoise: Denoiser, weight: number): Denoiser {
  return async (points, mix, given) => {
    const blind = weight === 1 ? null : await denoise(points, mix, { ...given, colour: null });
    if (blind && weight === 0) return blind;
    const told = await denoise(points, mix, given);
    return blind ? told.map((value, at) => blind[at] + weight * (value - blind[at])) : told;
  };
}

/**
 * One step, as x' = keep * x + pull * estimate + shake * z (Song et al. 2021, eq. 12). DDPM shakes as much as it may,
 * and DDIM not at all. On a straight line the same formula is an Euler step along the flow's velocity.
 */
export function strideOf(method: Method, from: Mix, to: Mix): Record<"keep" | "pull" | "shake", number> {
  const carried = method === "ddpm" ? (from.signal * to.noise) / (to.signal * from.noise) : 1;
  const keep = (carried * to.noise) / from.noise;
  return { keep, pull: to.signal - keep * from.signal, shake: to.noise * Math.sqrt(1 - carried ** 2) };
}
