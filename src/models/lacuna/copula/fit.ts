/** The anchor is solved, and then the folds' networks train side by side on rehearsals. */
import type * as tf from "@tensorflow/tfjs";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { Parameters, read, train, type Weights } from "../../../tensor/index.ts";
import { stage } from "../../common/progress.ts";
import { batchSize } from "../../common/settings/training.ts";
import { withWeights } from "../../common/train-network.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { indicatorsOf, withIndicators } from "../auto/indicators.ts";
import { teacherOf } from "../auto/teacher.ts";
import { fitAnchor } from "../gaussian/anchor.ts";
import { withRefits } from "../gaussian/refits.ts";
import { type Example, rehearse } from "./examples.ts";
import { categoryStarts, layoutOf } from "./layout.ts";
import { buildNetwork, foldName, lossOf } from "./network.ts";
import type { CopulaSettings, CopulaState, Fold } from "./types.ts";

type Context = FitContext<CopulaSettings, CopulaState>;
type Fitting = AsyncGenerator<FitEvent<CopulaState>, CopulaState>;

interface Split {
  taught: Example[];
  held: Example[];
}

/** For a column to be decoded, and for a fold to be tested. */
const FEWEST_EXAMPLES = 5;
const MOST_HELD = 6000;
const TRAINING_FROM = 0.55;

async function* fitUntrained(data: Dataset, { task, random }: Context): Fitting {
  const indicators = indicatorsOf(data);
  const seen = withIndicators(data, indicators);
  let gaussian = yield* stage("Fitting the Gaussian", 0, 0.08, fitAnchor(seen));
  if (task === "impute") {
    const refitting = withRefits(gaussian, seen, random.fork("refits"));
    gaussian = yield* stage("Measuring the doubt of the fit", 0.08, 0.14, refitting);
  }
  return { gaussian, indicators, layout: layoutOf(teacherOf(data, 1), task), decoder: null, checkpoint: null };
}

function splitsOf(examples: Example[], folds: number, random: Random): Split[] {
  return range(folds).map((fold) => {
    const held = examples.filter((example) => example.fold === fold);
    return {
      taught: examples.filter((example) => example.fold !== fold),
      held: shuffle(held, random).slice(0, MOST_HELD),
    };
  });
}

async function* trainDecoder(untrained: CopulaState, examples: Example[], splits: Split[], context: Context): Fitting {
  const { settings, random, resume } = context;
  const starts = categoryStarts(untrained.layout);
  const categories = starts[starts.length - 1];
  const counts = untrained.layout.columns.map(() => 0);
  for (const { feature } of examples) counts[feature]++;
  const taught = counts.map((count) => count >= FEWEST_EXAMPLES);
  const shape = { inputs: examples[0].inputs.length, width: settings.width, taught };
  const batch = batchSize(settings, shape.inputs);
  let folds: Fold[] = (resume?.checkpoint && resume.decoder?.folds) || [];

  const validate = async (all: Weights, step: number): Promise<number> => {
    const tested: Fold[] = [];
    for (const [fold, { held }] of splits.entries()) {
      const weights = Object.fromEntries(Object.entries(all).filter(([name]) => name.startsWith(foldName(fold))));
      const [score] = await withWeights(weights, (store) => {
        const network = buildNetwork(store, fold, shape, categories);
        return read(() => lossOf(network, held, starts));
      });
      tested.push({ step, score, weights });
    }
    folds = tested.map((now, fold) => (!folds[fold] || now.score < folds[fold].score ? now : folds[fold]));
    return mean(tested.map(({ score }) => score));
  };

  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const networks = splits.map((_, fold) => buildNetwork(parameters, fold, shape, categories));
    const loss = (stream: Random): tf.Tensor =>
      splits
        .map(({ taught: own }, fold) => {
          const picked = range(batch).map(() => own[stream.integer(own.length)]);
          return lossOf(networks[fold], picked, starts, { share: settings.dropout, random: stream });
        })
        .reduce((sum, each) => sum.add(each))
        .mul(1 / splits.length);
    // The untrained network competes too, so a fold that learns nothing stays the anchor.
    if (folds.length === 0)
      yield { type: "loss", series: "validation", step: 0, value: await validate(await parameters.export(), 0) };
    yield* train<CopulaState>({
      parameters,
      steps: settings.trainSteps,
      rate: settings.learningRate,
      schedule: (done) => 1 - done,
      weightDecay: 0.1,
      average: 0.98,
      random: random.fork("batches"),
      loss,
      snapshot: (checkpoint) => ({ ...untrained, decoder: { ...shape, folds }, checkpoint }),
      resume: resume?.checkpoint ?? undefined,
      validate,
      span: [TRAINING_FROM, 1],
    });
  } finally {
    parameters.dispose();
  }
  if (folds.some(({ step }) => step > 0)) return { ...untrained, decoder: { ...shape, folds } };
  yield { type: "note", text: "No network beat the Gaussian on held-out rows, so the draws are the Gaussian's." };
  return untrained;
}

export async function* fitCopula(data: Dataset, context: Context): Fitting {
  const { settings, random, resume } = context;
  const untrained = resume ? { ...resume, decoder: null, checkpoint: null } : yield* fitUntrained(data, context);
  if (!settings.network) return untrained;
  if (!resume) yield { type: "snapshot", state: untrained };
  const examples = yield* stage("Rehearsing on known cells", 0.14, TRAINING_FROM, rehearse(data, untrained, context));
  const splits = splitsOf(examples, settings.folds, random.fork("held"));
  if (splits.every(({ held }) => held.length >= FEWEST_EXAMPLES))
    return yield* trainDecoder(untrained, examples, splits, context);
  yield { type: "note", text: "There are too few values to train the network on, so the draws are the Gaussian's." };
  return untrained;
}
