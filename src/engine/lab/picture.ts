/** Everything that the pictures of one window are drawn from. Scrubbing only reads it. */

import { betasThrough, standardBetas } from "../../diffusion/schedule.ts";
import type { TrainedModel } from "../../models/apply.ts";
import type { Trace } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import { takeRows } from "../../table/windows.ts";
import type { ModelledDraws } from "../run/ends.ts";
import { type FrameColumn, modelFrames, userFrames, withLastFrame } from "../run/frames.ts";
import { shownRows, type TracedRows, traceFit } from "../run/trace.ts";
import { type Bands, bandsOf } from "./bands.ts";
import type { HistoryEntry } from "./history-entry.ts";
import { learnBetas, type ScheduleChoice, type ScheduleName, shapeOf } from "./schedules.ts";
import { type Spectra, spectraOf } from "./spectra.ts";

export interface PictureOrder {
  row: number;
  /** Null for the model's own. */
  schedule: ScheduleChoice | null;
}

export interface Picture {
  model: string;
  /** The rows shown, among those of `source`: the file's own, the backtest's, or the generated ones. */
  rows: Group;
  source: "main" | "backtest";
  /** What the model saw of those rows, and the values that were kept from it, with NaN elsewhere. */
  data: Dataset;
  truth: Float64Array;
  /** When generating: the file's own rows that the forward frames start from, laid out as `data` is. */
  real?: Float64Array;
  /** Null for a model with no steps, which is shown by its answer alone. */
  trace: Trace | null;
  /** Columns in a frame, and each feature's place there (null for a category). */
  width: number;
  columns: (FrameColumn | null)[];
  spectra: Spectra | null;
  /** Null where the model's own schedule has no name, or it has none. */
  ownSchedule: ScheduleName | null;
  /** The run's final answer for these rows, per feature, once it has one. */
  bands: (Bands | null)[] | null;
  /** Where stages changed a column's units: the same rows as the model has them, for its own view. */
  inside?: Pick<Picture, "data" | "truth" | "trace" | "columns" | "bands"> & { changed: Record<number, string> };
}

const SERIES_DRAWS = 8;
/** Where they cost next to nothing: with no network, and few columns. */
const MANY_DRAWS = { draws: 24, mostColumns: 4 };
const TABLE_DRAWS = 3;

function drawsShown({ model }: TrainedModel, { kind, features }: Dataset): number {
  if (kind === "table") return TABLE_DRAWS;
  return findModel(model).tensors || features.length > MANY_DRAWS.mostColumns ? SERIES_DRAWS : MANY_DRAWS.draws;
}

/** A forecast is shown from the backtest origin nearest to the row, or from the end of the row's series. */
function locate(
  { trial, truth }: HistoryEntry,
  row: number,
  horizon: number,
): { source: Picture["source"]; data: Dataset; truth: Dataset | null; row: number } {
  const { backtest, main } = trial;
  if (horizon === 0) return { source: "main", data: main.data, truth, row: Math.min(row, main.data.rows - 1) };
  // The main data has `horizon` more rows after each group than the file.
  const ends = main.data.groups.map((group, index) => group.end - (index + 1) * horizon);
  const group = Math.max(
    ends.findIndex((end) => row < end),
    0,
  );
  const distances = (backtest?.origins ?? []).map((origin) =>
    origin >= (ends[group - 1] ?? 0) && origin < ends[group] ? Math.abs(origin - row) : Infinity,
  );
  const nearest = distances.indexOf(Math.min(...distances));
  if (backtest && distances[nearest] < ends[group] - 1 - row) {
    return { source: "backtest", data: backtest.data, truth, row: backtest.data.groups[nearest].start };
  }
  return { source: "main", data: main.data, truth: null, row: main.data.groups[group].start };
}

function ownScheduleOf(run: HistoryEntry): ScheduleName | null {
  if (!run.ownBetas) return null;
  return run.learnsSchedule ? "learned" : (shapeOf(run.ownBetas) ?? null);
}

