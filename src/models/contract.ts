/**
 * What every model is to the engine. A model sees z-scored data from which hidden cells are already gone, and does one
 * thing with it: fill gaps. A forecast is a gap at the end of each group; generated rows are all gap.
 */

import type { Random } from "../numeric/random.ts";
import type { Anchor } from "../prepare/anchor.ts";
import type { DataKind, Dataset } from "../table/dataset.ts";
import type { Draws } from "../table/draws.ts";
import type { Classification } from "../table/labels.ts";
import type { Chore, Crew } from "./chore.ts";
import type { Preset, Settings, SettingsTable } from "./settings.ts";

export type Task = "impute" | "forecast" | "generate";

/** What a model is being fitted or asked for. `horizon` is 0 unless the task is to forecast. */
export interface Goal {
  task: Task;
  horizon: number;
}

/** The size of a run, for estimating its time. `features` counts indicator columns if the model sees those. */
export interface Job extends Goal {
  kind: DataKind;
  features: number;
  /** The rows it learns from, and the rows it is asked to fill, forecast or generate. */
  rows: number;
  askedRows: number;
  draws: number;
}

/** The plain-data part of a descriptor, which the app and `lacuna models` show. */
export interface ModelInfo<Values extends Settings = Settings> {
  id: string;
  title: string;
  /** One line for the model's card. */
  idea: string;
  /** An anonymous or undated text has no `authors` or `year`. */
  paper: { title: string; authors?: string; year?: number } | null;
  baseline: boolean;
  data: DataKind[];
  tasks: Task[];
  /** True when it also learns the labels of series, if they have any. Its `Fitted` then has `classify`. */
  classifies?: boolean;
  diffusion: boolean;
  /** True when every snapshot is a whole answer, so that its fit may be stopped at any. */
  anytime?: boolean;
  /** False when it gives one value per cell. */
  draws: boolean;
  /** True when it needs a TensorFlow.js backend, which is started before `fit` or `open` is called. */
  tensors: boolean;
  /**
   * True when it works from coordinates and can draw a place with no sensor. All columns of a channel then share one
   * z-score, and its state is a `SpatialState`.
   */
  spatial?: boolean;
  /**
   * Keeps it from the log scale of skewed columns. "literal" is defined in the file's own units, so it gets no
   * increments or shares either; "tested" tries scales itself.
   */
  scale?: "literal" | "tested";
  /** With "one-hot" it sees indicator columns, and the largest in each draw picks the category. */
  categories: "one-hot" | "native";
  settings: SettingsTable<Values>;
  presets: Record<Preset, Values>;
  /** The settings that switch the model's own idea off. */
  ablation: { label: string; settings: Partial<Values> } | null;
}

export interface Model<Values extends Settings = Settings, State = unknown> extends ModelInfo<Values> {
  /** Laid over `quick` for the smallest run that still uses every part. The contract suite runs it. */
  tiny: Partial<Values>;
  /** What stands for the settings that a fit was saved without, because they came later. */
  formerly?: Partial<Values>;
  /** True when it trains by hiding cells and drawing them from the rest, and so can be given a data set's `targets`. */
  learnsGaps?: boolean;
  /** True when its trace can end on draws that were made before, so that the picture shows what is taken away. */
  retraces?: boolean;
  /** Whether its draws of gaps carry the doubt of the fit, as Rubin's rules assume. Absent if they never do. */
  proper?(settings: Values): boolean;
  /** Why it cannot run on this data, as a sentence, or null. Kind of data and task are already checked. */
  misfit?(data: Dataset, goal: Goal, settings: Values): string | null;
  /** Roughly the seconds one core needs to fit it and to draw, if every window has gaps. Absent if it answers at once. */
  seconds?(job: Job, settings: Values): number;
  /** For weights that serve every task: the state as it would be for another goal, or null if they cannot reach it. */
  retask?(state: State, goal: Goal): State | null;
  load(): Promise<Implementation<Values, State>>;
}

/**
 * `State` is everything learned, as plain data: objects, arrays, finite numbers, strings, booleans, null and typed
 * arrays. It is what gets saved and what other workers open, so its shape is part of the `.lacuna` format.
 */
