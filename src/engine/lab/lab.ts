/** The app's engine, in a worker: it holds the open file and its runs, and starts a further worker for each run. */

import { proxy, transfer } from "comlink";
import type { Analysis, PooledAnalysis } from "../../audit/inference/analysis.ts";
import type { Leaderboard } from "../../audit/leaderboard.ts";
import { LacunaError } from "../../errors.ts";
import { type CoMissingness, coMissingness } from "../../mask/missingness.ts";
import { findModel } from "../../models/registry.ts";
import type { Choices } from "../../prepare/choices.ts";
import { parseRule } from "../../prepare/rules/own.ts";
import { Survey } from "../../prepare/survey.ts";
import { reportHtml } from "../../report/html.ts";
import type { Assessment } from "../../report/record.ts";
import type { SweepResult } from "../../report/sweep.ts";
import type { Group } from "../../table/dataset.ts";
import { type PreviewCell, previewRows } from "../../table/describe.ts";
import type { Table } from "../../table/read.ts";
import { type Ruling, refilledCells } from "../../table/rulings.ts";
import type { WriteOptions, WrittenFile } from "../../table/write.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { BackendTimes } from "../../tensor/machine-test.ts";
import { BackendRace, type Paces } from "../backend/race.ts";
import type { RunEvent } from "../events.ts";
import type { Experiment } from "../experiment.ts";
import { heldDrawsChunks } from "../results/export.ts";
import { type ExportOptions, exportOutcome } from "../results/formats.ts";
import { refillTrial, ruledAssessment, trustedTrial } from "../results/last-word.ts";
import { pooledOf } from "../results/pooled.ts";
import { type FinishedRun, rankRuns, recordOf } from "../results/record.ts";
import { type SweepPlan, sweep } from "../results/sweep.ts";
import { dossierOf } from "../run/assess.ts";
import { classificationCsv } from "../run/classify.ts";
import type { Fit } from "../run/fit.ts";
import type { Outcome } from "../run/perform.ts";
import { reuseFit } from "../run/reuse.ts";
import { HELD_LABELS, prepareTrial } from "../run/trial.ts";
import { type Yardstick, yardstickOf } from "../run/yardstick.ts";
import { loadDocument, looksSaved, type SavedDocument, saveDocument } from "../saved/document.ts";
import { keptResultOf, restoredResult } from "../saved/kept-result.ts";
import type { KeptResult } from "../saved/project.ts";
import { hiddenBy, type Setup } from "../setup.ts";
import { type NamedBytes, type OpenSource, openSource, type Source } from "../source.ts";
import type { ExperimentWorker, RunStart } from "../threads/experiment-worker.ts";
import { Supervisor } from "../threads/supervisor.ts";
import type { WatchedWorker } from "../threads/watched-worker.ts";
import { type CellStory, filledMean, probeWithout, type Scatter, scatterOf, storyOf } from "./analysis.ts";
import { type CatalogueEntry, catalogueFor } from "./catalogue.ts";
import { type FileFindings, fileFindings } from "./findings.ts";
import { HeldOutScores } from "./held-out.ts";
import type { HistoryEntry } from "./history-entry.ts";
import { type KeptEmptyReview, reviewOf } from "./kept-empty.ts";
import { type Picture, type PictureOrder, pictureOf } from "./picture.ts";
import { type Gaps, gapsIn, type OpenedFile, openedFile, readPartly, type Unread } from "./reading.ts";
import {
  buffersOf,
  type RunResult,
  resultOf,
  type SheetLine,
  type SheetOrder,
  type SheetShape,
  SheetView,
} from "./result.ts";
import { type MapOrder, type MapReading, readMap, type Siting, virtualSeriesCsv } from "./sensor-map.ts";

export interface LabOrder extends RunStart {
  id: number;
  title: string;
  setup: Setup;
  /** Whether each snapshot's state is sent to the page, to be kept. */
  sendsCheckpoints: boolean;
  /** What the saved fit gave before. If it still holds, nothing is drawn. */
  result?: KeptResult;
  /** No model learns from values that these mark as wrong. */
  rulings?: Ruling[];
}

export interface Hidden {
  cells: Uint8Array;
  count: number;
  observed: number;
}

