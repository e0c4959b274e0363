import { PAPER_RULES, type ScheduleUpdate, scheduleBatch, updateSchedule } from "../../diffusion/learned-schedule.ts";
import { standardBetas } from "../../diffusion/schedule.ts";
import { denoiserObjective, noiseLevels } from "../../diffusion/tensor-forward.ts";
import { LacunaError } from "../../errors.ts";
import type { Random } from "../../numeric/random.ts";
import { clamp, range } from "../../numeric/summary.ts";
import type { Dataset } from "../../table/dataset.ts";
import { interpolated } from "../../table/interpolate.ts";
import { cutWindows, everyWindow, longestGroup, pickWindows, type Window } from "../../table/windows.ts";
import { Parameters, steppedRate, train } from "../../tensor/index.ts";
import type { FitContext, FitEvent } from "../contract.ts";
import { scheduleTurns } from "../schedule-turns.ts";
import { keepByPattern, visibleCells } from "../training-masks.ts";
import { batchSize } from "../training-settings.ts";
import type { CsdiSettings, CsdiState } from "./index.ts";
import { denoisingLoss, type TrainingBatch } from "./loss.ts";
import { createNetwork } from "./network.ts";
import type { CsdiMasksProbe } from "./probe.ts";
import { cutTimedWindows } from "./windows.ts";

/** The training windows of a data set, with their targets. */
export class Examples {
  readonly window: number;
  readonly rows: number;
  private readonly size: number;
  private readonly all: Window[];

  constructor(
    private readonly data: Dataset,
    private readonly settings: CsdiSettings,
    private readonly horizon: number,
  ) {
    // A short series must still leave many different windows to learn from.
    const room = longestGroup(data) - horizon;
    this.window = clamp(data.groups.length > 1 ? room : Math.ceil(room / 2), 2, settings.window);
    this.rows = this.window + horizon;
    this.size = this.rows * data.features.length;
    this.all = everyWindow(data, this.rows, true);
    if (this.all.length === 0) throw new LacunaError("CSDI has no values to learn from; hide fewer cells.");
  }

  pick(random: Random): Window[] {
    return pickWindows(this.all, batchSize(this.settings, this.size), random);
  }

  batch(windows: Window[], random: Random): TrainingBatch {
    const cut = cutTimedWindows(this.data, windows, this.rows);
    const strategy = this.horizon > 0 ? "pattern" : this.settings.masking;
    // Each window's step is uniform, but the batch covers the range evenly, which steadies the gradient.
    const offset = random.uniform();
    const steps = windows.map((_, at) => 1 + Math.floor(((offset + at / windows.length) % 1) * this.settings.steps));
    return { ...cut, visible: this.visible(strategy, cut.observed, random), steps };
  }

  masks(random: Random): CsdiMasksProbe {
    const { observed } = cutWindows(this.data, pickWindows(this.all, 1, random), this.rows);
    const under = (strategy: CsdiMasksProbe["strategy"]): Float32Array => this.visible(strategy, observed, random);
    return {
      rows: this.rows,
      features: this.data.features.length,
      observed,
      visible: {
        random: under("random"),
        historical: under("historical"),
        mix: under("mix"),
        pattern: under("pattern"),
      },
      strategy: this.horizon > 0 ? "pattern" : this.settings.masking,
    };
  }

  private visible(strategy: CsdiMasksProbe["strategy"], observed: Float32Array, random: Random): Float32Array {
    if (strategy === "pattern") {
      const shown = (this.rows - (this.horizon || Math.ceil(this.rows / 4))) * this.data.features.length;
      return keepByPattern(
        observed,
        observed.map((_, cell) => +(cell % this.size < shown)),
      );
    }
    const others = cutWindows(this.data, pickWindows(this.all, observed.length / this.size, random), this.rows);
    return visibleCells(strategy, observed, others.observed, this.size, random);
  }
}

export async function* fitCsdi(
  data: Dataset,
  { settings, horizon, random, resume }: FitContext<CsdiSettings, CsdiState>,
): AsyncGenerator<FitEvent<CsdiState>, CsdiState> {
  const features = data.features.length;
  const examples = new Examples(data, settings, horizon);
  const { schedule, trainSteps } = settings;
  let betas = resume?.betas ?? standardBetas(schedule === "learned" ? "quadratic" : schedule, settings.steps);
  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const network = createNetwork(parameters, settings, features);
    let bridged: Dataset | undefined;
    const updateBetas = async (stream: Random): Promise<ScheduleUpdate> => {
      // A spectrum needs a window without gaps.
      bridged ??= { ...data, values: interpolated(data) };
      const windows = examples.pick(stream);
      const batch = examples.batch(windows, stream);
      const whole = range(windows.length).map(
        (at) => cutWindows(bridged as Dataset, [windows[at]], examples.rows).values,
      );
      const objective = denoiserObjective(batch.steps, (levels) =>
        denoisingLoss(network, settings, batch, levels, stream),
      );
      const update = await updateSchedule(betas, scheduleBatch(whole, features, stream), PAPER_RULES, objective);
      betas = update.betas;
      return update;
    };
    const updates = Math.min(50, trainSteps);
    const turns = scheduleTurns(
      { rounds: schedule === "learned" ? 3 : 0, trainSteps, share: 0.2, updates },
      updateBetas,
    );
    const stateOf = (checkpoint: CsdiState["checkpoint"]): CsdiState => ({
      features,
      window: examples.window,
      betas,
      checkpoint,
    });
    const checkpoint = yield* train({
      parameters,
      steps: trainSteps,
      rate: settings.learningRate,
      schedule: steppedRate([0.75, 0.9]),
      weightDecay: 1e-6,
      clip: 1,
      average: 0.99,
      random: random.fork("batches"),
      resume: resume?.checkpoint,
      stage: turns.stage,
      loss(stream): ReturnType<typeof denoisingLoss> {
        const batch = examples.batch(examples.pick(stream), stream);
        return denoisingLoss(network, settings, batch, noiseLevels(betas, batch.steps), stream);
      },
      async *after(step, stream): AsyncGenerator<FitEvent<never>> {
        if ((step - 1) % Math.ceil(trainSteps / 20) === 0)
          yield { type: "probe", name: "masks", data: examples.masks(stream) };
        yield* turns.after(step, stream);
      },
      snapshot: stateOf,
    });
    return stateOf(checkpoint);
  } finally {
    parameters.dispose();
  }
}
