/** The variance-preserving SDE's levels, and the schedules that match them. */
import { alphaBars, betasBetween } from "../../../diffusion/schedule.ts";
import { integralTo, rateAt, timeOf } from "../../../diffusion/sde.ts";

export function levelAt(time: number): { beta: number; signal: number; spread: number } {
  const signal = Math.exp(-integralTo(time) / 2);
  return { beta: rateAt(time), signal, spread: Math.sqrt(1 - signal ** 2) };
}

/** The discrete schedule that passes through the SDE's noise levels at these times. */
export function betasAt(times: number[]): number[] {
  return betasBetween(times.map((time, step) => (step === 0 ? 1 : levelAt(time).signal ** 2)));
}

/** The times at which the SDE has another schedule's noise levels. */
export function timesOf(betas: number[]): number[] {
  return alphaBars(betas).map((bar) => timeOf(bar));
}
