/** Class probabilities for each series, from a model that has learned labels. */
import Papa from "papaparse";
import { likeliest } from "../../audit/classes.ts";
import { LacunaError } from "../../errors.ts";
import { mapEvents, openModel, type TrainedModel } from "../../models/apply.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import { Codec } from "../../prepare/coding.ts";
import type { Dataset } from "../../table/dataset.ts";
import { type Classification, withoutLabels } from "../../table/labels.ts";
import { neutralised } from "../../table/output/formulas.ts";
import type { BackendName } from "../../tensor/backend.ts";
import { readyCompute } from "../backend/start.ts";
import type { RunEvent } from "../events.ts";

const PHASE = "Classifying";

/** Undefined for a model that has learned no classes. The model is shown no label here. */
export async function* classifySeries(
  trained: TrainedModel,
  data: Dataset,
  seed: number,
  backend: BackendName,
): AsyncGenerator<RunEvent, Classification | undefined> {
  const model = findModel(trained.model);
  if (!model.classifies) return undefined;
  await readyCompute(model, backend);
  const { fitted } = await openModel(model, trained);
  try {
    if (!fitted.classify) return undefined;
    const coded = new Codec(trained.coding, data.features).encode(withoutLabels(data));
    const answer = yield* mapEvents(
      fitted.classify(coded, createRandom(seed).fork("classes")),
      (done): RunEvent => ({ type: "progress", phase: PHASE, stage: PHASE, done }),
    );
    if (answer.probabilities.flat().every(Number.isFinite)) return answer;
    throw new LacunaError(`${model.title} gave probabilities that are not finite numbers; lower its learning rate.`);
  } finally {
    fitted.dispose?.();
  }
}

/** One row for each series. `data` has the file's own labels. */
export function classificationCsv({ groups }: Dataset, { classes, probabilities, learned }: Classification): string {
  const header = ["series", "label", "split", "predicted", ...classes.map((name) => `p_${name}`)];
  const rows = groups.map(({ name, label }, series) => [
    neutralised(name),
    neutralised(label ?? ""),
    label === undefined ? "unlabelled" : learned[series] ? "training" : "held-out",
    neutralised(classes[likeliest(probabilities[series])]),
    ...probabilities[series].map((chance) => String(Number(chance.toPrecision(6)))),
  ]);
  return `${Papa.unparse([header, ...rows], { newline: "\n" })}\n`;
}
