import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { Adam, cosineRate, mlp, Parameters, train, type Weights } from "../../../tensor/index.ts";
import { mapEvents } from "../../apply.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { ForecastExamples } from "../common/examples.ts";
import { trainForecaster } from "../common/training.ts";
import { type NormalisedWindows, normaliseWindows } from "../common/windows.ts";
import { createAutoencoder } from "./autoencoder.ts";
import { starForecaster } from "./forecast.ts";
import { futuresOf, pyramidLoss, refinementLoss } from "./loss.ts";
import { createNetwork, type Sizes } from "./network.ts";
import { patchFor } from "./scales.ts";
import type { StarSettings, StarState } from "./types.ts";

const STAGE_ONE = 0.1;
const AUTOENCODER_RATE = 5e-3;

async function* fitAutoencoder(
  sizes: Sizes,
  batchOf: (random: Random) => NormalisedWindows,
  random: Random,
): AsyncGenerator<FitEvent<null>, Weights> {
  const [parameters, rival] = ["weights", "discriminator"].map((name) => Parameters.fresh(random.fork(name)));
  const autoencoder = createAutoencoder(parameters, sizes);
  const discriminate = mlp(rival, "discriminator", [sizes.horizon, 32, 1], "leakyRelu");
  const optimiser = new Adam(rival.variables);
  const reconstruct = (stream: Random): Record<"loss" | "finest" | "future", tf.Tensor> => {
    const futures = futuresOf(batchOf(stream));
    const tokens = autoencoder.encodeFuture(futures.future);
    return { ...pyramidLoss(autoencoder, autoencoder.split(tokens), tokens, futures), future: futures.future };
  };
  const doubt = (series: tf.Tensor, real: boolean): tf.Tensor =>
    tf.softplus(discriminate(series).mul(real ? -1 : 1)).mean();
  try {
    const { weights } = yield* train({
      parameters,
      steps: sizes.autoencoderSteps,
      rate: AUTOENCODER_RATE,
      schedule: cosineRate(),
      clip: 5,
      random: random.fork("batches"),
      loss(stream): tf.Tensor {
        const { loss, finest } = reconstruct(stream);
        return loss.add(doubt(finest, true).mul(sizes.adversarialWeight));
      },
      async *after(_, stream): AsyncGenerator<never> {
        tf.tidy(() => {
          const { finest, future } = reconstruct(stream);
          optimiser.minimise(() => doubt(future, true).add(doubt(finest, false)), 1e-3);
        });
        yield* [];
      },
      snapshot: () => null,
      stage: "Training the autoencoder",
      series: "autoencoder",
      span: [0, STAGE_ONE],
    });
    return weights;
  } finally {
    for (const held of [optimiser, parameters, rival]) held.dispose();
  }
}

export async function* fitStar(
  data: Dataset,
  context: FitContext<StarSettings, StarState>,
): AsyncGenerator<FitEvent<StarState>, StarState> {
  const { settings, horizon, random, resume } = context;
  const patch = patchFor(settings, horizon);
  // Shorter patches make more tokens, which a smaller batch pays for.
  const batchCells = (settings.batchCells * patch) / settings.patch;
  const examples = new ForecastExamples("STAR", data, { ...settings, batchCells }, horizon);
  const shape = { ...examples.shape, patch };
  const sizes = { ...settings, ...shape };
  const batchOf = (stream: Random): NormalisedWindows =>
    normaliseWindows(data, examples.pick(stream), shape.window, horizon);
  const weights =
    resume?.autoencoder ??
    (yield* mapEvents(
      fitAutoencoder(sizes, batchOf, random.fork("autoencoder")),
      // An autoencoder alone cannot forecast, so its snapshots are of no use.
      (event) => (event.type === "snapshot" ? undefined : event),
    ));
  const frozen = Parameters.from(weights);
  try {
    const autoencoder = createAutoencoder(frozen, sizes);
    return yield* trainForecaster(data, context, {
      examples,
      clip: 5,
      create: (store) => createNetwork(store, autoencoder, sizes),
      loss: (network, stream) => refinementLoss(network, sizes, batchOf(stream), stream),
      forecaster: (network) => starForecaster(network, sizes),
      stateOf: (checkpoint): StarState => ({ ...shape, autoencoder: weights, checkpoint }),
      stage: "Training the transformers",
      span: [STAGE_ONE, 1],
    });
  } finally {
    frozen.dispose();
  }
}
