/** One fold's network: it learns from the other folds, and keeps the step that is best on its own. */
import { createRandom, shuffle } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import { freshWeights } from "../../../tensor/perceptron.ts";
import type { Chore } from "../../chore.ts";
import { batchSize } from "../../common/settings/training.ts";
import { Network, sizesOf } from "./network.ts";
import type { CopulaSettings, Examples, Fold, Layout } from "./types.ts";

export interface Lesson {
  examples: Examples;
  layout: Layout;
  fold: number;
  settings: CopulaSettings;
  seed: number;
}

export interface Trained extends Fold {
  /** The mean losses at each test. */
  losses: { step: number; training: number; validation: number }[];
}

const MOST_HELD = 3000;
const TESTS = 10;
/** Tests in a row without a gain, after which it stops. */
const PATIENCE = 4;
const WARM_UP = 20;
/** A few examples are not gone through more often than this, in all and between two tests. */
const MOST_EPOCHS = { all: 100, between: 6 };

function* train({ examples, layout, fold, settings, seed }: Lesson): Generator<number, Trained> {
  const random = createRandom(seed).fork(fold);
  const all = range(examples.value.length);
  const taught = all.filter((row) => examples.fold[row] !== fold);
  const held = thin(
    all.filter((row) => examples.fold[row] === fold),
    MOST_HELD,
  );
  const sizes = sizesOf(examples, settings.width, layout);
  const batch = Math.min(batchSize(settings, examples.size), taught.length);
  const steps = Math.min(settings.trainSteps, Math.ceil((MOST_EPOCHS.all * taught.length) / batch));
  const network = new Network(sizes, freshWeights(sizes, random), layout, batch);
  const { perceptron } = network;
  const validate = (): number => {
    let sum = 0;
    network.each(examples, held, (from, to, outputs) => {
      sum += network.loss(examples, held, from, to, outputs);
    });
    return sum / held.length;
  };

  // The untrained network competes too, so a fold that learns nothing stays the anchor.
  let best = { step: 0, weights: perceptron.averaged(), score: validate() };
  const losses = [{ step: 0, training: best.score, validation: best.score }];
  const every = Math.ceil(Math.min(steps / TESTS, (MOST_EPOCHS.between * taught.length) / batch));
  for (let step = 1, next = taught.length, sum = 0; step <= steps && step <= best.step + PATIENCE * every; step++) {
    if (next + batch > taught.length) {
      shuffle(taught, random);
      next = 0;
    }
    network.load(examples, taught, next, next + batch);
    perceptron.dropInputs(batch, settings.dropout, random);
    sum += network.loss(examples, taught, next, next + batch, perceptron.run(batch, "live"), perceptron.outputSlopes);
    next += batch;
    const rate = settings.learningRate * Math.min(step / Math.min(WARM_UP, steps), 1) * (1 - (step - 1) / steps);
    perceptron.learn(batch, { rate, weightDecay: 0.1, average: 0.98 });
    if (step % every > 0 && step < steps) {
      if (step % 20 === 0) yield step / steps;
      continue;
    }
    const score = validate();
    losses.push({ step, training: sum / batch / (step - losses[losses.length - 1].step), validation: score });
    sum = 0;
    if (score < best.score) best = { step, weights: perceptron.averaged(), score };
  }
  return { step: best.step, weights: best.weights, losses };
}

export const training: Chore<Lesson, Trained> = { name: "train a decoder", run: train };