async function traceOn(
  run: HistoryEntry,
  trained: TrainedModel,
  data: Dataset,
  row: number,
  schedule: ScheduleChoice | null,
  answers: ModelledDraws[],
): Promise<TracedRows | null> {
  const { seed } = run.setup.experiment;
  const real = trained.task === "generate" ? run.trial.training : undefined;
  const order = { row, seed, real, answers, draws: drawsShown(trained, data) };
  if (run.ownBetas === undefined || schedule === null || schedule === ownScheduleOf(run)) {
    const own = await traceFit(trained, data, order);
    run.ownBetas = own?.trace.betas ?? null;
    if (schedule === null || schedule === ownScheduleOf(run)) return own;
  }
  const steps = run.ownBetas?.length;
  if (!steps || (schedule === "learned" && data.kind === "table")) return traceFit(trained, data, order);
  if (Array.isArray(schedule)) return traceFit(trained, data, { ...order, betas: betasThrough(schedule, steps) });
  if (schedule !== "learned") return traceFit(trained, data, { ...order, betas: standardBetas(schedule, steps) });
  run.learnedBetas ??= await learnBetas(run.trial.training, steps, seed);
  return traceFit(trained, data, { ...order, betas: run.learnedBetas });
}

/** Null until the run has a state that can be opened. */
export async function pictureOf(run: HistoryEntry, order: PictureOrder): Promise<Picture | null> {
  const { trained, outcome } = run;
  if (!trained) return null;
  const { horizon } = trained;
  const located = locate(run, order.row, horizon);
  const answer = outcome?.[located.source];
  // The file's own gaps end on what is exported, which was drawn with the hidden cells given back.
  const answers = [answer, located.source === "main" && outcome?.restored].filter((own) => !!own);
  const modelled = answers.flatMap((own) => own.modelled ?? []);
  const traced = await traceOn(run, trained, located.data, located.row, order.schedule, modelled);
  const rows = traced?.rows ?? shownRows(located.data, located.row, 1, horizon);
  const data = traced?.data ?? takeRows(located.data, [rows]);
  const withheld = located.truth && takeRows(located.truth, [rows]).values;
  const frames = traced && userFrames(traced);
  const columns = frames?.columns ?? data.features.map(() => null);
  const width = traced?.codec.features.length ?? 0;
  const varying = columns.flatMap((column) => (column && column.scale > 0 ? [column.index] : []));
  const taken = answers.map(({ draws }) => draws);
  const picture: Picture = {
    model: trained.model,
    rows,
    source: located.source,
    data,
    truth: data.values.map((value, cell) => (withheld && Number.isNaN(value) ? withheld[cell] : Number.NaN)),
    real: traced?.real?.values,
    trace: frames?.trace.ended ? withLastFrame(frames.trace, columns, taken, rows) : (frames?.trace ?? null),
    width,
    columns,
    spectra: traced?.trace.betas && data.kind === "series" ? spectraOf(traced.trace, data.rows, width, varying) : null,
    ownSchedule: ownScheduleOf(run),
    bands: answer
      ? data.features.map(({ kind }, feature) =>
          kind === "category" ? null : bandsOf(answer, feature, rows.start, rows.end),
        )
      : null,
  };
  return traced && traced.changed.size > 0 ? { ...picture, inside: insideOf(picture, traced) } : picture;
}

/** Truth and bands are in the user's units, so a changed column goes without. */
function insideOf({ data, truth, bands }: Picture, traced: TracedRows): Picture["inside"] {
  const { modelled, changed } = traced;
  const [width, wider] = [data, modelled].map(({ features }) => features.length);
  const same = (feature: number): boolean => feature < width && !changed.has(feature);
  return {
    ...modelFrames(traced),
    data: { ...modelled, features: modelled.features.map((own, at) => (same(at) ? own : { ...own, unit: undefined })) },
    truth: modelled.values.map((_, cell) =>
      same(cell % wider) ? truth[Math.floor(cell / wider) * width + (cell % wider)] : Number.NaN,
    ),
    bands: bands && modelled.features.map((_, feature) => (same(feature) ? bands[feature] : null)),
    changed: Object.fromEntries(changed),
  };
}
