import { meanAuroc } from "../../../numeric/auroc.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset, Group } from "../../../table/dataset.ts";
import { classesOf, labelsOf, membersOf, pickByClass } from "../../../table/labels.ts";
import { everyWindow, longestGroup, pickWindows, type Window } from "../../../table/windows.ts";
import { cosineRate, type Loss, type Weights } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import { batchSize } from "../../common/settings/training.ts";
import { trainNetwork, withWeights } from "../../common/train-network.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { batchOf, negativeBound, termsOf } from "./bound.ts";
import { createNetwork } from "./network.ts";
import { classifyGroups } from "./predict.ts";
import type { SupnotMiwaeSettings, SupnotMiwaeState } from "./types.ts";

/** Of a batch, so that a few labels among many series still train the classifier. */
const MOST_UNLABELLED = 0.5;

/** Classes come equally often. `others` are the windows without a label, whose class is -1. */
function balancedExamples(
  byClass: Group[][],
  others: Window[],
  unlabelledShare: number,
  rows: number,
): (count: number, random: Random) => { window: Window; label: number }[] {
  const share = byClass.length === 0 ? 1 : others.length > 0 ? Math.min(unlabelledShare, MOST_UNLABELLED) : 0;
  return (count, random) => {
    const first = random.integer(byClass.length);
    return range(count).map((at) => {
      if (random.uniform() < share) return { window: pickWindows(others, 1, random)[0], label: -1 };
      const label = (first + at) % byClass.length;
      const group = byClass[label][random.integer(byClass[label].length)];
      const start = group.start + random.integer(Math.max(group.end - group.start - rows, 0) + 1);
      return { window: { start, group }, label };
    });
  };
}

export async function* fit(
  data: Dataset,
  context: FitContext<SupnotMiwaeSettings, SupnotMiwaeState>,
): AsyncGenerator<FitEvent<SupnotMiwaeState>, SupnotMiwaeState> {
  const { settings, random } = context;
  const { groups } = data;
  const supervised = classesOf(labelsOf(data)).length > 1;
  if (!supervised) yield { type: "note", text: "Without series of two classes, supnotMIWAE only fills gaps." };
  const labels = supervised ? labelsOf(data) : [];
  const [classes, members] = [classesOf(labels), membersOf(labels)];
  const features = data.features.length;
  const window = Math.min(settings.window, longestGroup(data));
  const learned = members.flat().map((series) => groups[series].name);
  const known = { features, window, classes, learned, shares: members.map(({ length }) => length / learned.length) };

  const checked = pickByClass(labels, settings.validation, random.fork("validation"));
  const byClass = members.map((own) => own.filter((series) => !checked.has(series)).map((series) => groups[series]));
  const taught = new Set(byClass.flat());
  const others = everyWindow(data, window, true).filter(({ group }) => !taught.has(group));
  const examplesOf = balancedExamples(byClass, others, 1 - taught.size / groups.length, window);

  const asked = [...checked].map((series) => groups[series]);
  const truth = asked.map(({ label = "" }) => classes.indexOf(label));
  const validate = (weights: Weights): Promise<number> =>
    withWeights(weights, async (store) => {
      const predictor = {
        ...known,
        network: createNetwork(store, known, settings),
        settings: { ...settings, redraws: 1 },
      };
      return 1 - meanAuroc(await resultOf(classifyGroups(predictor, data, asked, random.fork("checks"))), truth);
    });

  return yield* trainNetwork(context, (store) => {
    const network = createNetwork(store, known, settings);
    return {
      schedule: cosineRate(),
      snapshot: (checkpoint) => ({ ...known, checkpoint }),
      validate: checked.size > 0 ? validate : undefined,
      loss(stream): Loss {
        const examples = examplesOf(batchSize(settings, window * features), stream);
        const batch = batchOf(
          data,
          examples.map(({ window }) => window),
          window,
        );
        const wanted = examples.map(({ label }) => label);
        const terms = termsOf(network, batch, wanted, settings, stream);
        const loss = negativeBound(terms).div(window * features);
        const labelled = Math.max(wanted.filter((label) => label >= 0).length, 1);
        return supervised ? { loss, classification: terms.label.mean(0).sum().div(-labelled) } : loss;
      },
    };
  });
}
