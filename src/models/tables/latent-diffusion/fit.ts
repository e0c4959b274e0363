/** The autoencoder first, then a diffusion on its frozen codes. */

import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { deviation, range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { imageShapeOf } from "../../../table/image.ts";
import { reparameterise } from "../../../tensor/gaussians.ts";
import { type Checkpoint, cosineRate, Parameters, read, train } from "../../../tensor/index.ts";
import { pickRows, type Rows, randomRows, rowsOf } from "../../common/rows/batches.ts";
import { type Scaling, scalingOf, tameScaling } from "../../common/rows/columns.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { autoencoderLoss, createAutoencoder, createScoreNetwork, scoreLoss } from "./networks.ts";
import type { LatentSettings, LatentState } from "./types.ts";

const ROWS_FOR_SCALE = 4096;

type Part = "autoencoder" | "score" | "rival";
type BatchLoss = (batch: Rows, random: Random) => tf.Tensor;

const NAMES: Record<Part, { stage: string; series: string }> = {
  autoencoder: { stage: "Training the autoencoder", series: "autoencoder" },
  score: { stage: "Training the diffusion", series: "loss" },
  rival: { stage: "Training the data-space rival", series: "data-space rival" },
};

/** An image's pixels all span 2, or one that is seldom lit would count for more than the rest. */
function scalingFor(data: Dataset): Scaling {
  return imageShapeOf(data.features) ? scalingOf(data, ({ low, high }) => [0, (high - low) / 2]) : tameScaling(data);
}

export async function* fit(
  data: Dataset,
  { settings, random, resume }: FitContext<LatentSettings, LatentState>,
): AsyncGenerator<FitEvent<LatentState>, LatentState> {
  const features = data.features.length;
  const state: LatentState = {
    scaling: resume?.scaling ?? scalingFor(data),
    autoencoder: null,
    codeScale: 1,
    score: null,
    rival: null,
  };
  const rows = rowsOf(data, state.scaling);
  const stores = {
    autoencoder: Parameters.fresh(random.fork("autoencoder weights")),
    score: Parameters.fresh(random.fork("score weights")),
    rival: Parameters.fresh(random.fork("rival weights")),
  };
  const parts: Part[] =
    settings.space === "data" ? ["score"] : ["autoencoder", "score", ...(settings.compare ? ["rival" as const] : [])];

  const trainPart = (part: Part, loss: BatchLoss): AsyncGenerator<FitEvent<LatentState>, Checkpoint> =>
    train({
      ...NAMES[part],
      parameters: stores[part],
      steps: part === "autoencoder" ? settings.autoencoderSteps : settings.trainSteps,
      rate: settings.learningRate,
      schedule: cosineRate(),
      clip: 1,
      random: random.fork(part),
      resume: resume?.[part] ?? undefined,
      span: [parts.indexOf(part) / parts.length, (parts.indexOf(part) + 1) / parts.length],
      loss: (stream) => loss(randomRows(rows, batchSize(settings, features), stream), stream),
      snapshot: (checkpoint) => ({ ...state, [part]: checkpoint }),
    });

  const trainInDataSpace = (part: Part): ReturnType<typeof trainPart> => {
    const predict = createScoreNetwork(stores[part], features, settings);
    return trainPart(part, ({ values, observed, shape }, stream) =>
      scoreLoss(predict, tf.tensor(values, shape), stream, tf.tensor(observed, shape)),
    );
  };

  try {
    if (settings.space === "data") return { ...state, score: yield* trainInDataSpace("score") };
    const autoencoder = createAutoencoder(stores.autoencoder, features, settings);
    state.autoencoder = yield* trainPart("autoencoder", (batch, stream) => autoencoderLoss(autoencoder, batch, stream));
    const codesOf: BatchLoss = ({ values, shape }, stream) =>
      reparameterise(autoencoder.encode(tf.tensor(values, shape)), stream);
    const some = pickRows(rows, thin(range(data.rows), ROWS_FOR_SCALE));
    state.codeScale = 1 / (deviation(await read(() => codesOf(some, random.fork("scale")))) || 1);
    const predict = createScoreNetwork(stores.score, autoencoder.size, settings);
    state.score = yield* trainPart("score", (batch, stream) =>
      scoreLoss(predict, codesOf(batch, stream).mul(state.codeScale), stream),
    );
    if (settings.compare) state.rival = yield* trainInDataSpace("rival");
    return state;
  } finally {
    for (const store of Object.values(stores)) store.dispose();
  }
}
