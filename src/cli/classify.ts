/** `classify`: class probabilities for each series. */
import { Command, InvalidArgumentError } from "commander";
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
import { classTable, UNSCORED_CLASSES } from "../report/class-charts.ts";
import type { Dataset, Group } from "../table/dataset.ts";
import { type Classification, classesOf, labelsOf } from "../table/labels.ts";
import { examples } from "./examples.ts";
import { checkedFit, readFit, readWork, type Work } from "./input.ts";
import { checkWritable, type Output, writeOutputs } from "./output.ts";
import { addReadFlags, type ReadFlags } from "./read-flags.ts";
import { withProgress } from "./report-progress.ts";
import { addRunFlags, type RunFlags, withFlags } from "./run-flags.ts";
import { aligned } from "./text-table.ts";

interface ClassifyFlags extends ReadFlags, RunFlags {
  holdout?: number;
  output?: string;
  save?: string;
  load?: string;
}

const DEFAULT_MODEL = "supnotmiwae";

function heldShare(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) <= 0.5) return Number(text);
  throw new InvalidArgumentError("Use a share from 0 to 0.5.");
}

/** The model given to --load, or a project's own unless the flags ask for another. */
async function savedFit(work: Work, flags: ClassifyFlags): Promise<Fit | undefined> {
  if (!flags.load) {
    const refits = flags.model || flags.preset || flags.set || flags.holdout !== undefined;
    return work.fit && findModel(work.fit.trained.model).classifies && !refits ? work.fit : undefined;
  }
  return checkedFit(await readFit(flags.load, work.data), flags);
}

function experimentOf({ setup }: Work, flags: ClassifyFlags, saved: Fit | undefined): Experiment {
  if (flags.calibrate || flags.bounds) {
    throw new LacunaError(
      "--calibrate and --bounds act on filled values, which classify does not write; leave them out.",
    );
  }
  const keepsOwn = !saved && findModel(setup.experiment.model).classifies;
  const chosen = keepsOwn ? {} : { model: saved?.trained.model ?? DEFAULT_MODEL, settings: {} };
  const set = { ...(flags.draws && { redraws: flags.draws }), ...flags.set };
  const model = flags.model === "auto" ? undefined : flags.model;
  const base = { ...setup.experiment, task: "impute" as const, calibrate: null, ...chosen };
  const experiment = withFlags(base, { ...flags, model, set });
  const { title, classifies } = findModel(experiment.model);
  if (classifies) return experiment;
  const able = models.filter(({ classifies }) => classifies).map(({ id }) => id);
  throw new LacunaError(`${title} cannot classify; use the model ${able.join(" or ")}.`);
}

function checkLabelled(data: Dataset): void {
  if (data.groups.length < 2) {
    throw new LacunaError(
      "Classes are learned from many series, and this file was read as one; name their column with --id.",
    );
  }
  const classes = classesOf(labelsOf(data));
  if (classes.length === 0) throw new LacunaError("Say which column holds each series' class, as in --label outcome.");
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
): AsyncGenerator<RunEvent, { fit: Fit; answer: Classification }> {
  const { seed } = experiment;
  const model = findModel(experiment.model);
  if (!saved) checkLabelled(data);
  const fit = saved
    ? reuseFit(model, saved, experiment)
    : yield* fitExperiment(new ModelDriver(model, seed, "wasm"), holdOutLabels(data, holdout, seed), experiment);
  const answer = yield* classifySeries(fit.trained, data, seed, "wasm");
  if (!answer) throw new LacunaError("The saved model was fitted without labels; fit another with --label.");
  return { fit, answer };
}

function scoresText(data: Dataset, answer: Classification, { model, seed }: Experiment): string {
  const random = createRandom(seed).fork("audit").fork("classes");
  const audit = auditClasses(data, answer, labelsOf(data), findModel(model).title, random);
  if (!audit) return UNSCORED_CLASSES;
  const { head, rows } = classTable(audit);
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : `${cell[0]} (${cell[1]})`)));
  return `${audit.sentence}\n${aligned([head, ...cells])}`;
}

async function run(path: string, flags: ClassifyFlags): Promise<void> {
  checkWritable([flags.output, flags.save]);
  const work = await readWork(path, flags);
  checkOneLabelEach(work);
  const saved = await savedFit(work, flags);
  const experiment = experimentOf(work, flags, saved);
  const running = perform(work.data, experiment, flags.holdout ?? HELD_LABELS, saved);
  const { fit, answer } = await withProgress(running, flags.quiet);
  const outputs: Output[] = [{ path: flags.output, chunks: [classificationCsv(work.data, answer)] }];
  if (flags.save) outputs.push({ path: flags.save, chunks: [saveDocument({ kind: "model", fit })] });
  await writeOutputs(outputs);
  if (!flags.quiet) console.error(scoresText(work.data, answer, experiment));
}

export function classifyCommand(): Command {
  const command = new Command("classify")
    .description("write class probabilities for each series")
    .argument("<file>", "a table of many series, a .lacuna project, or - for standard input")
    .option("-o, --output <file>", "write here instead of to standard output")
    .option("--holdout <share>", `the labels kept from the model, to score it (default: ${HELD_LABELS})`, heldShare)
    .option("--save <file>", "keep the fitted model")
    .option("--load <file>", "use a saved model, without training; the file needs no labels")
    .addHelpText("after", examples("classify stays.csv --label outcome -o risks.csv"))
    .action(run);
  for (const option of addRunFlags(command).options) {
    if (option.long === "--model") option.description = `a model that classifies (default: ${DEFAULT_MODEL})`;
    if (option.long === "--draws") option.description = "fillings of each candidate; the same as --set redraws=N";
    if (/calibrate|bounds/.test(option.flags)) option.hideHelp();
  }
  return addReadFlags(command);
}
