/** StaTS's projected-gradient update of a noise schedule (Zhang et al. 2026, Theorem 3.1). Any model may use it. */
import { normals, type Random } from "../numeric/random.ts";
import { clamp } from "../numeric/summary.ts";
import { alphaBars } from "./schedule.ts";
import {
  evaluateSchedule,
  PAPER_WEIGHTS,
  type ScheduleTerms,
  type WindowSpectra,
  weightedSum,
  windowSpectra,
} from "./schedule-objective.ts";

export interface ScheduleRules {
  weights: ScheduleTerms;
  box: [min: number, max: number];
  /** The step size tried first. It is halved until the descent inequality holds. */
  eta: number;
}

export const PAPER_RULES: ScheduleRules = { weights: PAPER_WEIGHTS, box: [1e-6, 1 - 1e-6], eta: 0.01 };

/** The denoiser's loss as a function of the schedule, with its weights, batch, noise and steps held fixed. */
export interface DenoiserObjective {
  value(betas: number[]): Promise<number>;
  valueAndGradient(betas: number[]): Promise<{ value: number; gradient: ArrayLike<number> }>;
}

/** One update, with all that the schedule bench draws. Terms and curves are those of the new betas. */
export interface ScheduleUpdate {
  betas: number[];
  box: [min: number, max: number];
  terms: ScheduleTerms;
  weights: ScheduleTerms;
  /** The weighted sum on this batch, before and after. */
  before: number;
  after: number;
  /** 0 when no step size gave a descent, and the betas stayed. */
  eta: number;
  /** |G|, the norm of the projected-gradient map. */
  stationarity: number;
  /** Batch means at t = 0..T. The target line joins the two ends. */
  flatness: number[];
  /** The flatness of the batch's noise alone. */
  ceiling: number;
  finalShares: number[];
  /** How far the update moved q(x_t | x_0) at t = 1..T, as a KL divergence (eq. 49). */
  drift: number[];
}

export interface ScheduleBatch {
  spectra: WindowSpectra[];
  /** Cells in a window, and the mean of |x_0|^2, for the drift. */
  cells: number;
  energy: number;
}

/** Windows are [length, channels] without gaps. */
export function scheduleBatch(windows: ArrayLike<number>[], channels: number, random: Random): ScheduleBatch {
  let energy = 0;
  for (const window of windows) for (let i = 0; i < window.length; i++) energy += window[i] ** 2 / windows.length;
  const spectra = windows.map((window) => windowSpectra(window, normals(window.length, random), channels));
  return { spectra, cells: windows[0].length, energy };
}

function driftBetween(old: readonly number[], updated: readonly number[], batch: ScheduleBatch): number[] {
  const [before, after] = [alphaBars(old), alphaBars(updated)];
  return old.map((_, index) => {
    const [from, to] = [before[index + 1], after[index + 1]];
    const ratio = (1 - to) / (1 - from);
    const shift = ((Math.sqrt(to) - Math.sqrt(from)) ** 2 * batch.energy) / (1 - from);
    return 0.5 * (batch.cells * (ratio - 1 - Math.log(ratio)) + shift);
  });
}

const MOST_HALVINGS = 20;

export async function updateSchedule(
  betas: number[],
  batch: ScheduleBatch,
  { weights, box, eta: firstEta }: ScheduleRules,
  objective?: DenoiserObjective,
): Promise<ScheduleUpdate> {
  const current = evaluateSchedule(betas, batch.spectra, weights);
  const denoising = await objective?.valueAndGradient(betas);
  current.terms.objective = denoising?.value ?? 0;
  const gradient = current.gradient.map((slope, i) => slope + weights.objective * (denoising?.gradient[i] ?? 0));
  const before = weightedSum(current.terms, weights);
  let accepted = { betas, evaluation: current, eta: 0, stationarity: 0 };
  for (let halvings = 0, eta = firstEta; halvings <= MOST_HALVINGS; halvings++, eta /= 2) {
    const trial = betas.map((beta, i) => clamp(beta - eta * gradient[i], ...box));
    const stationarity = Math.hypot(...trial.map((beta, i) => (betas[i] - beta) / eta));
    const bound = before - (eta / 2) * stationarity ** 2;
    const evaluation = evaluateSchedule(trial, batch.spectra, weights);
    // The denoiser's loss is never negative, so a trial that fails without it needs no pass through the network.
    if (!(weightedSum(evaluation.terms, weights) <= bound)) continue;
    evaluation.terms.objective = (await objective?.value(trial)) ?? 0;
    if (!(weightedSum(evaluation.terms, weights) <= bound)) continue;
    accepted = { betas: trial, evaluation, eta, stationarity };
    break;
  }
  const { evaluation, ...step } = accepted;
  return {
    ...step,
    box,
    weights,
    before,
    after: weightedSum(evaluation.terms, weights),
    terms: evaluation.terms,
    flatness: evaluation.flatness,
    ceiling: evaluateSchedule([1], batch.spectra, weights).flatness[1],
    finalShares: evaluation.finalShares,
    drift: driftBetween(betas, step.betas, batch),
  };
}
