import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { type ReversalFrame, recordReversal } from "../../../diffusion/tensor-space.ts";
import { forwardFrames } from "../../../diffusion/trace.ts";
import { partOf } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { read } from "../../../tensor/index.ts";
import { windowFrom } from "../../common/windows/traced.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { writeSeries } from "./fill.ts";
import type { DynastiProbe } from "./probe.ts";
import { condition, type OpenDynasti } from "./reversal.ts";
import { type Field, hasValue, type Scene } from "./scenes.ts";
import { cutSeries, unscaled } from "./series.ts";

/** Up to this many tokens over all targets and draws, every level is visited; beyond it, those that filling visits. */
const MOST_TOKENS_IN_FULL = 2048;

/** Runs the first draw's states through the network again, to see whom it asks. */
async function inspect(
  open: OpenDynasti,
  scene: Scene,
  frames: ReversalFrame[],
  bars: number[],
): Promise<DynastiProbe> {
  const { reversal, predictNoise, dispose } = condition(open, [scene], 1);
  const { heads, spatial } = open.settings;
  const { scaling, window } = open.state;
  const [, , tokens, channels] = reversal.shape;
  const context = spatial ? scene.context.map(({ sensor }) => sensor) : [];
  const asked = range(tokens).map((token) =>
    scene.context.some((other) => hasValue(other.tokens.subarray(token * channels, (token + 1) * channels))),
  );
  const steps: DynastiProbe["steps"] = [];
  try {
    for (const { step, state } of frames) {
      const own = state.slice(0, tokens * channels);
      const blocks: tf.Tensor[] = [];
      const weigh = (): tf.Tensor => {
        const level = { step, alphaBar: bars[Math.max(step, 1)] };
        predictNoise(tf.tensor(own, reversal.shape), level, { weights: (weights) => blocks.push(weights) });
        return tf.concat(blocks);
      };
      const weights = context.length > 0 ? await read(weigh).finally(() => tf.dispose(blocks)) : new Float32Array();
      const attention = weights.map((weight, at) => weight * +asked[Math.floor(at / heads / context.length) % tokens]);
      steps.push({ step, attention, code: scaling && unscaled(own, scaling) });
    }
  } finally {
    dispose();
  }
  return { context, tokens, steps, heads, window };
}

export async function trace(
  open: OpenDynasti,
  field: Field,
  { data, draws, focus, betas = open.state.betas }: TraceRequest,
  random: Random,
): Promise<Trace> {
  const { sensors, tokeniser } = field;
  const window = windowFrom(data);
  const hasGaps = (at: number): boolean => cutSeries(data, sensors[at], window, data.rows).some(Number.isNaN);
  const chosen = range(sensors.length).filter((at) =>
    focus === undefined ? hasGaps(at) : sensors[at].features.includes(focus),
  );
  const targets = chosen.length > 0 ? chosen : [0];
  const scenes = targets.map((target) => field.scene(target, window));
  const { reversal, dispose } = condition(open, scenes, draws);
  const steps = targets.length * draws * tokeniser.tokens <= MOST_TOKENS_IN_FULL ? betas.length : reversal.steps;
  const frames = await recordReversal({ ...reversal, betas, steps }, random).finally(dispose);
  const size = scenes[0].target.tokens.length;

  /** From [targets, count, tokens, channels] to [count, rows, features], with the known cells put back. */
  const gridOf = (tokens: Float32Array, count: number): Float32Array => {
    const grids = new Float32Array(count * data.values.length);
    targets.forEach((target, at) => {
      for (const draw of range(count)) {
        const series = tokeniser.decode(partOf(tokens, size, at * count + draw));
        writeSeries(partOf(grids, data.values.length, draw), data.features.length, sensors[target], series);
      }
    });
    return grids.map((value, at) => {
      const known = data.values[at % data.values.length];
      return Number.isNaN(known) ? value : known;
    });
  };
  // A gap has no true value to dissolve, so the first draw stands in.
  const final = frames[frames.length - 1].state;
  const clean = targets.flatMap((_, at) => [...partOf(final, size, at * draws)]);
  return {
    betas,
    forward: forwardFrames(clean, betas, random.fork("forward")).map((frame) => gridOf(frame, 1)),
    reverse: frames.map(({ step, state, clean }) => ({
      step,
      state: gridOf(state, draws),
      clean: gridOf(clean, draws),
    })),
    probe: focus === undefined ? undefined : await inspect(open, scenes[0], frames, alphaBars(betas)),
  };
}
