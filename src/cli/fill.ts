/** `impute`, `forecast` and `generate`: three ways to ask a model for the cells that a table lacks. */

import { Command } from "commander";
import type { Experiment } from "../engine/experiment.ts";
import { drawsChunks, POOLING_ADVICE, writeOutcome } from "../engine/results/export.ts";
import type { Fit } from "../engine/run/fit.ts";
import { type Outcome, runExperiment } from "../engine/run/perform.ts";
import { prepareTrial } from "../engine/run/trial.ts";
import { saveDocument } from "../engine/saved/document.ts";
import { FITTED_ELSEWHERE, historyOf, type Project } from "../engine/saved/project.ts";
import { LacunaError } from "../errors.ts";
import type { Task } from "../models/contract.ts";
import { findModel } from "../models/registry.ts";
import type { Dataset } from "../table/dataset.ts";
import { checkRulings, type Ruling } from "../table/kept-empty.ts";
import { examples } from "./examples.ts";
import { share, wholeNumber } from "./flag-values.ts";
import { checkedFit, readFit, readWork, type Work } from "./input.ts";
import { checkWritable, type Output, writeOutputs } from "./output.ts";
import { addReadFlags, namesOf, type ReadFlags } from "./read-flags.ts";
import { withProgress } from "./report-progress.ts";
import { addRunFlags, type RunFlags, withFlags } from "./run-flags.ts";
import { threadPool } from "./threads.ts";

