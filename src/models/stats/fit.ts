import { type ScheduleUpdate, scheduleBatch, updateSchedule } from "../../diffusion/learned-schedule.ts";
import { denoiserObjective, noiseLevels } from "../../diffusion/tensor-forward.ts";
import { LacunaError } from "../../errors.ts";
import type { Random } from "../../numeric/random.ts";
import { clamp, range } from "../../numeric/summary.ts";
import type { Dataset } from "../../table/dataset.ts";
import { everyWindow, longestGroup, pickWindows, type Window } from "../../table/windows.ts";
import { type Checkpoint, Parameters, train, type Weights } from "../../tensor/index.ts";
import type { FitContext, FitEvent } from "../contract.ts";
import { scheduleTurns } from "../schedule-turns.ts";
import { batchSize } from "../training-settings.ts";
import type { StatsSettings, StatsState } from "./index.ts";
import { denoisingLoss, type TrainingBatch } from "./loss.ts";
import { createNetwork, type Sizes } from "./network.ts";
import type { StatsTemplateProbe } from "./probe.ts";
import { rulesOf, startingBetas } from "./schedule-rules.ts";
import { forecastScore } from "./validate.ts";
import { normaliseWindows, timeFirst } from "./windows.ts";

/** With fewer training windows than this left, no rows are held out. */
const LEAST_TO_SPLIT = 100;

/** A data set's windows, split in time into those to train on and a few to validate on. */
export class Examples {
  readonly sizes: Sizes;
  readonly heldOut: Window[];
  private readonly training: Window[];
  private readonly count: number;

  constructor(
    private readonly data: Dataset,
    settings: StatsSettings,
    horizon: number,
  ) {
    // A short series must still leave many different windows to learn from.
    const window = clamp(Math.floor((longestGroup(data) - horizon) / 2), 2, settings.window);
    this.sizes = { features: data.features.length, window, horizon, width: settings.width, steps: settings.steps };
    this.count = batchSize(settings, (window + horizon) * data.features.length);
    const all = everyWindow(data, window + horizon);
    if (all.length === 0) throw new LacunaError("StaTS has no values to learn from; hide fewer cells.");
    const border = data.rows * (1 - settings.validation);
    const early = all.filter(({ start }) => start + window + horizon <= border);
    const late = early.length >= LEAST_TO_SPLIT ? all.filter(({ start }) => start + window >= border) : [];
    const kept = Math.min(late.length, 2 * this.count);
    this.training = kept > 0 ? early : all;
    this.heldOut = range(kept).map((at) => late[Math.floor(((at + 0.5) * late.length) / kept)]);
  }

  batch(random: Random): TrainingBatch {
    const { window, horizon, steps } = this.sizes;
    const windows = pickWindows(this.training, this.count, random);
    return {
      ...normaliseWindows(this.data, windows, window, horizon),
      steps: windows.map(() => 1 + random.integer(steps)),
    };
  }
}

export async function* fitStats(
  data: Dataset,
  { settings, horizon, random, resume }: FitContext<StatsSettings, StatsState>,
): AsyncGenerator<FitEvent<StatsState>, StatsState> {
  const examples = new Examples(data, settings, horizon);
  const { sizes, heldOut } = examples;
  const { features, window } = sizes;
  const template: StatsTemplateProbe = { betas: startingBetas(settings) };
  yield { type: "probe", name: "template", data: template };
  let betas = resume?.betas ?? template.betas;
  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const network = createNetwork(parameters, sizes);
    const updateBetas = async (stream: Random): Promise<ScheduleUpdate> => {
      const batch = examples.batch(stream);
      const targets = batch.steps.map((_, at) => timeFirst(batch.target, features, horizon, at));
      const objective = denoiserObjective(batch.steps, (levels) =>
        denoisingLoss(network, sizes, batch, levels, stream),
      );
      const update = await updateSchedule(
        betas,
        scheduleBatch(targets, features, stream),
        rulesOf(settings),
        objective,
      );
      betas = update.betas;
      return update;
    };
    const { trainSteps, scheduleSteps: updates } = settings;
    const turns = scheduleTurns(
      { rounds: settings.learnSchedule ? settings.rounds : 0, trainSteps, share: 0.25, updates },
      updateBetas,
    );
    const validate = async (weights: Weights, step: number): Promise<number | undefined> => {
      // Weights from stage one belong to a schedule that is gone.
      if (heldOut.length === 0 || step <= turns.end) return undefined;
      const candidate = Parameters.from(weights);
      const open = { network: createNetwork(candidate, sizes), sizes, betas };
      return forecastScore(open, data, heldOut, random.fork("validation")).finally(() => candidate.dispose());
    };
    const stateOf = (checkpoint: Checkpoint): StatsState => ({ features, window, horizon, betas, checkpoint });
    const checkpoint = yield* train({
      parameters,
      steps: trainSteps,
      rate: settings.learningRate,
      clip: 5,
      average: 0.995,
      random: random.fork("batches"),
      resume: resume?.checkpoint,
      stage: turns.stage,
      loss(stream): ReturnType<typeof denoisingLoss> {
        const batch = examples.batch(stream);
        return denoisingLoss(network, sizes, batch, noiseLevels(betas, batch.steps), stream);
      },
      after: turns.after,
      validate,
      snapshot: stateOf,
    });
    return stateOf(checkpoint);
  } finally {
    parameters.dispose();
  }
}
