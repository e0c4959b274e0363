/** `impute`, `forecast` and `generate`: three ways to ask a model for the cells that a table lacks. */

import type { RunEvent } from "../engine/events.ts";
import { type Experiment, knownIn } from "../engine/experiment.ts";
import { drawsChunks, heldDrawsChunks, writeOutcome } from "../engine/results/export.ts";
import { exportOutcome } from "../engine/results/formats.ts";
import { ruledOutcome, trustedTrial } from "../engine/results/last-word.ts";
import { drawsAreProper, type Fit } from "../engine/run/fit.ts";
import { type Outcome, runExperiment } from "../engine/run/perform.ts";
import { prepareTrial } from "../engine/run/trial.ts";
import { saveDocument } from "../engine/saved/document.ts";
import { FITTED_ELSEWHERE, fitKey, historyOf, type Project, rulingsFor } from "../engine/saved/project.ts";
import { LacunaError } from "../errors.ts";
import type { Task } from "../models/contract.ts";
import { findModel } from "../models/registry.ts";
import { FILLED_TABLE_ADVICE } from "../report/advice.ts";
import { endingAhead, rowsAhead } from "../table/rows-ahead.ts";
import { checkRulings } from "../table/rulings.ts";
import { listed } from "../table/wording.ts";
import { type Caller, runtimeOf } from "./caller.ts";
import { asksForRefit, loadedFit, withLongerTraining, withOptions } from "./experiment.ts";
import type { ForecastOptions, GenerateOptions, ImputeOptions, InputFile } from "./options.ts";
import type { Result } from "./results.ts";
import { rulingsOf } from "./rulings.ts";
import { openWork, type Work } from "./work.ts";

export interface FillOptions extends Partial<ImputeOptions & ForecastOptions & GenerateOptions> {
  /** Only the first draw of generated rows is written, so no more are made unless all will be asked for. */
  allDraws?: boolean;
}

function projectFit(task: Task, { fit }: Work, options: FillOptions): Fit | undefined {
  const suits = fit?.trained.task === task && (options.horizon ?? 0) <= fit.trained.horizon;
  return suits && !asksForRefit(options) && !options.known ? fit : undefined;
}

function experimentOf(
  task: Task,
  work: Work,
  options: FillOptions,
  saved: Fit | undefined,
  caller: Caller,
): Experiment {
  const sized = work.fromProject && work.setup.experiment.task === task;
  const known =
    task !== "forecast"
      ? []
      : (options.known ?? saved?.trained.stages?.known?.columns ?? knownIn(work.setup.experiment));
  const ahead = known.length > 0 ? { known, horizon: rowsAhead(work.data, known) } : { known: undefined };
  if (task === "forecast" && known.length === 0 && options.horizon === undefined && !saved?.trained.horizon && !sized)
    throw new LacunaError(`Say how many rows to forecast, as in ${caller.spell("horizon", 24)}.`);
  if (task === "generate" && options.rows === undefined && !sized)
    throw new LacunaError(`Say how many rows to generate, as in ${caller.spell("rows", 500)}.`);
  const own = saved
    ? { model: saved.trained.model, horizon: saved.trained.horizon || work.setup.experiment.horizon, settings: {} }
    : {};
  const draws = task === "generate" && !options.allDraws ? { draws: 1 } : {};
  return withOptions(
    { ...work.setup.experiment, task, ...own, ...draws, ...ahead },
    withLongerTraining(options, saved, caller),
  );
}

/** A task hides nothing and trains on every row, which a backtest in the app has to be told. */
function projectOf(
  { source, name }: Work,
  { experiment, fit, notes, rulings = [] }: Outcome,
  reused: boolean,
): Project {
  const setup = { mask: { kind: "none" as const, share: 0 }, strokes: [], experiment };
  const history = historyOf(...notes, ...(reused || experiment.task === "forecast" ? [FITTED_ELSEWHERE] : []));
  const fits = [{ title: findModel(experiment.model).title, setup, fit, history }];
  return { name, source, setup, fits, rulings: rulings.map((own) => ({ ...own, fit: own.fit && fitKey(setup) })) };
}

export async function fillTask(task: Task, input: InputFile, options: FillOptions, caller: Caller): Promise<Result> {
  const work = await openWork(input, options, caller);
  const saved = loadedFit(options, caller, work.data) ?? projectFit(task, work, options);
  const experiment = experimentOf(task, work, options, saved, caller);
  const inProject = saved === work.fit ? work.rulings : rulingsFor(work.rulings);
  const rulings = task === "impute" ? [...inProject, ...rulingsOf(work.data, options, caller)] : [];
  checkRulings(work.data, rulings);
  const { trial } = prepareTrial(work.data, experiment);
  const runtime = await runtimeOf(options);
  async function* run(): AsyncGenerator<RunEvent, Outcome> {
    const drawn = yield* runExperiment(trustedTrial(work.data, trial, rulings), experiment, runtime, saved);
    return yield* ruledOutcome(work.data, trial, drawn, rulings, runtime);
  }
  const outcome = await caller.finish(run());

  const { flags, interval, withHistory, withOriginal, format } = options;
  const layout = { flags, interval, withHistory, withOriginal, format };
  const { bytes, extension, notes } = await exportOutcome(work, outcome, layout);
  const isText = extension !== "parquet";
  const ahead = task === "forecast" && !experiment.known && endingAhead(work.data);
  if (ahead) {
    const flag = caller.spell("known", ahead.known.join());
    notes.push(
      `The last ${ahead.rows} rows hold only ${listed(ahead.known)}. To forecast those rows from that, use ${flag}.`,
    );
  }
  if (trial.main.cells.length === 0) notes.push("The table has no gaps, so it is unchanged.");
  else if (task === "impute") notes.push(FILLED_TABLE_ADVICE);
  return {
    bytes,
    format: isText ? "csv" : "parquet",
    notes: [...work.notes, ...outcome.notes, ...notes],
    text: () =>
      new TextDecoder(work.table.source.encoding).decode(isText ? bytes : writeOutcome(work, outcome, layout).bytes),
    properDraws: drawsAreProper(outcome.fit),
    drawCount: outcome.main.draws.count,
    draws: () => heldDrawsChunks(work, outcome, layout).join(""),
    drawChunks: () => drawsChunks(work, outcome, layout),
    save: () => saveDocument({ kind: "model", fit: outcome.fit }),
    saveProject: () => saveDocument({ kind: "project", ...projectOf(work, outcome, saved !== undefined) }),
  };
}
