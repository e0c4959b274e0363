/**
 * A forward process in stages (Caldas, Kumar and Soares, eq. 17): each stage replaces one component of a series by
 * white noise of the same share, weakest first. It knows nothing of the network; `staged-sampler.ts` reverses it.
 */
import { range } from "../numeric/summary.ts";
import { type Component, sharesOf } from "./components.ts";
import { alphaBars, makeBetas, nearestStep } from "./schedule.ts";

export interface StagedLevel {
  /** The component that is dissolving, from 0. Those before it are gone, and those after it whole. */
  stage: number;
  /** The share of that component's variance that is left. */
  alphaBar: number;
  /** The step that a network is told, counted through all stages. */
  index: number;
}

const FIRST_BETA = 1e-3;
const LEFT_AFTER_STAGE = 0.01;

/** The linear schedule that leaves a hundredth of a component, so that no stage ends in a jump (eq. 41). */
export function stageBetas(steps: number): number[] {
  let [low, high] = [0, 1];
  for (let round = 0; round < 40; round++) {
    const middle = (low + high) / 2;
    if (alphaBars(makeBetas("linear", steps, FIRST_BETA, middle))[steps] > LEFT_AFTER_STAGE) low = middle;
    else high = middle;
  }
  return makeBetas("linear", steps, FIRST_BETA, high);
}

/** The level of each step from clean (0) on, when every stage runs through `betas`. */
export function stagedLevels(stages: number, betas: readonly number[]): StagedLevel[] {
  const bars = alphaBars(betas);
  return range(stages * betas.length + 1).map((index) => {
    const stage = Math.max(Math.ceil(index / betas.length) - 1, 0);
    return { stage, alphaBar: bars[index - stage * betas.length], index };
  });
}

/** V(k, t): the shares of the components that are gone, and the part of the present one. */
export function noiseVariance(shares: readonly number[], { stage, alphaBar }: Omit<StagedLevel, "index">): number {
  return shares.slice(0, stage).reduce((sum, share) => sum + share, shares[stage] * (1 - alphaBar));
}

/** What a component is multiplied by at a level. */
export function componentGain(component: number, { stage, alphaBar }: StagedLevel): number {
  return component === stage ? Math.sqrt(alphaBar) : Number(component > stage);
}

/** z(k, t), for standard normal `noise`. */
export function stagedState(components: readonly Component[], level: StagedLevel, noise: Float32Array): Float32Array {
  const spread = Math.sqrt(noiseVariance(sharesOf(components), level));
  const state = noise.map((value) => spread * value);
  components.forEach(({ values }, component) => {
    const gain = componentGain(component, level);
    for (let time = 0; gain > 0 && time < state.length; time++) state[time] += gain * values[time];
  });
  return state;
}

/** The ordinary schedule that leaves as much signal at every step. */
export function overallBetas(shares: readonly number[], levels: readonly StagedLevel[]): number[] {
  const left = levels.map((level) => 1 - noiseVariance(shares, level));
  return left.slice(1).map((signal, at) => 1 - signal / left[at]);
}

/** The same stages, passed at the pace at which the ordinary schedule `overall` loses signal. */
export function pacedLevels(
  shares: readonly number[],
  betas: readonly number[],
  overall: readonly number[],
): StagedLevel[] {
  const bars = alphaBars(betas);
  return alphaBars(overall).map((signal, step) => {
    if (step === 0) return { stage: 0, alphaBar: 1, index: 0 };
    let [stage, noise] = [0, 1 - signal];
    while (stage < shares.length - 1 && noise > shares[stage]) noise -= shares[stage++];
    const alphaBar = Math.min(Math.max(1 - noise / shares[stage], bars[betas.length]), 1 - 1e-6);
    return { stage, alphaBar, index: stage * betas.length + nearestStep(bars, alphaBar) };
  });
}
