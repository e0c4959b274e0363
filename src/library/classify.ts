/** `classify`: class probabilities for each series. */
import { auditClasses } from "../audit/classes.ts";
import { ModelDriver } from "../engine/backend/model-driver.ts";
import type { RunEvent } from "../engine/events.ts";
import type { Experiment } from "../engine/experiment.ts";
import { classificationCsv, classifySeries } from "../engine/run/classify.ts";
import { type Fit, fitExperiment } from "../engine/run/fit.ts";
import { reuseFit } from "../engine/run/reuse.ts";
import { HELD_LABELS, holdOutLabels } from "../engine/run/trial.ts";
import { saveDocument } from "../engine/saved/document.ts";
import { LacunaError } from "../errors.ts";
import { findModel, models } from "../models/registry.ts";
import { createRandom } from "../numeric/random.ts";
import type { Dataset, Group } from "../table/dataset.ts";
import { type Classification, classesOf, labelsOf } from "../table/labels.ts";
import { type Caller, noting } from "./caller.ts";
import { asksForRefit, loadedFit, withOptions } from "./experiment.ts";
import type { ClassifyOptions, InputFile } from "./options.ts";
import { type ClassifyResult, csvTable } from "./results.ts";
import { openWork, type Work } from "./work.ts";

export const DEFAULT_CLASSIFIER = "supnotmiwae";

function projectFit({ fit }: Work, options: ClassifyOptions): Fit | undefined {
  const refits = asksForRefit(options) || options.holdout !== undefined;
  return fit && findModel(fit.trained.model).classifies && !refits ? fit : undefined;
}

function experimentOf(
  { setup }: Work,
  options: ClassifyOptions,
  saved: Fit | undefined,
  { spell }: Caller,
): Experiment {
  if (options.calibrate || options.bounds) {
    throw new LacunaError(
      `Classifying writes no filled values, which ${spell("calibrate")} and ${spell("bounds")} act on; leave them out.`,
    );
  }
  const keepsOwn = !saved && findModel(setup.experiment.model).classifies;
  const chosen = keepsOwn ? {} : { model: saved?.trained.model ?? DEFAULT_CLASSIFIER, settings: {} };
  const settings = { ...(options.draws && { redraws: options.draws }), ...options.settings };
  const model = options.model === "auto" ? undefined : options.model;
  const base = { ...setup.experiment, task: "impute" as const, calibrate: null, ...chosen };
  const experiment = withOptions(base, { ...options, model, settings });
  const { title, classifies } = findModel(experiment.model);
  if (classifies) return experiment;
  const able = models.filter(({ classifies }) => classifies).map(({ id }) => id);
  throw new LacunaError(`${title} cannot classify; use the model ${able.join(" or ")}.`);
}

function checkLabelled(data: Dataset, { spell }: Caller): void {
  if (data.groups.length < 2) {
    throw new LacunaError(
      `Classes are learned from many series, and this file was read as one; name their column with ${spell("read.idColumns")}.`,
    );
  }
  const classes = classesOf(labelsOf(data));
  if (classes.length === 0)
    throw new LacunaError(`Say which column holds each series' class, as in ${spell("read.labelColumn", "outcome")}.`);
  if (classes.length === 1) throw new LacunaError(`Every label is "${classes[0]}"; it takes at least two classes.`);
}

/** The reader takes a series' first label, which would be a silent guess if it had several. */
function checkOneLabelEach({ table: { label, arrangement }, data }: Work): void {
  if (!label || data.groups.length < 2) return;
  const owners = data.groups.flatMap((group) => Array.from({ length: group.end - group.start }, () => group));
  const firsts = new Map<Group, number>();
  label.values.forEach((value, row) => {
    const group = owners[arrangement.rowOf[row]];
    if (Number.isNaN(value)) return;
    if (!firsts.has(group)) firsts.set(group, value);
    if (firsts.get(group) === value) return;
    throw new LacunaError(`"${label.name}" changes within the series "${group.name}"; each series needs one label.`);
  });
}

async function* perform(
  data: Dataset,
  experiment: Experiment,
  holdout: number,
  saved: Fit | undefined,
  caller: Caller,
): AsyncGenerator<RunEvent, { fit: Fit; answer: Classification }> {
  const { seed } = experiment;
  const model = findModel(experiment.model);
  if (!saved) checkLabelled(data, caller);
  const fit = saved
    ? reuseFit(model, saved, experiment)
    : yield* fitExperiment(new ModelDriver(model, seed, "wasm"), holdOutLabels(data, holdout, seed), experiment);
  const answer = yield* classifySeries(fit.trained, data, seed, "wasm");
  if (!answer)
    throw new LacunaError(
      `The saved model was fitted without labels; fit another with ${caller.spell("read.labelColumn")}.`,
    );
  return { fit, answer };
}

export async function classifyTask(
  input: InputFile,
  options: ClassifyOptions,
  caller: Caller,
): Promise<ClassifyResult> {
  const work = await openWork(input, options, caller);
  const { data } = work;
  checkOneLabelEach(work);
  const saved = loadedFit(options, caller, data) ?? projectFit(work, options);
  const experiment = experimentOf(work, options, saved, caller);
  const notes = new Set(work.notes);
  const run = perform(data, experiment, options.holdout ?? HELD_LABELS, saved, caller);
  const { fit, answer } = await caller.finish(noting(run, notes));
  const random = createRandom(experiment.seed).fork("audit").fork("classes");
  return {
    ...csvTable(classificationCsv(data, answer), [...notes]),
    scores: auditClasses(data, answer, labelsOf(data), findModel(experiment.model).title, random) ?? null,
    save: () => saveDocument({ kind: "model", fit }),
  };
}
