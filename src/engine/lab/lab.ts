/** The app's engine, in a worker: it holds the open file and its runs, and starts a further worker for each run. */

import { proxy, transfer } from "comlink";
import type { Analysis, PooledAnalysis } from "../../audit/inference/analysis.ts";
import type { Leaderboard } from "../../audit/leaderboard.ts";
import { LacunaError } from "../../errors.ts";
import { type CoMissingness, coMissingness } from "../../mask/missingness.ts";
import type { Choices } from "../../prepare/choices.ts";
import { parseRule } from "../../prepare/rules/own.ts";
import { Survey } from "../../prepare/survey.ts";
import { reportHtml } from "../../report/html.ts";
import type { Assessment } from "../../report/record.ts";
import type { Group } from "../../table/dataset.ts";
import { type PreviewCell, previewRows } from "../../table/describe.ts";
import type { Ruling } from "../../table/kept-empty.ts";
import type { Table } from "../../table/read.ts";
import type { WriteOptions, WrittenFile } from "../../table/write.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { BackendTimes } from "../../tensor/machine-test.ts";
import { BackendRace, type Paces } from "../backend/race.ts";
import type { RunEvent } from "../events.ts";
import type { Experiment } from "../experiment.ts";
import { heldDrawsChunks } from "../results/export.ts";
import { type ExportOptions, exportOutcome } from "../results/formats.ts";
import { pooledOf } from "../results/pooled.ts";
import { type FinishedRun, rankRuns, recordOf } from "../results/record.ts";
import { dossierOf } from "../run/assess.ts";
import { classificationCsv } from "../run/classify.ts";
import type { Fit } from "../run/fit.ts";
import type { Outcome } from "../run/perform.ts";
import { HELD_LABELS, prepareTrial } from "../run/trial.ts";
import { loadDocument, looksSaved, type SavedDocument, saveDocument } from "../saved/document.ts";
import { hiddenBy, type Setup } from "../setup.ts";
import { type NamedBytes, type OpenSource, openSource, type Source } from "../source.ts";
import type { ExperimentWorker, RunStart } from "../threads/experiment-worker.ts";
import { Supervisor } from "../threads/supervisor.ts";
import type { WatchedWorker } from "../threads/watched-worker.ts";
import { type CellStory, filledMean, probeWithout, type Scatter, scatterOf, storyOf } from "./analysis.ts";
import { type CatalogueEntry, catalogueFor } from "./catalogue.ts";
import { type FileFindings, fileFindings } from "./findings.ts";
import type { HistoryEntry } from "./history-entry.ts";
import { type KeptEmptyReview, overrule, reviewOf } from "./kept-empty.ts";
import { type Picture, type PictureOrder, pictureOf } from "./picture.ts";
import { type Gaps, gapsIn, type OpenedFile, openedFile, readPartly, type Unread } from "./reading.ts";
import { type MapOrder, type MapReading, readMap, type Siting, virtualSeriesCsv } from "./sensor-map.ts";

export interface LabOrder extends RunStart {
  id: number;
  title: string;
  setup: Setup;
  /** Whether each snapshot's state is sent to the page, to be kept. */
  sendsCheckpoints: boolean;
}

export interface Hidden {
  cells: Uint8Array;
  count: number;
  observed: number;
}

/** A snapshot tells the page that there is a new picture to ask for. */
export type LabEvent =
  Exclude<RunEvent, { type: "snapshot" }> | { type: "snapshot"; checkpoint?: unknown } | { type: "answered" };

export class Lab {
  private current?: OpenSource & { together?: CoMissingness };
  /** The table of a file that gave no data set, while its reading is being mended. */
  private unread: Table | null = null;
  private readonly runs = new Map<number, HistoryEntry>();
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
    { id, title, setup, sendsCheckpoints, ...start }: LabOrder,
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
    return this.workers.run(id, async (host) => {
      run.outcome = await host.run({ trial, experiment, ...start }, proxy(relay));
      await report([{ type: "answered" }]);
      run.assessment = await host.assess(truth, title, dossierOf(file));
      return run.assessment;
    });
  }

  async setPaused(id: number, paused: boolean): Promise<void> {
    await this.workers.setPaused(id, paused);
  }

  /** Cancels the runs that are still going, and frees them all. */
  forget(ids: number[]): void {
    for (const id of ids) {
      this.workers.cancel(id);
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

  overrule(id: number, column: string, row: number | undefined, keepEmpty: boolean | null): Ruling[] {
    return overrule(this.finished(id), column, row, keepEmpty);
  }

  scatter(id: number, across: number, up: number): Scatter {
    return scatterOf(this.finished(id), across, up);
  }

  story(id: number, cell: number): Promise<CellStory | null> {
    return storyOf(this.finished(id), cell);
  }

  pooled(id: number, analysis: Analysis): PooledAnalysis {
    return pooledOf(this.outcome(id), analysis);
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

  private finished(id: number): FinishedRun {
    const run = this.runs.get(id);
    if (!run?.assessment) throw new LacunaError("This run has not been audited yet.");
    return { ...run, outcome: this.outcome(id), assessment: run.assessment };
  }

  private outcome(id: number): Outcome {
    const outcome = this.runs.get(id)?.outcome;
    if (!outcome) throw new LacunaError("This run has not finished yet.");
    return outcome;
  }
}

function absorb(run: HistoryEntry, event: RunEvent, sendsCheckpoints: boolean): LabEvent {
  if (event.type === "probe" && event.name === "schedule") run.learnsSchedule = true;
  if (event.type !== "snapshot") return event;
  run.trained = event.state;
  return { type: "snapshot", ...(sendsCheckpoints && { checkpoint: event.state.state }) };
}
