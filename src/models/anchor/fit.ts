/** Trains a network on its anchor's lessons, keeps the weights that do best in the exam, and weighs the two there. */
import type { Random } from "../../numeric/random.ts";
import { clamp, range } from "../../numeric/summary.ts";
import { fitBlend, type ScoredBlend, type Trials } from "../../prepare/anchor.ts";
import type { Dataset } from "../../table/dataset.ts";
import { drawsAt, positionOf } from "../../table/draws.ts";
import type { Checkpoint } from "../../tensor/weights.ts";
import { resultOf } from "../apply.ts";
import { stage, within } from "../common/progress.ts";
import type { FitContext, FitEvent, Implementation, Model } from "../contract.ts";
import type { Settings } from "../settings.ts";
import { aheadCourse } from "./ahead.ts";
import { EXAM_DRAWS, type Exam, joined } from "./course.ts";
import { gapsCourse } from "./gaps.ts";
import { anchorSentence } from "./sentence.ts";
import type { AnchoredState, AnchorState } from "./types.ts";

type State = AnchoredState & { checkpoint?: Checkpoint };

const SPANS = { course: 0.1, training: 0.9 };
/** Weights are compared on one in so many of the exam's stretches. */
const SPARING = 3;
const MOST_TRIALS = 30_000;
/** A network near its start draws the anchor's law, which a few sampling steps narrow by a third or more. */
const RESIDUAL_SHARES = range(21).map((step) => step / 10);

/** The exam's cells that have a truth, in every `stride`-th stretch. A forecast is drawn whole all the same. */
function trialsOf(exam: Exam, count: number, stride: number): { asked: Int32Array; scored: number[]; trials: Trials } {
  const ranks = new Map([...new Set(exam.units)].map((unit, rank) => [unit, rank]));
  const places = range(exam.cells.length).filter((at) => (ranks.get(exam.units[at]) ?? 0) % stride === 0);
  const known = places.filter((at) => !Number.isNaN(exam.truths[at]));
  const sets = exam.noise.length / exam.cells.length / EXAM_DRAWS;
  // Where there are many cells, the sets of noise take turns along them.
  const repeats = clamp(Math.floor(MOST_TRIALS / known.length), 1, sets);
  const scored = known.flatMap((at) => range(repeats).map(() => at));
  const pick = (all: Float64Array): Float64Array => Float64Array.from(scored, (at) => all[at]);
  const anchor = joined(
    scored.map((at, trial) => exam.noise.subarray((at * sets + (trial % sets)) * EXAM_DRAWS).subarray(0, count)),
  );
  const trials = { truths: pick(exam.truths), spreads: pick(exam.spread), count, anchor, network: anchor.map(() => 0) };
  return { asked: Int32Array.from(places, (at) => exam.cells[at]), scored, trials };
}

export async function* fitAnchored(
  model: Model,
  network: Implementation,
  data: Dataset,
  context: FitContext,
): AsyncGenerator<FitEvent, State> {
  const { task, horizon, random } = context;
  const residual = task === "forecast" || model.learnsGaps === true;
  const stream = random.fork("anchor");
  const course =
    task === "forecast"
      ? aheadCourse(data, horizon, Number(context.settings.window), stream)
      : gapsCourse(data, residual, stream);
  const { base, lessons, exam } = yield* stage("Fitting the anchor", 0, SPANS.course, course);
  // The exam takes the place of a forecaster's own validation.
  const settings: Settings = { ...context.settings, ...(task === "forecast" && { validation: 0 }) };
  const count = model.draws ? EXAM_DRAWS : 1;
  const [whole, sparing] = [1, SPARING].map((stride) => trialsOf(exam, count, stride));
  const alone = scoreOf(whole.trials, [0]);
  // A simple forecast's errors were measured at every origin, so a calm exam is no reason to narrow them.
  const calm = task === "forecast" && alone.anchor > 0 ? Math.min(alone.anchor, 1) : 1;
  const widened = (own: ScoredBlend): ScoredBlend => ({
    ...own,
    network: own.network / calm,
    anchor: own.anchor / calm,
  });
  const anchor: AnchorState = { base, residual, blend: null, alone: widened(alone) };

  async function* examine(
    state: State,
    { asked, scored, trials }: typeof whole,
    own: Random,
  ): AsyncGenerator<number, ScoredBlend> {
    const fitted = await network.open(state, settings);
    try {
      const drawn = new Float64Array(exam.cells.length * count);
      const filling = fitted.fill({ task, horizon, data: exam.data, cells: asked, draws: count });
      for (const job of range(filling.jobs)) {
        const part = yield* within(job / filling.jobs, (job + 1) / filling.jobs, filling.run(job, own.fork(job)));
        part.cells.forEach((cell, index) => {
          const at = positionOf(exam.cells, cell);
          const draws = drawsAt(part, index);
          drawn.set(residual ? draws : draws.map((value) => (value - exam.mean[at]) / exam.spread[at]), at * count);
        });
      }
      return scoreOf(
        { ...trials, network: joined(scored.map((at) => drawn.subarray(at * count, (at + 1) * count))) },
        residual ? RESIDUAL_SHARES : undefined,
      );
    } finally {
      fitted.dispose?.();
    }
  }

  const floor = scoreOf(sparing.trials, [0]).crps;
  let best: { crps: number; checkpoint: Checkpoint } | undefined;
  async function* compare(state: State, checkpoint: Checkpoint): AsyncGenerator<FitEvent<never>> {
    const { crps } = await resultOf(examine(state, sparing, stream.fork("exam")));
    if (!best || crps <= best.crps) best = { crps, checkpoint };
    yield { type: "loss", series: "validation", step: checkpoint.step, value: crps };
    yield { type: "loss", series: "anchor alone", step: checkpoint.step, value: floor };
  }

  const resume = context.resume as State | undefined;
  if (resume?.checkpoint) yield* compare(resume, resume.checkpoint);
  const training = network.fit(lessons, { ...context, settings }) as AsyncGenerator<FitEvent<State>, State>;
  let [snapshots, last] = [0, undefined as State | undefined];
  const events = async function* (): AsyncGenerator<FitEvent<State>> {
    last = yield* training;
  };
  for await (const event of events()) {
    if (event.type === "progress")
      yield { ...event, done: SPANS.course + (SPANS.training - SPANS.course) * event.done };
    else if (event.type !== "snapshot") yield event;
    else {
      yield { type: "snapshot", state: { ...event.state, anchor } };
      const { checkpoint } = event.state;
      // Before a quarter of the steps, a schedule may still be being learned.
      const settled =
        checkpoint?.resume && checkpoint.step > Number(settings.trainSteps) / 4 && !("round" in event.state);
      if (settled && snapshots++ % 2 === 0) yield* compare(event.state, checkpoint);
    }
  }
  let state = last as State;
  if (best && state.checkpoint) {
    yield* compare(state, state.checkpoint);
    state = { ...state, checkpoint: { ...state.checkpoint, weights: best.checkpoint.weights } };
  }
  const blend = widened(
    yield* stage("Weighing the network", SPANS.training, 1, examine(state, whole, stream.fork("blend"))),
  );
  yield { type: "note", text: anchorSentence({ ...anchor, blend }) };
  return { ...state, anchor: { ...anchor, blend } };
}

/** An exam with no truth in it leaves the anchor as it is. */
function scoreOf(trials: Trials, shares?: number[]): ScoredBlend {
  return trials.truths.length > 0 ? fitBlend(trials, shares) : { network: 0, anchor: 1, crps: 0 };
}
