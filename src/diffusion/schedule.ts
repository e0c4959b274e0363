/** Noise schedules. `betas[t - 1]` is the variance added at step t = 1..T. */

export const SCHEDULE_SHAPES = ["linear", "quadratic", "cosine"] as const;
export type ScheduleShape = (typeof SCHEDULE_SHAPES)[number];

/** The cosine shape (Nichol and Dhariwal 2021) has no free ends, and ignores `first` and `last`. */
export function makeBetas(shape: ScheduleShape, steps: number, first: number, last: number): number[] {
  const signal = (step: number): number => Math.cos((((step / steps + 0.008) / 1.008) * Math.PI) / 2) ** 2;
  return Array.from({ length: steps }, (_, index) => {
    const along = steps > 1 ? index / (steps - 1) : 1;
    if (shape === "linear") return first + along * (last - first);
    if (shape === "quadratic") return (Math.sqrt(first) + along * (Math.sqrt(last) - Math.sqrt(first))) ** 2;
    return Math.min(1 - signal(index + 1) / signal(index), 0.999);
  });
}

/** A shape with ends that reach nearly pure noise in any number of steps. At 50 steps the quadratic one is CSDI's. */
export function standardBetas(shape: ScheduleShape, steps: number): number[] {
  return makeBetas(shape, steps, 1e-4, Math.min((shape === "linear" ? 15 : 25) / steps, 0.95));
}

/** The share of the signal's variance left after t = 0..T steps. */
export function alphaBars(betas: readonly number[]): number[] {
  const bars = [1];
  for (const beta of betas) bars.push(bars[bars.length - 1] * (1 - beta));
  return bars;
}

/** The inverse of `alphaBars`: the schedule that passes through these shares of signal. */
export function betasBetween(bars: readonly number[]): number[] {
  return bars.slice(1).map((bar, step) => 1 - bar / bars[step]);
}

/** The step (from 1) of a trained schedule whose signal-to-noise ratio is nearest, to run a network on another one. */
export function nearestStep(trainedBars: readonly number[], alphaBar: number): number {
  const distance = (step: number): number =>
    Math.abs(Math.log((trainedBars[step] / (1 - trainedBars[step])) * ((1 - alphaBar) / alphaBar)));
  let best = 1;
  for (let step = 2; step < trainedBars.length; step++) if (distance(step) < distance(best)) best = step;
  return best;
}

/** The schedule whose signal passes smoothly through `knots`, which fall and are evenly spaced up to the last step. */
export function betasThrough(knots: readonly number[], steps: number): number[] {
  const heights = [1, ...knots];
  const rises = knots.map((knot, index) => knot - heights[index]);
  // Harmonic means of the neighbouring slopes keep a cubic curve from overshooting (Fritsch and Butland 1984).
  const slopes = heights.map((_, index) => {
    const [before, after] = [rises[index - 1] ?? rises[index], rises[index] ?? rises[index - 1]];
    return before * after > 0 ? (2 * before * after) / (before + after) : 0;
  });
  const signal = (step: number): number => {
    const along = (step / steps) * knots.length;
    const piece = Math.min(Math.floor(along), knots.length - 1);
    const [t, rise] = [along - piece, rises[piece]];
    const bend = (1 - t) * (slopes[piece] - rise) - t * (slopes[piece + 1] - rise);
    return Math.max(heights[piece] + t * rise + t * (1 - t) * bend, 1e-5);
  };
  return Array.from({ length: steps }, (_, index) =>
    Math.min(Math.max(1 - signal(index + 1) / signal(index), 1e-5), 0.999),
  );
}
