/** DDPM, DDIM and a second-order solver, written once for plain arrays and tensors alike. */
import type { Random } from "../numeric/random.ts";
import { clamp } from "../numeric/summary.ts";
import { alphaBars } from "./schedule.ts";

/** The little arithmetic a sampler needs of its states. Each call returns a new value. */
export interface Space<X> {
  /** a x + b y + sigma z, with standard normal z. */
  combine(a: number, x: X, b: number, y: X, sigma: number, random: Random): X;
  clamp(x: X, limit: number): X;
  dispose(x: X): void;
}

export interface Level {
  /** From 1 to T. */
  step: number;
  alphaBar: number;
}

export interface Denoiser<X> {
  predicts: "noise" | "clean";
  /** Returns a new value, which the sampler disposes. */
  predict(state: X, level: Level): X;
}

export type SamplerName = "ddpm" | "ddim" | "dpm2";

export interface Sampling {
  betas: readonly number[];
  /** DDPM is DDIM with eta = 1 (Song et al. 2021, eq. 16). "dpm2" is DPM-Solver++(2M) (Lu et al. 2022). */
  sampler: SamplerName;
  /** DDIM's share of DDPM's fresh noise; none if absent. */
  eta?: number;
  /** Fewer than the schedule has skips some, evenly. */
  steps?: number;
  /** Bounds the clean estimate, whose error is magnified where little signal is left. */
  limit?: number;
}

export interface ReverseStep<X> {
  /** The level reached: 0 at the end. */
  step: number;
  /** The share of the steps taken. */
  done: number;
  state: X;
  clean: X;
}

/** One step down, about to be taken. */
export interface Move<X> {
  state: X;
  clean: X;
  from: Level;
  to: Level;
  weights: ReturnType<typeof stepWeights>;
}

/** Takes the place of the usual update, for guidance or for noise that is not white. Returns a new value. */
export type Advance<X> = (move: Move<X>, random: Random) => X;

export const arraySpace: Space<Float32Array> = {
  combine: (a, x, b, y, sigma, random) =>
    x.map((value, i) => a * value + b * y[i] + (sigma > 0 ? sigma * random.normal() : 0)),
  clamp: (x, limit) => x.map((value) => clamp(value, -limit, limit)),
  dispose: () => {},
};

/** The least bound on a clean estimate, in z-scores. */
const LEAST_LIMIT = 6;

/** A `limit` that leaves room beyond the known values. */
export function cleanLimit(known: Float32Array): number {
  return known.reduce((most, value) => Math.max(most, 1.5 * Math.abs(value || 0)), LEAST_LIMIT);
}

/** The levels visited, from T down to 0. */
export function visitedSteps({ betas, steps = betas.length }: Sampling): number[] {
  const count = Math.min(steps, betas.length);
  return Array.from({ length: count + 1 }, (_, index) => Math.round((betas.length * (count - index)) / count));
}

/** The next state is `state` x + `clean` x0 + `sigma` z (Song et al. 2021, eq. 12, with the noise written out). */
export function stepWeights(from: number, to: number, eta: number): { state: number; clean: number; sigma: number } {
  const sigma = eta * Math.sqrt(((1 - to) / (1 - from)) * (1 - from / to));
  const state = Math.sqrt(Math.max(1 - to - sigma ** 2, 0) / (1 - from));
  return { state, clean: Math.sqrt(to) - state * Math.sqrt(from), sigma };
}

function cleanEstimate<X>(space: Space<X>, denoiser: Denoiser<X>, state: X, level: Level, random: Random): X {
  const output = denoiser.predict(state, level);
  if (denoiser.predicts === "clean") return output;
  const gain = 1 / Math.sqrt(level.alphaBar);
  const clean = space.combine(gain, state, -gain * Math.sqrt(1 - level.alphaBar), output, 0, random);
  space.dispose(output);
  return clean;
}

/** Half the log of the signal-to-noise ratio, the time in which the probability flow is nearly straight. */
function logSignal(alphaBar: number): number {
  return Math.log(alphaBar / (1 - alphaBar)) / 2;
}

/** How far the estimate is carried on along its latest change, to the middle of the step (Lu et al. 2022, algorithm 2). */
function leadOf(before: number, from: number, to: number): number {
  const lead = (logSignal(to) - logSignal(from)) / (2 * (logSignal(from) - logSignal(before)));
  // The last step is infinitely long on that scale, and is taken at first order.
  return Number.isFinite(lead) ? lead : 0;
}

/** Takes over `start`. What it yields is valid until the next step is asked for, so read it inside the loop. */
export function* reverseDiffusion<X>(
  space: Space<X>,
  denoiser: Denoiser<X>,
  start: X,
  sampling: Sampling,
  random: Random,
  advance: Advance<X> = ({ state, clean, weights }) =>
    space.combine(weights.state, state, weights.clean, clean, weights.sigma, random),
): Generator<ReverseStep<X>> {
  const bars = alphaBars(sampling.betas);
  const levels = visitedSteps(sampling);
  const eta = { ddpm: 1, ddim: sampling.eta ?? 0, dpm2: 0 }[sampling.sampler];
  let state = start;
  let earlier: X | undefined;
  try {
    for (let index = 1; index < levels.length; index++) {
      const [from, to] = [levels[index - 1], levels[index]].map((step) => ({ step, alphaBar: bars[step] }));
      let clean = cleanEstimate(space, denoiser, state, from, random);
      try {
        if (sampling.limit !== undefined) {
          const unbounded = clean;
          clean = space.clamp(unbounded, sampling.limit);
          space.dispose(unbounded);
        }
        const weights = stepWeights(from.alphaBar, to.alphaBar, eta);
        const previous = state;
        const lead = earlier ? leadOf(bars[levels[index - 2]], from.alphaBar, to.alphaBar) : 0;
        const aim = earlier ? space.combine(1 + lead, clean, -lead, earlier, 0, random) : clean;
        try {
          state = advance({ state, clean: aim, from, to, weights }, random);
        } finally {
          if (aim !== clean) space.dispose(aim);
        }
        space.dispose(previous);
        yield { step: to.step, done: index / (levels.length - 1), state, clean };
      } finally {
        if (earlier) space.dispose(earlier);
        if (sampling.sampler === "dpm2") earlier = clean;
        else space.dispose(clean);
      }
    }
  } finally {
    if (earlier) space.dispose(earlier);
    space.dispose(state);
  }
}