export interface Implementation<Values extends Settings = Settings, State = unknown> {
  /** Yields at least every few tenths of a second, and frees what it holds if the caller stops early. */
  fit(data: Dataset, context: FitContext<Values, State>): AsyncGenerator<FitEvent<State>, State>;
  open(state: State, settings: Values): Fitted | Promise<Fitted>;
  /** All that `fit` may give to its crew. */
  chores?: Chore[];
}

export interface FitContext<Values extends Settings = Settings, State = unknown> extends Goal {
  settings: Values;
  random: Random;
  /** The last snapshot of a run that was cut short, to go on from. A model may ignore it and start again. */
  resume?: State;
  /** Shares chores among the threads. Without it, they are done one after another. */
  crew?: Crew;
}

export type FitEvent<State = unknown> =
  /** `done` runs from 0 to 1 over the whole fit. */
  | { type: "progress"; stage: string; done: number }
  | { type: "loss"; series: string; step: number; value: number }
  /** A state that can be opened already: it gives fresh draws during training, and serves as a checkpoint. */
  | { type: "snapshot"; state: State }
  /** Live values for the model's own view. */
  | { type: "probe"; name: string; data: unknown }
  | { type: "note"; text: string };

export interface FillRequest extends Goal {
  /** To forecast, each group is a history followed by `horizon` empty rows. The history may have gaps. */
  data: Dataset;
  /** The gaps to answer, ascending. Other gaps need no answer. */
  cells: Int32Array;
  draws: number;
}

/** A request cut into jobs. The cut depends on the request alone, so any number of workers gives one result. */
export interface Filling {
  jobs: number;
  /** Yields the share of this job done, and returns draws for the job's own cells. Each cell has one job. */
  run(job: number, random: Random): AsyncGenerator<number, Draws>;
  /** For jobs that do answer the same cells: from what all returned, in order, to parts that do not. */
  join?(parts: Draws[]): Draws[];
}

export interface Fitted {
  /** The rows of history a forecast reads, or the rows a window holds; 1 for a model of independent rows. */
  window: number;
  fill(request: FillRequest): Filling;
  /** The frames behind the pictures. Absent when the model has no steps to show. */
  trace?(request: TraceRequest, random: Random): Promise<Trace>;
  /** Yields the share done. The series come without labels. Absent when it has learned no classes. */
  classify?(data: Dataset, random: Random): AsyncGenerator<number, Classification>;
  dispose?(): void;
}

export interface TraceRequest extends Goal {
  /** Only the rows to show: one window of a series (`horizon` more rows to forecast), or some rows of a table. */
  data: Dataset;
  draws: number;
  /** Variances of a schedule to run in place of the model's own. */
  betas?: number[];
  /** For a spatial model: the feature whose sensor is traced, in place of all that have gaps. */
  focus?: number;
  /** For a model that `retraces`: the run's own draws of these rows, each as a table with NaN where it has none. */
  ends?: Float64Array[];
  /** The same rows among those around them, which begin `lead` rows earlier. */
  around?: { data: Dataset; lead: number };
}

export interface Frame {
  /** Index into `Trace.forward` of the noise level reached; for other models, the iterations still to go. */
  step: number;
  /** Both [draws, rows, features]: the state, and the estimate of clean data made on the way to it. */
  state: Float32Array;
  clean: Float32Array;
}

/** One frame for each of a trace's own, as [rows, 2]: the codes of the first draw, on their two principal axes. */
export interface LatentFrames {
  /** The numbers in a code. */
  size: number;
  forward: Float32Array[];
  reverse: Float32Array[];
}

export interface Trace {
  /** The schedule that was run, or null for a model that is not a diffusion. */
  betas: number[] | null;
  /** [rows, features] at each step of the model's own forward process, from clean (0) on. Empty if it has none. */
  forward: Float32Array[];
  /** From the first state to the last. */
  reverse: Frame[];
  /** Rows before this one are never noised, so spectra leave them out. */
  firstNoisedRow?: number;
  /** Per feature, when frames are in the model's own scale: z-score = offset + scale * frame. */
  rescale?: { offset: number[]; scale: number[] };
  /** For a diffusion of codes, whose `forward` and `reverse` are then the decoded codes. */
  latent?: LatentFrames;
  /** For an anchored network, per cell: z-score = mean + spread * what the network saw. */
  anchor?: Anchor;
  /** How many of its draws end on those of `TraceRequest.ends`. */
  ended?: number;
  /** Plain data for the model's own view. */
  probe?: unknown;
}
