/** Putting the known cells back into what a model drew. */
import type { WindowBatch } from "../../table/windows.ts";
import type { Frame } from "../contract.ts";

/** `grid` in the gaps, and the known values elsewhere. It may hold any number of draws. */
export function withKnown({ values, observed }: WindowBatch, grid: Float32Array): Float32Array {
  return grid.map((value, at) => (observed[at % values.length] ? values[at % values.length] : value));
}

export function framesWithKnown(known: WindowBatch, frames: Frame[]): Frame[] {
  return frames.map(({ step, state, clean }) => ({
    step,
    state: withKnown(known, state),
    clean: withKnown(known, clean),
  }));
}