interface FillFlags extends ReadFlags, RunFlags {
  output?: string;
  drawsOut?: string;
  save?: string;
  saveProject?: string;
  load?: string;
  places?: string;
  flags?: boolean;
  interval?: number;
  withHistory?: boolean;
  keepEmpty?: string[];
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Reads COLUMN or COLUMN:ROW. A column whose own name ends in that way is taken whole. */
function rulingsOf(data: Dataset, { fill: lists = [], keepEmpty = [] }: FillFlags): Ruling[] {
  const isColumn = (text: string): boolean => data.features.some(({ name }) => name === text);
  const isSeries = (text: string): boolean => !isColumn(text) && data.groups.some(({ name }) => name === text);
  // A series is the reader's to bring in.
  const fill = lists
    .flatMap((text) =>
      isColumn(text.replace(/:\d+$/, "")) || isColumn(text) || isSeries(text) ? [text] : namesOf([text]),
    )
    .filter((text) => !isSeries(text));
  const both = fill.find((text) => keepEmpty.includes(text));
  if (both) throw new LacunaError(`"${both}" is given to both --fill and --keep-empty; choose one.`);
  const rulings = [...fill, ...keepEmpty].map((text, at): Ruling => {
    const cell = isColumn(text) ? null : /^(.+):(\d+)$/.exec(text);
    return { column: cell?.[1] ?? text, row: cell ? Number(cell[2]) - 1 : undefined, keepEmpty: at >= fill.length };
  });
  checkRulings(data, rulings);
  return rulings;
}

/** The model given to --load, or a project's own unless the flags ask for something it was not fitted for. */
async function savedFit(task: Task, work: Work, flags: FillFlags): Promise<Fit | undefined> {
  if (!flags.load) {
    const refits =
      flags.model ||
      flags.preset ||
      flags.set ||
      flags.calibrate ||
      (flags.horizon ?? 0) > (work.fit?.trained.horizon ?? 0);
    return work.fit?.trained.task === task && !refits ? work.fit : undefined;
  }
  return checkedFit(await readFit(flags.load, work.data), flags);
}

function experimentOf(task: Task, work: Work, flags: FillFlags, saved: Fit | undefined): Experiment {
  const sized = work.fromProject && work.setup.experiment.task === task;
  if (task === "forecast" && !flags.horizon && !saved?.trained.horizon && !sized)
    throw new LacunaError("Say how many rows to forecast, as in --horizon 24.");
  if (task === "generate" && !flags.rows && !sized)
    throw new LacunaError("Say how many rows to generate, as in --rows 500.");
  const own = saved
    ? { model: saved.trained.model, horizon: saved.trained.horizon || work.setup.experiment.horizon, settings: {} }
    : {};
  // Only the first draw of generated rows is written, unless all are asked for.
  const draws = task === "generate" && !flags.drawsOut ? { draws: 1 } : {};
  return withFlags({ ...work.setup.experiment, task, ...own, ...draws }, flags);
}

/** The command hides nothing and trains on every row, which a backtest in the app has to be told. */
function projectOf({ source }: Work, { experiment, fit, notes, rulings }: Outcome, reused: boolean): Project {
  const setup = { mask: { kind: "none" as const, share: 0 }, strokes: [], experiment };
  const history = historyOf(...notes, ...(reused || experiment.task === "forecast" ? [FITTED_ELSEWHERE] : []));
  return { source, setup, fits: [{ title: findModel(experiment.model).title, setup, fit, history, rulings }] };
}

async function fill(task: Task, path: string, flags: FillFlags): Promise<void> {
  checkWritable([flags.output, flags.drawsOut, flags.save, flags.saveProject]);
  const work = await readWork(path, flags);
  const saved = await savedFit(task, work, flags);
  const experiment = experimentOf(task, work, flags, saved);
  const rulings = [...(saved === work.fit ? work.rulings : []), ...rulingsOf(work.data, flags)];
  const { trial } = prepareTrial(work.data, experiment);
  const run = runExperiment(trial, experiment, { backend: "wasm", pool: threadPool(flags.workers) }, saved);
  const outcome = { ...(await withProgress(run, flags.quiet)), rulings };

  const options = { flags: flags.flags, interval: flags.interval, withHistory: flags.withHistory };
  const { bytes, notes } = writeOutcome(work, outcome, options);
  const outputs: Output[] = [{ path: flags.output, chunks: [bytes] }];
  if (flags.drawsOut) outputs.push({ path: flags.drawsOut, chunks: drawsChunks(work, outcome, options) });
  if (flags.save) outputs.push({ path: flags.save, chunks: [saveDocument({ kind: "model", fit: outcome.fit })] });
  if (flags.saveProject) {
    const project = projectOf(work, outcome, saved !== undefined);
    outputs.push({ path: flags.saveProject, chunks: [saveDocument({ kind: "project", ...project })] });
  }
  await writeOutputs(outputs);
  if (trial.main.cells.length === 0) notes.push("The table has no gaps, so it is unchanged.");
  if (flags.drawsOut && outcome.main.draws.count > 1) notes.push(POOLING_ADVICE);
  if (!flags.quiet) for (const note of notes) console.error(note);
}

function fillCommand(task: Task, description: string, ...lines: string[]): Command {
  const command = new Command(task)
    .description(description)
    .argument("<file>", "a table, a .lacuna project, or - for standard input")
    .option("-o, --output <file>", "write here instead of to standard output")
    .option("--draws-out <file>", "write every draw, in the long layout of R's mice")
    .option("--save <file>", "keep the fitted model")
    .option("--save-project <file>", "keep the table, the choices and the fitted model, to open in the app")
    .option("--places <file>", "a table of each sensor's name, latitude and longitude")
    .option("--load <file>", "use a saved model, without training")
    .addHelpText("after", examples(...lines.map((line) => `${task} ${line}`)))
    .action((path: string, flags: FillFlags) => fill(task, path, flags));
  if (task !== "generate") {
    command
      .option("--flags", "add a column that marks each filled cell")
      .option("--interval <share>", "add columns for the central band that holds this share", share);
  }
  return addReadFlags(addRunFlags(command));
}

export function fillCommands(): Command[] {
  return [
    fillCommand(
      "impute",
      "write the same table with its gaps filled",
      "sensors.csv -o filled.csv --interval 0.9",
      "sensors.csv --model csdi --set trainSteps=500 --save model.lacuna -o filled.csv",
      "more-sensors.csv --load model.lacuna -o filled.csv",
    ).option("--keep-empty <column[:row]>", "leave these gaps empty, whatever the model says; repeatable", collect),
    fillCommand("forecast", "write the next rows, their time stamps continued", "sales.csv --horizon 28 -o next.csv")
      .option("--horizon <rows>", "how many rows to forecast", wholeNumber(1, 2000))
      .option("--with-history", "write the table's own rows first"),
    fillCommand("generate", "write synthetic rows", "patients.csv --rows 500 -o synthetic.csv").option(
      "--rows <n>",
      "how many rows to generate",
      wholeNumber(1, 1e6),
    ),
  ];
}
