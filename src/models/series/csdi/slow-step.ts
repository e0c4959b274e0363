/** One real training step of CSDI on one column, with everything that happens in it kept for a lesson. */
import * as tf from "@tensorflow/tfjs";
import { alphaBars, standardBetas } from "../../../diffusion/schedule.ts";
import { diffuse, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import { createRandom } from "../../../numeric/random.ts";
import { deviation, mean } from "../../../numeric/summary.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { Adam, maskedMean, noise, Parameters, read, readAll } from "../../../tensor/index.ts";
import { Examples } from "../../common/conditional/examples.ts";
import { denoisingLoss } from "../../common/conditional/loss.ts";
import { csdi } from "./index.ts";
import { createNetwork } from "./network.ts";

/** Each list runs along the window, in z-scores. */
export interface SlowStep {
  clean: Float32Array;
  /** 1 where the network may see the value. */
  visible: Float32Array;
  level: { step: number; steps: number; signal: number };
  noise: Float32Array;
  noisy: Float32Array;
  /** The network's guess of the noise, and its loss, before and after the weights move. */
  before: { guess: Float32Array; loss: number };
  after: { guess: Float32Array; loss: number };
  /** How far each weight moved. */
  moves: Float32Array;
  /** The loss of each ordinary step taken first. */
  earlier: number[];
}

const SETTINGS = { ...csdi.presets.quick, window: 48, blocks: 1, output: "noise" as const };
const SHOWN_LEVEL = 22;
const HIDDEN = { every: 16, from: 5, to: 13 };

export async function slowStep(column: Float64Array, earlierSteps: number): Promise<SlowStep> {
  const [centre, spread] = [mean(column), deviation(column)];
  const data = datasetOf(
    "series",
    ["value"],
    column.map((value) => (value - centre) / spread),
  );
  const random = createRandom(1);
  const examples = new Examples(data, SETTINGS, 0);
  const betas = standardBetas("quadratic", SETTINGS.steps);
  const parameters = Parameters.fresh(random.fork("weights"));
  const network = createNetwork(parameters, SETTINGS, 1);
  const optimiser = new Adam(parameters.variables, { clip: 1 });
  const descend = async (loss: () => tf.Tensor): Promise<number> =>
    (await read(() => optimiser.minimise(loss, SETTINGS.learningRate)))[0];
  try {
    const earlier: number[] = [];
    for (let step = 0; step < earlierSteps; step++) {
      const stream = random.fork(step);
      const batch = examples.batch(examples.pick(stream), stream);
      earlier.push(
        await descend(() => denoisingLoss(network, SETTINGS, batch, noiseLevels(betas, batch.steps), stream)),
      );
    }
    const { values, shape, times } = examples.batch(examples.pick(random.fork("window")).slice(0, 1), random);
    const visible = values.map((_, row) => Number(row % HIDDEN.every < HIDDEN.from || row % HIDDEN.every >= HIDDEN.to));
    const pass = (): Record<"added" | "noisy" | "guess" | "loss", tf.Tensor> => {
      const [clean, shown] = [values, visible].map((grid) => tf.tensor(grid, shape));
      const [known, hidden] = [clean.mul(shown), tf.sub(1, shown)];
      const added = noise(shape, random.fork("noise"));
      const noisy = diffuse(clean, added, noiseLevels(betas, [SHOWN_LEVEL]));
      const guess = network.output([known, noisy.mul(hidden)], [SHOWN_LEVEL], network.side(shown, times, known));
      return { added, noisy, guess, loss: maskedMean(guess.sub(added).square(), hidden) };
    };
    const [before, old] = [await readAll(pass), await optimiser.export()];
    await descend(() => pass().loss);
    const [after, moved] = [await readAll(pass), await optimiser.export()];
    return {
      clean: values,
      visible,
      level: { step: SHOWN_LEVEL, steps: betas.length, signal: alphaBars(betas)[SHOWN_LEVEL] },
      noise: before.added,
      noisy: before.noisy,
      before: { guess: before.guess, loss: before.loss[0] },
      after: { guess: after.guess, loss: after.loss[0] },
      moves: moved.weights.map((weight, index) => weight - old.weights[index]),
      earlier,
    };
  } finally {
    optimiser.dispose();
    parameters.dispose();
  }
}
