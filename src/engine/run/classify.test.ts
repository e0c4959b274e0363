import { describe, expect, it } from "vitest";
import { resultOf } from "../../models/apply.ts";
import { models } from "../../models/registry.ts";
import { tablesOf } from "../../report/record.ts";
import { wardRounds } from "../../synthetic/ward-rounds.ts";
import { labelsOf } from "../../table/labels.ts";
import { tensorCount } from "../../tensor/backend.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { pack, unpack } from "../saved/container.ts";
import { assess } from "./assess.ts";
import { runExperiment } from "./perform.ts";
import { prepareTrial } from "./trial.ts";

const data = wardRounds(30);
const trialOf = (source, experiment) => prepareTrial(source, experiment, { labels: 0.2 }).trial;

it("removes a fifth of each class's labels from all that a model is handed", () => {
  const { training, main } = trialOf(data, { ...DEFAULT_EXPERIMENT, task: "impute" });
  const held = labelsOf(data).filter((_, series) => !("label" in training.groups[series]));
  expect(held.sort()).toEqual(["stable", "stable", "stable", "stable", "worsens", "worsens"]);
  expect(main.data.groups).toEqual(training.groups);
});

describe.each(models.filter(({ classifies }) => classifies))("$id", (model) => {
  const experiment = { ...DEFAULT_EXPERIMENT, task: "impute", model: model.id, settings: model.tiny, draws: 2 };
  const run = (trial, saved) => resultOf(runExperiment(trial, experiment, { backend: "wasm" }, saved));

  it("is scored on held-out labels, and answers alike when loaded, whatever the labels are then", async () => {
    const trial = trialOf(data, experiment);
    const outcome = await run(trial);
    expect(outcome.classification.learned).toEqual(labelsOf(trial.training).map(Boolean));
    const assessment = await assess(trial, outcome, null, model.title, { labels: labelsOf(data) });
    expect(assessment.classes.counts).toEqual([4, 2]);
    expect(
      tablesOf(assessment)
        .at(-1)
        .rows.map(([name]) => name),
    ).toEqual([model.title, "Logistic regression"]);

    const tensors = tensorCount();
    const relabelled = { ...data, groups: data.groups.map((group) => ({ ...group, label: "worsens" })) };
    const again = await run(trialOf(relabelled, experiment), unpack(pack(outcome.fit)));
    expect(again.classification).toEqual(outcome.classification);
    expect(tensorCount()).toBe(tensors);
  });
});
