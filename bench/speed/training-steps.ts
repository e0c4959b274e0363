/** Whole training steps of the two models, from cutting the batch to the update, on either path. */
import type * as tf from "@tensorflow/tfjs";
import { standardBetas } from "../../src/diffusion/schedule.ts";
import { noiseLevels } from "../../src/diffusion/tensor-forward.ts";
import * as csdiExamples from "../../src/models/common/conditional/examples.ts";
import * as csdiLoss from "../../src/models/common/conditional/loss.ts";
import * as statsFit from "../../src/models/forecasters/stats/fit.ts";
import { stats } from "../../src/models/forecasters/stats/index.ts";
import * as statsLoss from "../../src/models/forecasters/stats/loss.ts";
import * as statsNetwork from "../../src/models/forecasters/stats/network.ts";
import { startingBetas } from "../../src/models/forecasters/stats/schedule-rules.ts";
import { csdi } from "../../src/models/series/csdi/index.ts";
import * as csdiNetwork from "../../src/models/series/csdi/network.ts";
import { createRandom, type Random } from "../../src/numeric/random.ts";
import { Adam, Parameters } from "../../src/tensor/index.ts";
import { PlainAdam } from "../../src/tensor/plain-adam.ts";
import { waves } from "../../src/testing/data.ts";

type Build = (store: Parameters) => (random: Random) => tf.Tensor;

const data = waves(2000, 7);
data.values = data.values.map((value, cell) => (value - 10 * (cell % 7)) / (1 + (cell % 7)));

const builders = {
  stats: (store) => {
    const examples = new statsFit.Examples(data, stats.presets.paper, 192);
    const network = statsNetwork.createNetwork(store, examples.sizes);
    const betas = startingBetas(stats.presets.paper);
    return (random) => {
      const batch = examples.batch(random);
      return statsLoss.denoisingLoss(network, examples.sizes, batch, noiseLevels(betas, batch.steps), random);
    };
  },
  csdi: (store) => {
    const settings = csdi.presets.quick;
    const examples = new csdiExamples.Examples(data, settings, 0);
    const network = csdiNetwork.createNetwork(store, settings, 7);
    const betas = standardBetas("quadratic", settings.steps);
    return (random) => {
      const batch = examples.batch(examples.pick(random), random);
      return csdiLoss.denoisingLoss(network, settings, batch, noiseLevels(betas, batch.steps), random);
    };
  },
} satisfies Record<string, Build>;

export type TimedModel = keyof typeof builders;

/** Each call takes a step and returns its loss. The plain side runs TensorFlow.js as shipped. */
export function trainingStep(model: TimedModel, plain: boolean): () => tf.Tensor {
  const store = Parameters.fresh(createRandom(1));
  const loss = builders[model](store);
  const optimiser = new (plain ? PlainAdam : Adam)(store.variables, { clip: 1, average: 0.99 });
  let step = 0;
  return () => optimiser.minimise(() => loss(createRandom(++step)), 1e-3);
}
