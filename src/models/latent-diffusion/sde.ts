/** The variance-preserving SDE of Song et al. (2021), with beta rising from 0.1 to 20 over times 0 to 1. */
import { alphaBars } from "../../diffusion/schedule.ts";
import { clamp, range } from "../../numeric/summary.ts";

export const FIRST_TIME = 0.001;

export function levelAt(time: number): { beta: number; signal: number; spread: number } {
  const signal = Math.exp(-0.05 * time - 4.975 * time ** 2);
  return { beta: 0.1 + 19.9 * time, signal, spread: Math.sqrt(1 - signal ** 2) };
}

/** `steps` + 1 even times, ascending. */
export function evenTimes(steps: number): number[] {
  return range(steps + 1).map((step) => FIRST_TIME + ((1 - FIRST_TIME) * step) / steps);
}

/** The discrete schedule that passes through the SDE's noise levels at these times. */
export function betasAt(times: number[]): number[] {
  const bars = times.map((time, step) => (step === 0 ? 1 : levelAt(time).signal ** 2));
  return bars.slice(1).map((bar, step) => 1 - bar / bars[step]);
}

/** The times at which the SDE has another schedule's noise levels. */
export function timesOf(betas: number[]): number[] {
  return alphaBars(betas).map((bar) => clamp((Math.sqrt(0.01 - 39.8 * Math.log(bar)) - 0.1) / 19.9, FIRST_TIME, 1));
}