/** A snapshot tells the page that there is a new picture to ask for. */
export type LabEvent =
  Exclude<RunEvent, { type: "snapshot" }> | { type: "snapshot"; checkpoint?: unknown } | { type: "answered" };

const MOST_SHEETS = 2;

export class Lab {
  private current?: OpenSource & { together?: CoMissingness };
  /** The table of a file that gave no data set, while its reading is being mended. */
  private unread: Table | null = null;
  private readonly runs = new Map<number, HistoryEntry>();
  /** The grids that are on show, by their orders, oldest first. */
  private readonly sheets = new Map<string, SheetView>();
  private readonly workers: Supervisor;
  private readonly race: BackendRace;

  constructor(spawn: () => WatchedWorker<ExperimentWorker>) {
    this.workers = new Supervisor(spawn);
    this.race = new BackendRace(spawn);
  }

  /** A file that cannot be read leaves the open one and its runs as they were. */
  async open(source: Source): Promise<OpenedFile> {
    const opened = await openSource(source);
    this.forget([...this.runs.keys()]);
    this.current = opened;
    this.unread = null;
    const file = openedFile(opened);
    return transfer(file, [file.data.values.buffer]);
  }

  /** As much as can be told of a file that `open` refused. */
  async examine(source: Source): Promise<Unread> {
    const { table, unread } = await readPartly(source);
    this.unread = table;
    return unread;
  }

  preview(unread: boolean, from: number, count: number, columns: [number, number]): PreviewCell[][] {
    const table = unread ? this.unread : this.file().table;
    return table ? previewRows(table, from, count, columns) : [];
  }

  gaps(setup: Setup): Gaps {
    const file = this.file();
    file.together ??= coMissingness(file.data);
    return gapsIn(file.data, hiddenBy(file.data, setup), file.together);
  }

  findings(choices: Choices): FileFindings {
    return fileFindings(this.file(), choices);
  }

  /** Throws, with the cause, unless the text is a rule for the open file. */
  checkRule(text: string): void {
    parseRule(text, new Survey(this.file().data));
  }

  /** Null for a file that is not one of Lacuna's own. */
  load(file: NamedBytes): SavedDocument | null {
    return looksSaved(file) ? loadDocument(file) : null;
  }

  save(document: SavedDocument): Uint8Array {
    return saveDocument(document);
  }

  fit(id: number): Fit {
    return this.outcome(id).fit;
  }

  hide(setup: Setup): Hidden {
    const { data } = this.file();
    const cells = hiddenBy(data, setup);
    const observed = data.values.reduce((sum, value) => sum + Number(!Number.isNaN(value)), 0);
    return transfer({ cells, count: cells.reduce((sum, flag) => sum + flag, 0), observed }, [cells.buffer]);
  }

  catalogue(experiment: Experiment): CatalogueEntry[] {
    return catalogueFor(this.file().data, experiment);
  }

  /** Resolves when the run is audited, or with null if it is cancelled. */
  async run(
    { id, title, setup, sendsCheckpoints, result, rulings = [], ...start }: LabOrder,
    report: (events: LabEvent[]) => unknown,
  ): Promise<Assessment | null> {
    const file = this.file();
    const [{ data }, { experiment }] = [file, setup];
    const { trial, truth } = prepareTrial(data, experiment, {
      hidden: hiddenBy(data, setup),
      backtest: true,
      labels: HELD_LABELS,
      restores: true,
    });
    const run: HistoryEntry = { title, setup, trial, truth };
    const relay = (events: RunEvent[]): unknown => report(events.map((event) => absorb(run, event, sendsCheckpoints)));
    this.runs.set(id, run);
    const kept = result && start.saved && restoredResult(result, start.saved, trial);
    if (kept) {
      Object.assign(run, kept, { trained: kept.outcome.fit.trained });
      await report([{ type: "answered" }]);
      return this.assessment(run);
    }
    if (truth) run.heldOut = new HeldOutScores(trial, truth, experiment);
    if (start.saved) {
      // Its picture need not wait for the run's worker.
      run.trained = reuseFit(findModel(start.saved.trained.model), start.saved, experiment).trained;
      await report([{ type: "snapshot" }]);
    }
    return this.workers.run(id, async (host) => {
      run.outcome = await host.run({ trial: trustedTrial(data, trial, rulings), experiment, ...start }, proxy(relay));
      await report([{ type: "answered" }]);
      run.assessment = await host.assess(truth, title, dossierOf(file));
      return this.assessment(run);
    });
  }

