/** The one training loop. Its events are those of the model contract, so a model's `fit` passes them on with `yield*`. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../numeric/random.ts";
import { clamp } from "../numeric/summary.ts";
import { divergence, type LossEvent, LossLog } from "./loss-log.ts";
import { Adam, type AdamOptions, constantRate, type RateSchedule } from "./optimiser.ts";
import type { Parameters } from "./parameters.ts";
import type { Checkpoint, Weights } from "./weights.ts";

/** A scalar, or named scalars that are each reported as a curve, of which `loss` is minimised. */
export type Loss = tf.Tensor | ({ loss: tf.Tensor } & Record<string, tf.Tensor>);

export interface Training<State, Extra = never> extends AdamOptions {
  /** Holds the final weights afterwards. The caller disposes it. */
  parameters: Parameters;
  steps: number;
  rate: number;
  schedule?: RateSchedule;
  random: Random;
  /** Runs inside a tidy scope. `random` is this step's own stream, so a resumed run meets the same batches. */
  loss(random: Random, step: number): Loss;
  /** Wraps a checkpoint in the model's state. */
  snapshot(checkpoint: Checkpoint): State;
  resume?: Checkpoint;
  /** Runs after each step, counted from 1, for work that takes turns with it. */
  after?(step: number, random: Random): AsyncIterable<Extra>;
  /** Scores the weights of each snapshot and the last ones; the lowest wins. Undefined passes them over. */
  validate?(weights: Weights, step: number): Promise<number | undefined>;
  stage?: string | ((step: number) => string);
  /** The name of the loss curve. */
  series?: string;
  /** The part of the whole fit that this loop is, for its progress. */
  span?: [from: number, to: number];
}

export type TrainingEvent<State> =
  LossEvent | { type: "progress"; stage: string; done: number } | { type: "snapshot"; state: State };

const SNAPSHOTS = 8;
/** A finished run keeps no optimiser, and a new one's first steps at the full rate would undo some of its work. */
const WARM_UP_STEPS = 20;
/** A long run gives one more snapshot early on, so that its pictures need not wait. */
const FIRST_LOOK = { step: 50, inRunsFrom: 1000 };

function takeStep<State, Extra>(
  plan: Training<State, Extra>,
  optimiser: Adam,
  step: number,
  ease: number,
): Record<string, tf.Tensor> {
  const { series = "loss", schedule = constantRate } = plan;
  const others: Record<string, tf.Tensor> = {};
  const objective = (): tf.Tensor => {
    const result = plan.loss(plan.random.fork(step), step);
    const { loss, ...terms } = result instanceof tf.Tensor ? { loss: result } : result;
    for (const [name, term] of Object.entries<tf.Tensor>(terms)) others[name] = tf.keep(term.clone());
    return loss;
  };
  return { [series]: optimiser.minimise(objective, ease * plan.rate * schedule((step - 1) / plan.steps)), ...others };
}

export async function* train<State, Extra = never>(
  plan: Training<State, Extra>,
): AsyncGenerator<TrainingEvent<State> | Extra, Checkpoint> {
  const { parameters, steps, resume, stage = "Training", span: [from, to] = [0, 1] } = plan;
  if (resume) parameters.load(resume.weights);
  if (resume && resume.step >= steps) return resume;
  const reportEvery = clamp(Math.round(steps / 100), 1, 50);
  const snapshotEvery = reportEvery * Math.ceil(steps / SNAPSHOTS / reportEvery);
  const optimiser = new Adam(parameters.variables, plan, resume?.resume?.optimiser);
  const log = new LossLog(resume?.resume?.firstLoss);
  let best = resume?.resume?.best ?? null;
  const coldSince = resume && !resume.resume && resume.step > 0 ? resume.step : -WARM_UP_STEPS;
  // Weights that training goes on from have to be beaten.
  const earned = coldSince > 0 && resume ? await plan.validate?.(resume.weights, resume.step) : undefined;
  if (resume && earned !== undefined && Number.isFinite(earned)) best = { score: earned, weights: resume.weights };
  let weights = steps > 0 ? {} : await parameters.export();
  try {
    for (let step = (resume?.step ?? 0) + 1; step <= steps; step++) {
      log.add(takeStep(plan, optimiser, step, Math.min(1, (step - coldSince) / WARM_UP_STEPS)));
      if (plan.after) yield* plan.after(step, plan.random.fork(`after ${step}`));
      if (step % reportEvery === 0 || step === steps) yield* await log.report(step);
      const done = from + ((to - from) * step) / steps;
      yield { type: "progress", stage: typeof stage === "string" ? stage : stage(step), done };
      const due = step % snapshotEvery === 0 || step === steps;
      if (!due && !(step === FIRST_LOOK.step && steps >= FIRST_LOOK.inRunsFrom)) continue;

      const [losses, state] = await Promise.all([log.flush(step), optimiser.export()]);
      yield* losses;
      const finite = state.weights.every(Number.isFinite) && state.second.every(Number.isFinite);
      if (!finite) throw divergence("the weights were no longer finite numbers", step);
      weights = parameters.name(state.average ?? state.weights);
      const score = due ? await plan.validate?.(weights, step) : undefined;
      if (score !== undefined && Number.isFinite(score)) {
        if (!best || score < best.score) best = { score, weights };
        yield { type: "loss", series: "validation", step, value: score };
      }
      const carried = { optimiser: state, firstLoss: log.firstLoss ?? 0, best };
      if (step < steps) yield { type: "snapshot", state: plan.snapshot({ step, weights, resume: carried }) };
    }
  } finally {
    optimiser.dispose();
    await log.dispose();
  }
  weights = best?.weights ?? weights;
  parameters.load(weights);
  return { step: steps, weights, resume: null };
}
