/** Rounds of training on the joint states, sampling the gaps, and relabelling them. */

import { examplesPerPass } from "../../../diffusion/passes.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { cosineRate, Parameters, train } from "../../../tensor/index.ts";
import { mapEvents } from "../../apply.ts";
import { stage, within } from "../../common/progress.ts";
import { pickRows, type Rows, randomRows, repeatRows, rowsOf } from "../../common/rows/batches.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { isFlagged } from "./flags.ts";
import {
  firstStates,
  jointRows,
  jointWidth,
  layoutOf,
  nextStates,
  type SampledGap,
  sampledGaps,
  thresholdsOf,
  valueScaling,
} from "./layout.ts";
import { sigmasOf } from "./levels.ts";
import { createDenoiser, edmLoss } from "./network.ts";
import type { RoundProbe } from "./probe.ts";
import { drawStates, type Sampler } from "./sampler.ts";
import type { DiffJointSettings, DiffJointState, FlagRule, JointLayout } from "./types.ts";

const SHOWN_GAPS = 300;

export function valuesPerDraw(layout: JointLayout, { width }: DiffJointSettings): number {
  return Math.max(2 * width, jointWidth(layout));
}

async function* sampleEveryGap(
  layout: JointLayout,
  joint: Rows,
  sampler: Sampler,
  settings: DiffJointSettings,
  random: Random,
): AsyncGenerator<number, SampledGap[]> {
  const [count, width] = joint.shape;
  const gappy = range(count).filter((row) => joint.observed.subarray(row * width, (row + 1) * width).includes(0));
  const perPass = examplesPerPass(valuesPerDraw(layout, settings), settings.samples);
  const gaps: SampledGap[] = [];
  for (let first = 0; first < gappy.length; first += perPass) {
    const picked = gappy.slice(first, first + perPass);
    const rows = pickRows(joint, picked);
    const drawing = drawStates(sampler, repeatRows(rows, settings.samples), random.fork(first));
    const drawn = yield* within(first / gappy.length, (first + picked.length) / gappy.length, drawing);
    for (const gap of sampledGaps(layout, rows, drawn, settings.samples)) gaps.push({ ...gap, row: picked[gap.row] });
  }
  return gaps;
}

function probeOf(gaps: SampledGap[], thresholds: (number | null)[], rule: FlagRule): RoundProbe {
  const byColumn = thresholds.map((_, column) => gaps.filter((gap) => gap.column === column));
  return {
    thresholds,
    gaps: byColumn.map((own) => thin(own, SHOWN_GAPS).map(({ scatter, votes }) => ({ scatter, votes }))),
    flaggedShares: byColumn.map(
      (own, column) => mean(own.map((gap) => +isFlagged(gap, thresholds[column], rule))) || 0,
    ),
  };
}

export async function* fit(
  data: Dataset,
  { settings, random, resume }: FitContext<DiffJointSettings, DiffJointState>,
): AsyncGenerator<FitEvent<DiffJointState>, DiffJointState> {
  const { rounds, trainSteps, flagRule } = settings;
  const layout = resume?.layout ?? layoutOf(data, settings.candidates);
  const picked = shuffle(range(data.rows), random.fork("rows")).slice(0, settings.trainRows);
  const joint = jointRows(layout, rowsOf(data, valueScaling(layout), picked));
  let training = resume?.training ?? firstStates(layout, data, joint, random.fork("start"));
  let thresholds = resume?.thresholds ?? layout.columns.map(() => null);
  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const denoise = createDenoiser(parameters, jointWidth(layout), settings.width);
    const sampler = { denoise, sigmas: sigmasOf(settings.steps, settings.topNoise), repeats: settings.repeats };
    if (resume && !resume.training) {
      // A finished fit keeps no table to train on, so its network fills one again.
      parameters.load(resume.checkpoint.weights);
      const gaps = yield* stage(
        "Relabelling",
        0,
        0,
        sampleEveryGap(layout, joint, sampler, settings, random.fork("again")),
      );
      training = nextStates(layout, joint, gaps, thresholds, flagRule);
    }
    for (let round = resume?.round ?? 0; ; round++) {
      const [from, middle, to] = [0, 0.5, 1].map((share) => (round + share) / rounds);
      const name = `Round ${round + 1} of ${rounds}`;
      const states = { ...joint, values: training };
      const fitting = train<DiffJointState>({
        parameters,
        steps: trainSteps,
        rate: settings.learningRate,
        schedule: cosineRate(),
        clip: 1,
        random: random.fork(`batches ${round}`),
        resume: resume?.round === round ? resume.checkpoint : undefined,
        stage: `${name}: training`,
        span: [from, middle],
        loss: (stream) => edmLoss(denoise, randomRows(states, batchSize(settings, joint.shape[1]), stream), stream),
        snapshot: (checkpoint) => ({ layout, round, checkpoint, thresholds, training }),
      });
      const checkpoint = yield* mapEvents(fitting, (event) =>
        event.type === "loss" ? { ...event, step: event.step + round * trainSteps } : event,
      );
      const sampling = sampleEveryGap(layout, joint, sampler, settings, random.fork(`samples ${round}`));
      const gaps = yield* stage(`${name}: relabelling`, middle, to, sampling);
      thresholds = thresholdsOf(layout, gaps);
      yield { type: "probe", name: "round", data: probeOf(gaps, thresholds, flagRule) };
      if (round + 1 >= rounds) return { layout, round, checkpoint, thresholds, training: null };
      training = nextStates(layout, joint, gaps, thresholds, flagRule);
    }
  } finally {
    parameters.dispose();
  }
}
