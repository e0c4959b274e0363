import { type ScheduleUpdate, scheduleBatch, updateSchedule } from "../../../diffusion/learned-schedule.ts";
import { denoiserObjective, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Weights } from "../../../tensor/index.ts";
import { trainNetwork, withWeights } from "../../common/train-network.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { ForecastExamples } from "../common/examples.ts";
import { scheduleTurns } from "../common/schedule-turns.ts";
import { forecastScore } from "../common/validate.ts";
import { normaliseWindows, timeFirst } from "../common/windows.ts";
import { denoisingLoss, type TrainingBatch } from "./loss.ts";
import { createNetwork, type Sizes } from "./network.ts";
import { statsForecaster } from "./reversal.ts";
import { rulesOf, startingBetas } from "./schedule-rules.ts";
import type { StatsSettings, StatsState } from "./types.ts";

export class Examples extends ForecastExamples {
  readonly sizes: Sizes;

  constructor(
    private readonly data: Dataset,
    settings: StatsSettings,
    horizon: number,
  ) {
    super("StaTS", data, settings, horizon);
    this.sizes = { ...this.shape, width: settings.width, steps: settings.steps };
  }

  batch(random: Random): TrainingBatch {
    const { window, horizon, steps } = this.sizes;
    const windows = this.pick(random);
    return {
      ...normaliseWindows(this.data, windows, window, horizon),
      steps: windows.map(() => 1 + random.integer(steps)),
    };
  }
}

export async function* fitStats(
  data: Dataset,
  context: FitContext<StatsSettings, StatsState>,
): AsyncGenerator<FitEvent<StatsState>, StatsState> {
  const { settings, horizon, random, resume } = context;
  const examples = new Examples(data, settings, horizon);
  const { sizes, heldOut } = examples;
  const { features, window } = sizes;
  let betas = resume?.betas ?? startingBetas(settings);
  return yield* trainNetwork(context, (store) => {
    const network = createNetwork(store, sizes);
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
      return withWeights(weights, (candidate) => {
        const open = { network: createNetwork(candidate, sizes), sizes, betas, settings };
        return forecastScore(statsForecaster(open), data, heldOut, random.fork("validation"));
      });
    };
    return {
      clip: 5,
      average: 0.995,
      stage: turns.stage,
      loss(stream): ReturnType<typeof denoisingLoss> {
        const batch = examples.batch(stream);
        return denoisingLoss(network, sizes, batch, noiseLevels(betas, batch.steps), stream);
      },
      after: turns.after,
      validate,
      snapshot: (checkpoint) => ({ features, window, horizon, betas, checkpoint }),
    };
  });
}