  /** Scores one more of the run's snapshots on held-out cells. Null if there is nothing to score them on. */
  async heldOut(id: number): Promise<Awaited<ReturnType<HeldOutScores["next"]>> | null> {
    const run = this.runs.get(id);
    return run?.heldOut?.next(this.yardstick(run).spreads) ?? null;
  }

  /** Null if it is cancelled, which `forget` does. */
  sweep(
    id: number,
    plan: SweepPlan,
    backend: BackendName,
    report: (sofar: SweepResult, done: number) => unknown,
  ): Promise<SweepResult | null> {
    const quiet = proxy(() => {});
    return this.workers.run(id, (host) =>
      sweep(
        this.file().data,
        plan,
        (trial, experiment, saved) => host.run({ trial, experiment, saved, backend }, quiet),
        report,
      ),
    );
  }

  /** Lays the user's last word over a run, in place of any before. Resolves with its audit as that now stands. */
  async rule(id: number, rulings: Ruling[]): Promise<Assessment | null> {
    const [{ data }, run, outcome] = [this.file(), this.entry(id), this.outcome(id)];
    const refilled = refilledCells(data, rulings).join();
    if (refilled !== (run.refilled ?? "")) {
      const trial = refillTrial(data, run.trial.training, rulings);
      const order = { experiment: outcome.experiment, backend: outcome.backend ?? "wasm", saved: outcome.fit };
      const drawn =
        trial &&
        (await this.workers.run(-id, (host) =>
          host.run(
            { trial, ...order },
            proxy(() => {}),
          ),
        ));
      outcome.refills = drawn?.main.draws;
      run.refilled = refilled;
    }
    outcome.rulings = rulings;
    this.sheets.clear();
    return this.assessment(run);
  }

  /** Undefined if the page has it already, by this `build`, or it is too large to keep. */
  keptResult(id: number, build?: string): KeptResult | undefined {
    const { assessment } = this.entry(id);
    const result = assessment && keptResultOf(this.outcome(id), assessment);
    return result?.build === build ? undefined : result;
  }

  result(id: number): RunResult {
    const result = resultOf(this.file(), this.outcome(id), () => this.yardstick(this.entry(id)));
    return transfer(result, buffersOf(result));
  }

  sheetShape(id: number, order: SheetOrder): SheetShape {
    return this.sheet(id, order).shape();
  }

  sheetLines(id: number, order: SheetOrder, from: number, count: number, columns: [number, number]): SheetLine[] {
    return this.sheet(id, order).lines(from, count, columns);
  }

  sheetPlace(id: number, order: SheetOrder, cell: number): { row: number; column: number } | null {
    return this.sheet(id, order).placeOf(cell);
  }

  async setPaused(id: number, paused: boolean): Promise<void> {
    await this.workers.setPaused(id, paused);
  }

  async settle(id: number): Promise<void> {
    await this.workers.settle(id);
  }

  /** Cancels the runs that are still going, and frees them all. */
  forget(ids: number[]): void {
    for (const id of ids) {
      // A run's refills are drawn under the negative of its id.
      for (const job of [id, -id]) this.workers.cancel(job);
      this.sheets.clear();
      this.runs.delete(id);
    }
  }

  async picture(id: number, order: PictureOrder): Promise<Picture | null> {
    const run = this.runs.get(id);
    return run ? pictureOf(run, order) : null;
  }

  /** Null until the run has a state that can be opened. */
  async virtualSensor(id: number, order: MapOrder): Promise<MapReading | null> {
    const run = this.runs.get(id);
    return run?.trained ? readMap(run, run.outcome?.fit ?? { trained: run.trained, calibration: null }, order) : null;
  }

  /** The whole series at a place, from every reading of the sensors that are on. */
  exportVirtualSensor(id: number, siting: Siting): Promise<string> {
    const { fit, experiment } = this.outcome(id);
    return virtualSeriesCsv(fit, this.file().data, experiment, siting);
  }

  exportTable(id: number, options: ExportOptions): Promise<WrittenFile> {
    return exportOutcome(this.file(), this.outcome(id), options);
  }

