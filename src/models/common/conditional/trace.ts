import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { recordReversal } from "../../../diffusion/tensor-space.ts";
import { forwardFrames } from "../../../diffusion/trace.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { readAll } from "../../../tensor/index.ts";
import type { Frame, Trace, TraceRequest } from "../../contract.ts";
import { framesWithKnown } from "../known.ts";
import { windowFrom } from "../windows/traced.ts";
import type { DenoiserProbe, WindowProbe } from "./probe.ts";
import { condition, type OpenDenoiser } from "./reversal.ts";
import { byHistory, cutTimedWindows, type TimedWindows } from "./windows.ts";

/** Up to this many cells over all draws, every level is visited; beyond it, those that filling visits. */
const MOST_CELLS_IN_FULL = 8192;
const WATCHED_LEVELS = 5;

/** All the rows of a trace's request, as one window. */
export function wholeWindow(data: Dataset): TimedWindows {
  return cutTimedWindows(data, [windowFrom(data)], data.rows);
}

export function windowProbe(data: Dataset, visible: Float32Array): WindowProbe {
  return { names: data.features.map((feature) => feature.name), rows: data.rows, visible };
}

/** Runs the first draw's states through the network again, to look inside. */
async function inspect(
  open: OpenDenoiser,
  window: TimedWindows,
  frames: Frame[],
  bars: number[],
  random: Random,
): Promise<Pick<DenoiserProbe, "steps" | "inside">> {
  const single = condition(open, window, 1, random);
  const watched = range(WATCHED_LEVELS).map((at) => Math.round((at * (frames.length - 1)) / (WATCHED_LEVELS - 1)));
  const steps: DenoiserProbe["steps"] = [];
  const inside: DenoiserProbe["inside"] = [];
  try {
    for (const [index, { step, state }] of frames.entries()) {
      const { noise, ...parts } = await readAll(() => {
        const seen: Record<string, tf.Tensor> = {};
        const watch = (name: string, part: tf.Tensor): void => {
          seen[name] = part;
        };
        const first = tf.tensor(state.slice(0, window.values.length), window.shape);
        seen.noise = single.predictNoise(
          first,
          { step, alphaBar: bars[step] },
          watched.includes(index) ? { watch } : {},
        );
        return seen;
      });
      steps.push({ step, noise });
      if (watched.includes(index)) inside.push({ step, parts });
    }
  } finally {
    single.dispose();
  }
  return { steps, inside };
}

export async function traceDenoiser(
  open: OpenDenoiser,
  { data, draws, horizon, betas = open.betas }: TraceRequest,
  random: Random,
): Promise<Trace & { probe: DenoiserProbe }> {
  const history = open.settings.perWindow && horizon > 0 ? data.rows - horizon : 0;
  const window = byHistory(wholeWindow(data), history);
  const size = window.values.length;
  const { reversal, dispose } = condition(open, window, draws, random);
  const steps = size * draws <= MOST_CELLS_IN_FULL ? betas.length : reversal.steps;
  const frames = await recordReversal({ ...reversal, betas, steps }, random).finally(dispose);
  const reverse = framesWithKnown(window, frames);
  const final = reverse[reverse.length - 1].state;
  const inspected = await inspect(open, window, frames.slice(0, -1), alphaBars(betas), random);
  // A gap has no true value to dissolve, so the first draw stands in.
  const noised = (cell: number): boolean => open.settings.conditional === false || !window.observed[cell];
  return {
    betas,
    forward: forwardFrames(final.subarray(0, size), betas, random.fork("forward"), noised),
    reverse,
    ...(history > 0 && { rescale: { offset: [...window.offset], scale: [...window.scale] } }),
    probe: { ...windowProbe(data, window.observed), ...inspected },
  };
}
