import {
  PAPER_RULES,
  type ScheduleUpdate,
  scheduleBatch,
  updateSchedule,
} from "../../../diffusion/learned-schedule.ts";
import { standardBetas } from "../../../diffusion/schedule.ts";
import { denoiserObjective, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { cutWindows } from "../../../table/windows.ts";
import { type Checkpoint, type Parameters, steppedRate } from "../../../tensor/index.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { scheduleTurns } from "../../forecasters/common/schedule-turns.ts";
import type { TrainingSettings } from "../settings/training.ts";
import { type NetworkPlan, trainNetwork } from "../train-network.ts";
import { Examples } from "./examples.ts";
import { denoisingLoss } from "./loss.ts";
import type { CreateNetwork } from "./network.ts";
import type { DenoiserSettings, DenoiserState } from "./settings.ts";
import { byHistory } from "./windows.ts";

/** Trains as CSDI does, with the rate cut at 75% and 90%, and shows some training masks on the way. */
export function trainOn<State extends { checkpoint: Checkpoint }>(
  examples: Examples,
  context: FitContext<TrainingSettings, State>,
  planFor: (store: Parameters) => Pick<NetworkPlan<State>, "loss" | "snapshot" | "stage" | "after">,
): AsyncGenerator<FitEvent<State>, State> {
  return trainNetwork(context, (store) => {
    const plan = planFor(store);
    return {
      ...plan,
      schedule: steppedRate([0.75, 0.9]),
      weightDecay: 1e-6,
      clip: 1,
      average: 0.99,
      async *after(step, stream): AsyncGenerator<FitEvent<never>> {
        if ((step - 1) % Math.ceil(context.settings.trainSteps / 20) === 0)
          yield { type: "probe", name: "masks", data: examples.masks(stream) };
        if (plan.after) yield* plan.after(step, stream);
      },
    };
  });
}

export async function* fitDenoiser<Values extends DenoiserSettings>(
  createNetwork: CreateNetwork<Values>,
  data: Dataset,
  context: FitContext<Values, DenoiserState>,
): AsyncGenerator<FitEvent<DenoiserState>, DenoiserState> {
  const { settings, horizon, resume } = context;
  const features = data.features.length;
  const examples = new Examples(data, settings, horizon);
  const history = settings.perWindow && horizon > 0 ? examples.window : 0;
  const { schedule, trainSteps } = settings;
  let betas = resume?.betas ?? standardBetas(schedule === "learned" ? "quadratic" : schedule, settings.steps);
  return yield* trainOn(examples, context, (store) => {
    const network = createNetwork(store, settings, features, examples.window);
    let bridged: Dataset | undefined;
    const updateBetas = async (stream: Random): Promise<ScheduleUpdate> => {
      // A spectrum needs a window without gaps.
      bridged ??= { ...data, values: interpolated(data) };
      const windows = examples.pick(stream);
      const batch = byHistory(examples.batch(windows, stream), history);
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
    return {
      stage: turns.stage,
      after: turns.after,
      loss: (stream) => {
        const batch = byHistory(examples.batch(examples.pick(stream), stream), history);
        return denoisingLoss(network, settings, batch, noiseLevels(betas, batch.steps), stream);
      },
      snapshot: (checkpoint) => ({ features, window: examples.window, betas, checkpoint }),
    };
  });
}
