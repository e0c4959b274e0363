/** The frames of some rows. A trace's rows come from `rowsOf` and `repeatRows`, and its `rescale` is their scaling. */
import { forwardFrames } from "../../../diffusion/trace.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Frame, Trace } from "../../contract.ts";
import { withKnown } from "../known.ts";
import type { Rows } from "./batches.ts";

/** The rows with the first draw in their gaps. */
export function firstCompletion(rows: Rows, reverse: Frame[]): Float32Array {
  return withKnown(rows, reverse[reverse.length - 1].state.subarray(0, rows.values.length));
}

/** For a diffusion that noises whole rows. */
export function diffusionTrace(rows: Rows, betas: number[], reverse: Frame[], random: Random): Trace {
  return { betas, reverse, forward: forwardFrames(firstCompletion(rows, reverse), betas, random) };
}

/** For a model that is not a diffusion. Each state is [draws, rows, width], from the first to the last. */
export function iterationTrace(states: Float32Array[]): Trace {
  const reverse = states.map((state, at) => ({ step: states.length - 1 - at, state, clean: state }));
  return { betas: null, forward: [], reverse };
}
