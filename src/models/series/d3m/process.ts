/**
 * D3M's processes (Yan et al. 2024), as plain maths: X_t = signal(t) X_0 + spread(t) e, for t from 0 to 1. One curve
 * drains the signal and another injects noise. The drain's label is -X_0 under both of its shapes.
 */
import { stepWeights } from "../../../diffusion/sampler.ts";
import { alphaBars, betasBetween, standardBetas } from "../../../diffusion/schedule.ts";
import { range } from "../../../numeric/summary.ts";
import type { Paths } from "./types.ts";

/** A reverse step, as weights on the state, the predicted drain, the predicted noise and the clean estimate. */
export interface Step {
  clean: [state: number, drain: number, noise: number];
  mean: [state: number, drain: number, noise: number, clean: number];
  variance: number;
}

export interface Process {
  signal(t: number): number;
  spread(t: number): number;
  /** From time `t` back to `s`. */
  step(t: number, s: number): Step;
}

const DDPM_BARS = alphaBars(standardBetas("quadratic", 50));

/** CSDI's schedule, with the times between its steps filled in. */
function ddpmBar(t: number): number {
  const along = t * (DDPM_BARS.length - 1);
  const before = Math.min(Math.floor(along), DDPM_BARS.length - 2);
  return DDPM_BARS[before] * (DDPM_BARS[before + 1] / DDPM_BARS[before]) ** (along - before);
}

const ddpm: Process = {
  signal: (t) => Math.sqrt(ddpmBar(t)),
  spread: (t) => Math.sqrt(1 - ddpmBar(t)),
  step(t, s): Step {
    const { state, clean, sigma } = stepWeights(ddpmBar(t), ddpmBar(s), 1);
    const gain = 1 / ddpm.signal(t);
    return { clean: [gain, 0, -gain * ddpm.spread(t)], mean: [state, 0, 0, clean], variance: sigma ** 2 };
  },
};

export function processOf({ process, drain, injection }: Paths): Process {
  if (process === "ddpm") return ddpm;
  const spread = (t: number): number => (injection === "sqrt" ? Math.sqrt(t) : t);
  return {
    signal: (t) => (drain === "constant" ? 1 - t : 1 - (t * t + t) / 2),
    spread,
    step(t, s): Step {
      // Eq. 7.
      const removed = (spread(t) ** 2 - spread(s) ** 2) / spread(t);
      const variance = (spread(s) ** 2 * removed) / spread(t);
      // Algorithm 3, which trusts the drain's head with a weight of t, and the clean estimate with the rest.
      if (drain === "constant")
        return { clean: [1, -t, -spread(t)], mean: [1, (s - t) * t, -removed, (t - s) * (1 - t)], variance };
      // Algorithm 4. At t = 1 the state says nothing of the data.
      const gain = 1 / (1 - t + 1e-6);
      return {
        clean: t < 1 ? [gain, (gain * (t - t * t)) / 2, -gain * spread(t)] : [0, -1, 0],
        mean: [1, (s * s - t * t + t - s) / 2, -removed, t - s],
        variance,
      };
    },
  };
}

/** From 0 up to 1. */
export function evenTimes(steps: number): number[] {
  return range(steps + 1).map((step) => step / steps);
}

/** The signal's share of the variance, for data of variance 1. */
function signalShare({ signal, spread }: Process, t: number): number {
  return signal(t) ** 2 / (signal(t) ** 2 + spread(t) ** 2);
}

/** The DDPM schedule with the same signal-to-noise ratio at each of the times. */
export function betasAt(process: Process, times: number[]): number[] {
  return betasBetween(times.map((t) => signalShare(process, t)));
}

/** The times, from 0 on, with the signal-to-noise ratios of a DDPM schedule. */
export function timesOf(process: Process, betas: number[]): number[] {
  return alphaBars(betas).map((bar, step) => {
    let [low, high] = [0, 1];
    for (let halving = 0; halving < 30; halving++) {
      const middle = (low + high) / 2;
      if (signalShare(process, middle) > bar) low = middle;
      else high = middle;
    }
    return step === 0 ? 0 : high;
  });
}
