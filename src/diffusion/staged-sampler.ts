/** Reverses the staged process with any backbone. States are [series, time], and each series has its own shares. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../numeric/random.ts";
import { mix, noise } from "../tensor/index.ts";
import { noiseVariance, type StagedLevel } from "./staged.ts";

/** "printed" is the paper's eq. 21, which adds the lower stages' noise afresh at every step. */
export type StagedUpdate = "deterministic" | "printed";

export interface StagedReversal {
  /** [series][stages] */
  shares: number[][];
  /** The levels to visit, from the noisiest down to clean. */
  levels: StagedLevel[];
  update: StagedUpdate;
  /** Estimates the noise in a state, at its own scale. Runs in a tidy scope. */
  backbone(state: tf.Tensor, level: StagedLevel): tf.Tensor;
}

/** After a step: the state, the components of earlier stages, and the estimate of this stage's. */
export type StagedStep = Record<"state" | "rebuilt" | "component", tf.Tensor>;

/** Eq. 19 divides by a small number, which magnifies a poor network's error in every stage. */
const LIMIT = 64;

function takeStep(
  { shares, update, backbone }: StagedReversal,
  { state, rebuilt }: Omit<StagedStep, "component">,
  from: StagedLevel,
  alphaBar: number,
  random: Random,
): StagedStep {
  const perSeries = (of: (own: number[]) => number): tf.Tensor => tf.tensor(shares.map(of), [shares.length, 1]);
  const estimate = backbone(state, from);
  const gain = 1 / Math.sqrt(from.alphaBar);
  const component = mix(gain, state.sub(estimate), -gain, rebuilt).clipByValue(-LIMIT, LIMIT);
  const kept = mix(1, rebuilt, Math.sqrt(alphaBar), component);
  if (update === "deterministic") {
    const shrink = perSeries((own) => Math.sqrt(noiseVariance(own, { ...from, alphaBar }) / noiseVariance(own, from)));
    return { state: kept.add(estimate.mul(shrink)), rebuilt, component };
  }
  const alpha = Math.min(from.alphaBar / alphaBar, 1);
  const removed = (1 - alpha) / (1 - from.alphaBar);
  const spread = perSeries((own) => Math.sqrt(noiseVariance(own, { ...from, alphaBar: 1 - removed * (1 - alphaBar) })));
  const mean = mix(1, kept, (1 - removed) / Math.sqrt(alpha), estimate);
  return { state: mean.add(noise(state.shape, random).mul(spread)), rebuilt, component };
}

/** Takes over `start`. Yields after each step; what it yields is valid until the next is asked for. */
export function* reverseStages(reversal: StagedReversal, start: tf.Tensor, random: Random): Generator<StagedStep> {
  const { levels } = reversal;
  let now: StagedStep = { state: start, rebuilt: tf.zeros(start.shape), component: tf.zeros(start.shape) };
  try {
    for (let at = 1; at < levels.length; at++) {
      const [from, to, previous] = [levels[at - 1], levels[at], now];
      const begins = at > 1 && levels[at - 2].stage > from.stage;
      now = tf.tidy(() => {
        const rebuilt = begins ? previous.rebuilt.add(previous.component) : previous.rebuilt.clone();
        return takeStep(reversal, { ...previous, rebuilt }, from, to.stage < from.stage ? 1 : to.alphaBar, random);
      });
      tf.dispose(previous);
      yield now;
    }
  } finally {
    tf.dispose(now);
  }
}
