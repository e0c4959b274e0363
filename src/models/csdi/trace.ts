import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../diffusion/schedule.ts";
import { recordReversal } from "../../diffusion/tensor-space.ts";
import { forwardFrames } from "../../diffusion/trace.ts";
import type { Random } from "../../numeric/random.ts";
import { quantileOfSorted, range, sorted } from "../../numeric/summary.ts";
import { readAll } from "../../tensor/index.ts";
import type { Frame, Trace, TraceRequest } from "../contract.ts";
import type { CsdiAttentionProbe, CsdiProbe } from "./probe.ts";
import { condition, type OpenCsdi } from "./reversal.ts";
import { cutTimedWindows, type TimedWindows } from "./windows.ts";

/** Up to this many cells over all draws, every level is visited; beyond it, those that filling visits. */
const MOST_CELLS_IN_FULL = 8192;
const ATTENTION_LEVELS = 5;
const QUANTILES = 19;

function quantilesOf(state: Float32Array, draws: number): Float32Array {
  const size = state.length / draws;
  const quantiles = new Float32Array(QUANTILES * size);
  for (let cell = 0; cell < size; cell++) {
    const ascending = sorted(range(draws).map((draw) => state[draw * size + cell]));
    for (let at = 0; at < QUANTILES; at++)
      quantiles[at * size + cell] = quantileOfSorted(ascending, (at + 1) / (QUANTILES + 1));
  }
  return quantiles;
}

/** Runs the first draw's states through the network again, to look inside. */
async function inspect(
  open: OpenCsdi,
  window: TimedWindows,
  frames: Frame[],
  bars: number[],
  random: Random,
): Promise<Pick<CsdiProbe, "steps" | "attention">> {
  const single = condition(open, window, 1, random);
  const watched = range(ATTENTION_LEVELS).map((at) => Math.round((at * (frames.length - 1)) / (ATTENTION_LEVELS - 1)));
  const steps: CsdiProbe["steps"] = [];
  const attention: CsdiAttentionProbe[] = [];
  try {
    for (const [index, { step, state }] of frames.entries()) {
      const {
        noise,
        time = null,
        feature = null,
      } = await readAll(() => {
        const maps: Record<string, tf.Tensor> = {};
        const watch = (axis: string, weights: tf.Tensor): void => {
          maps[axis] = weights.mean(1);
        };
        const first = tf.tensor(state.slice(0, window.values.length), window.shape);
        maps.noise = single.predictNoise(
          first,
          { step, alphaBar: bars[step] },
          watched.includes(index) ? { watch } : {},
        );
        return maps;
      });
      steps.push({ step, noise });
      if (watched.includes(index)) attention.push({ step, time, feature });
    }
  } finally {
    single.dispose();
  }
  return { steps, attention };
}

export async function traceCsdi(
  open: OpenCsdi,
  { data, draws, betas = open.betas }: TraceRequest,
  random: Random,
): Promise<Trace> {
  const window = cutTimedWindows(data, [{ start: 0, group: { name: "", start: 0, end: data.rows } }], data.rows);
  const size = window.values.length;
  const { reversal, dispose } = condition(open, window, draws, random);
  const steps = size * draws <= MOST_CELLS_IN_FULL ? betas.length : reversal.steps;
  const frames = await recordReversal({ ...reversal, betas, steps }, random).finally(dispose);
  const withKnown = (grid: Float32Array): Float32Array =>
    grid.map((value, at) => (window.observed[at % size] ? window.values[at % size] : value));
  const reverse = frames.map(({ step, state, clean }) => ({ step, state: withKnown(state), clean: withKnown(clean) }));
  const final = reverse[reverse.length - 1].state;
  const probe: CsdiProbe = {
    names: data.features.map((feature) => feature.name),
    rows: data.rows,
    visible: window.observed,
    ...(await inspect(open, window, frames.slice(0, -1), alphaBars(betas), random)),
    quantiles: quantilesOf(final, draws),
  };
  // A gap has no true value to dissolve, so the first draw stands in.
  const noised = (cell: number): boolean => !open.settings.conditional || !window.observed[cell];
  return {
    betas,
    forward: forwardFrames(final.subarray(0, size), betas, random.fork("forward"), noised),
    reverse,
    probe,
  };
}
