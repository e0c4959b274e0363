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

/** The step (from 1) of a trained schedule whose signal-to-noise ratio is nearest, to run a network on another one. */
export function nearestStep(trainedBars: readonly number[], alphaBar: number): number {
  const distance = (step: number): number =>
    Math.abs(Math.log((trainedBars[step] / (1 - trainedBars[step])) * ((1 - alphaBar) / alphaBar)));
  let best = 1;
  for (let step = 2; step < trainedBars.length; step++) if (distance(step) < distance(best)) best = step;
  return best;
}
