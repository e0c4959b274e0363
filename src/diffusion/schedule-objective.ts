/** The five terms of StaTS's schedule objective that need no network (Zhang et al. 2026, eq. 6-12), with gradients. */
import { divergenceFromFlat, flatness, fourierTransform, POWER_FLOOR, powerShares } from "../numeric/spectrum.ts";
import { alphaBars } from "./schedule.ts";

/** One number per term of eq. 13: its value, or its weight. `objective` is the denoiser's own loss. */
export interface ScheduleTerms {
  barrier: number;
  end: number;
  init: number;
  progress: number;
  smooth: number;
  objective: number;
}

export const PAPER_WEIGHTS: ScheduleTerms = {
  barrier: 0.005,
  end: 0.5,
  init: 0.5,
  progress: 0.5,
  smooth: 5,
  objective: 0.01,
};

/** Channel means per frequency, from which the power at any noise level follows without another transform. */
export interface WindowSpectra {
  signal: Float64Array;
  noise: Float64Array;
  cross: Float64Array;
}

export interface ScheduleEvaluation {
  /** Unweighted, with `objective` at 0. */
  terms: ScheduleTerms;
  /** Of the weighted sum, by beta. */
  gradient: number[];
  /** Batch means: flatness at t = 0..T, and each frequency's share of the power at T. */
  flatness: number[];
  finalShares: number[];
}

/** Both are [length, channels]. */
export function windowSpectra(clean: ArrayLike<number>, noise: ArrayLike<number>, channels: number): WindowSpectra {
  const x = fourierTransform(clean, channels);
  const e = fourierTransform(noise, channels);
  const bins = x.real.length / channels;
  const spectra = { signal: new Float64Array(bins), noise: new Float64Array(bins), cross: new Float64Array(bins) };
  for (let i = 0; i < x.real.length; i++) {
    spectra.signal[i % bins] += (x.real[i] ** 2 + x.imaginary[i] ** 2) / channels;
    spectra.noise[i % bins] += (e.real[i] ** 2 + e.imaginary[i] ** 2) / channels;
    spectra.cross[i % bins] += (x.real[i] * e.real[i] + x.imaginary[i] * e.imaginary[i]) / channels;
  }
  return spectra;
}

export function weightedSum(terms: ScheduleTerms, weights: ScheduleTerms): number {
  return (Object.keys(terms) as (keyof ScheduleTerms)[]).reduce((sum, name) => sum + terms[name] * weights[name], 0);
}

/** Carries a gradient by alpha-bar (t = 0..T) over to the betas: d ab_t / d beta_j = -ab_t / (1 - beta_j), j <= t. */
export function gradientByBeta(betas: readonly number[], byAlphaBar: ArrayLike<number>): number[] {
  const bars = alphaBars(betas);
  const gradient = new Array<number>(betas.length);
  let later = 0;
  for (let step = betas.length; step >= 1; step--) {
    later += byAlphaBar[step] * bars[step];
    gradient[step - 1] = -later / (1 - betas[step - 1]);
  }
  return gradient;
}

/** Writes the power at one noise level, and its derivative by alpha-bar. */
function powerAt({ signal, noise, cross }: WindowSpectra, bar: number, power: Float64Array, slope: Float64Array): void {
  const mixed = Math.sqrt(bar * (1 - bar));
  const mixedSlope = mixed > 0 ? (1 - 2 * bar) / mixed : 0;
  for (let bin = 0; bin < power.length; bin++) {
    power[bin] = Math.max(bar * signal[bin] + (1 - bar) * noise[bin] + 2 * mixed * cross[bin], 0);
    slope[bin] = signal[bin] - noise[bin] + mixedSlope * cross[bin];
  }
}

/** The derivative of log flatness along `slope`. */
function logFlatnessSlope(power: Float64Array, slope: Float64Array): number {
  let relative = 0;
  let change = 0;
  let total = 0;
  for (let bin = 0; bin < power.length; bin++) {
    relative += slope[bin] / (power[bin] + POWER_FLOOR);
    change += slope[bin];
    total += power[bin] + POWER_FLOOR;
  }
  return relative / power.length - change / total;
}

/** The terminal (8) and trajectory (10-11) terms, averaged over the batch. */
function spectralTerms(betas: readonly number[], batch: WindowSpectra[], weights: ScheduleTerms): ScheduleEvaluation {
  const steps = betas.length;
  const bars = alphaBars(betas);
  const bins = batch[0].signal.length;
  const [power, slope] = [new Float64Array(bins), new Float64Array(bins)];
  const [flat, flatSlope, byAlphaBar] = [0, 1, 2].map(() => new Float64Array(steps + 1));
  const terms = { barrier: 0, end: 0, init: 0, progress: 0, smooth: 0, objective: 0 };
  const meanFlatness = bars.map(() => 0);
  const finalShares = new Array<number>(bins).fill(0);
  const share = 1 / batch.length;
  for (const spectra of batch) {
    for (let step = 0; step <= steps; step++) {
      powerAt(spectra, bars[step], power, slope);
      flat[step] = flatness(power);
      flatSlope[step] = flat[step] * logFlatnessSlope(power, slope);
      meanFlatness[step] += share * flat[step];
    }
    const divergence = divergenceFromFlat(power);
    const total = power.reduce((sum, value) => sum + value + POWER_FLOOR, 0);
    terms.end += share * divergence;
    powerShares(power).forEach((part, bin) => {
      finalShares[bin] += share * part;
      byAlphaBar[steps] += (share * weights.end * slope[bin] * (Math.log(bins * part) - divergence)) / total;
    });
    for (let step = 1; step <= steps; step++) {
      const along = step / steps;
      const residual = flat[step] - (1 - along) * flat[0] - along * flat[steps];
      const pull = (2 * share * weights.progress * residual) / steps;
      terms.progress += (share * residual ** 2) / steps;
      byAlphaBar[step] += pull * flatSlope[step];
      byAlphaBar[steps] -= pull * along * flatSlope[steps];
    }
  }
  return { terms, gradient: gradientByBeta(betas, byAlphaBar), flatness: meanFlatness, finalShares };
}

export function evaluateSchedule(
  betas: readonly number[],
  batch: WindowSpectra[],
  weights: ScheduleTerms,
): ScheduleEvaluation {
  const evaluation = spectralTerms(betas, batch, weights);
  const { terms, gradient } = evaluation;
  terms.init = betas[0] ** 2;
  gradient[0] += 2 * weights.init * betas[0];
  for (let index = 1; index < betas.length; index++) {
    const jump = betas[index] - betas[index - 1];
    terms.barrier -= Math.log(betas[index]) / (betas.length - 1);
    terms.smooth += jump ** 2;
    gradient[index] += 2 * weights.smooth * jump - weights.barrier / ((betas.length - 1) * betas[index]);
    gradient[index - 1] -= 2 * weights.smooth * jump;
  }
  return evaluation;
}
