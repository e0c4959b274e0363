import type { Dataset } from "../../../table/dataset.ts";
import { type Checkpoint, Parameters, steppedRate, type Training, train } from "../../../tensor/index.ts";
import { type Rows, randomRows, rowsOf } from "../../common/rows/batches.ts";
import { type Scaling, scalingOf } from "../../common/rows/columns.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { completeRows } from "./derived.ts";
import { betasOf, createDenoiser, maskedLoss } from "./network.ts";
import type { MissDiffSettings, MissDiffState } from "./types.ts";

/** Indicators become -1 and 1, so that a missing category's zeros are neither. */
export function scalingFor(data: Dataset, { scaling }: MissDiffSettings): Scaling {
  return scalingOf(data, ({ low, high }, { kind }) => {
    if (kind === "indicator") return [(low + high) / 2, (high - low) / 2];
    return scaling === "min-max" ? [low, high - low] : [0, 1];
  });
}

export function trainingRows(data: Dataset, scaling: Scaling, missingLoss: MissDiffSettings["missingLoss"]): Rows {
  if (missingLoss === "mean-fill") return rowsOf({ ...data, values: data.values.map((value) => value || 0) }, scaling);
  return rowsOf(data, scaling, missingLoss === "delete" ? completeRows(data) : undefined);
}

export async function* fit(
  data: Dataset,
  { settings, random, resume }: FitContext<MissDiffSettings, MissDiffState>,
): AsyncGenerator<FitEvent<MissDiffState>, MissDiffState> {
  const features = data.features.length;
  const scaling = resume?.scaling ?? scalingFor(data, settings);
  const limit = 1.5 * rowsOf(data, scaling).values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const betas = betasOf(settings.steps);
  const compared = settings.compare && settings.missingLoss !== "mean-fill" && data.values.some(Number.isNaN);

  async function* trainOn(
    rows: Rows,
    plan: Pick<Training<MissDiffState>, "snapshot" | "resume" | "span" | "stage" | "series">,
  ): AsyncGenerator<FitEvent<MissDiffState>, Checkpoint> {
    const parameters = Parameters.fresh(random.fork("weights"));
    try {
      const predict = createDenoiser(parameters, features, settings);
      return yield* train({
        ...plan,
        parameters,
        steps: settings.trainSteps,
        rate: settings.learningRate,
        schedule: steppedRate(settings.network === "attention" ? [0.25, 0.5, 0.75, 0.9] : [0.75, 0.9]),
        clip: 1,
        random: random.fork("batches"),
        loss: (stream) => maskedLoss(predict, randomRows(rows, batchSize(settings, features), stream), betas, stream),
      });
    } finally {
      parameters.dispose();
    }
  }

  const checkpoint = yield* trainOn(trainingRows(data, scaling, settings.missingLoss), {
    snapshot: (checkpoint) => ({ scaling, limit, checkpoint, rival: null }),
    resume: resume?.checkpoint,
    span: [0, compared ? 0.5 : 1],
  });
  if (!compared) return { scaling, limit, checkpoint, rival: null };
  const rival = yield* trainOn(trainingRows(data, scaling, "mean-fill"), {
    snapshot: (rival) => ({ scaling, limit, checkpoint, rival }),
    resume: resume?.rival ?? undefined,
    span: [0.5, 1],
    stage: "Training the mean-fill rival",
    series: "mean-fill rival",
  });
  return { scaling, limit, checkpoint, rival };
}