  exportDraws(id: number, options: WriteOptions): Blob {
    return new Blob(heldDrawsChunks(this.file(), this.outcome(id), options), { type: "text/csv" });
  }

  exportClasses(id: number): string {
    const { classification } = this.outcome(id);
    if (!classification) throw new LacunaError("This model has learned no classes.");
    return classificationCsv(this.file().data, classification);
  }

  async probeWithout(id: number, rows: Group, cells: number[]): Promise<unknown> {
    const run = this.runs.get(id);
    return run && probeWithout(run, rows, cells);
  }

  keptEmpty(id: number, column: string, count: number): KeptEmptyReview {
    return reviewOf(this.finished(id), column, count);
  }

  scatter(id: number, across: number, up: number): Scatter {
    return scatterOf(this.finished(id), across, up);
  }

  story(id: number, cell: number): Promise<CellStory | null> {
    return storyOf(this.finished(id), cell);
  }

  pooled(id: number, analysis: Analysis): PooledAnalysis {
    return pooledOf(this.file().data, this.outcome(id), analysis);
  }

  filledMean(id: number, feature: number): number {
    return filledMean(this.finished(id), feature);
  }

  rank(ids: number[]): Promise<Leaderboard | null> {
    return rankRuns(ids.map((id) => this.finished(id)));
  }

  async report(ids: number[]): Promise<string> {
    return reportHtml(
      await recordOf(
        this.file(),
        ids.map((id) => this.finished(id)),
      ),
    );
  }

  timeBackend(id: number, name: BackendName): Promise<BackendTimes | null> {
    return this.workers.run(id, (host) => host.timeBackend(name));
  }

  prepareRace(model: string | null): void {
    this.race.prepare(model);
  }

  raceBackends(experiment: Experiment): Promise<Paces> {
    return this.race.run(this.file().data, experiment);
  }

  private file(): NonNullable<Lab["current"]> {
    if (!this.current) throw new LacunaError("Open a file first.");
    return this.current;
  }

  private entry(id: number): HistoryEntry {
    const run = this.runs.get(id);
    if (!run) throw new LacunaError("This run has been let go.");
    return run;
  }

  private yardstick(run: HistoryEntry): Yardstick {
    run.yardstick ??= yardstickOf(run.trial, run.setup.experiment, run.truth);
    return run.yardstick;
  }

  private assessment(run: HistoryEntry): Assessment | null {
    const { outcome, assessment } = run;
    if (!outcome || !assessment) return null;
    if (run.ruled?.rulings !== outcome.rulings || !run.ruled) {
      const ruled = ruledAssessment(this.file().data, outcome, assessment, () => this.yardstick(run));
      run.ruled = { rulings: outcome.rulings, assessment: ruled };
    }
    return run.ruled.assessment;
  }

  private sheet(id: number, order: SheetOrder): SheetView {
    const key = JSON.stringify([id, order]);
    const sheet = this.sheets.get(key) ?? new SheetView(this.file(), this.outcome(id), order);
    this.sheets.delete(key);
    this.sheets.set(key, sheet);
    for (const old of [...this.sheets.keys()].slice(0, -MOST_SHEETS)) this.sheets.delete(old);
    return sheet;
  }

  private finished(id: number): FinishedRun {
    const run = this.entry(id);
    const assessment = this.assessment(run);
    if (!assessment) throw new LacunaError("This run has not been audited yet.");
    return { ...run, outcome: this.outcome(id), assessment };
  }

  private outcome(id: number): Outcome {
    const outcome = this.runs.get(id)?.outcome;
    if (!outcome) throw new LacunaError("This run has not finished yet.");
    return outcome;
  }
}

function absorb(run: HistoryEntry, event: RunEvent, sendsCheckpoints: boolean): LabEvent {
  if (event.type === "probe" && event.name === "schedule") run.learnsSchedule = true;
  if (event.type === "loss" && event.series === "loss" && run.heldOut) run.heldOut.step = event.step;
  if (event.type !== "snapshot") return event;
  run.trained = event.state;
  run.heldOut?.add(event.state);
  return { type: "snapshot", ...(sendsCheckpoints && { checkpoint: event.state.state }) };
}
