/** All of the page's state. Views read it through selectors; the files beside this one change it. */
import { create } from "zustand";
import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import type { Hidden } from "../../engine/lab/lab.ts";
import type { Picture } from "../../engine/lab/picture.ts";
import type { OpenedFile, Unread } from "../../engine/lab/reading.ts";
import type { ScheduleChoice } from "../../engine/lab/schedules.ts";
import type { Fit } from "../../engine/run/fit.ts";
import type { History, KeptFit, UnfinishedRun } from "../../engine/saved/project.ts";
import type { Setup } from "../../engine/setup.ts";
import type { Source } from "../../engine/source.ts";
import { messageOf } from "../../errors.ts";
import type { Assessment } from "../../report/record.ts";
import type { Ruling } from "../../table/rulings.ts";
import type { AdapterKind } from "../../tensor/adapter.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { KeptBackend } from "./kept-backend.ts";
import type { Part, ViewName } from "./names.ts";

export interface Run extends History {
  id: number;
  title: string;
  setup: Setup;
  /** Runs with one key answer the same question, so they can be compared. */
  question: string;
  /** Started by the app itself, so that there is always something to see. */
  preview: boolean;
  status: "running" | "paused" | "done" | "failed";
  backend: BackendName;
  /** What "Automatic" went by, if it had a choice. */
  whyBackend?: string;
  progress: { phase: string; stage: string; done: number; secondsLeft: number | null };
  /** Its entry among the project's fits, once it has one. */
  kept?: KeptFit;
  /** It draws from an earlier run's network, with other settings of sampling. */
  redraws?: boolean;
  /** Rises whenever there is a newer picture to ask for. */
  version: number;
  /** Whether its draws are complete; the audit follows. */
  answered: boolean;
  assessment: Assessment | null;
  /** The project's rulings as they were when they were last laid over its answer. */
  ruledBy?: Ruling[];
}

/** The one selection that drives every picture. */
export interface Selection {
  view: ViewName;
  feature: number;
  /** The second axis of a table's cloud. */
  otherFeature: number;
  row: number;
  /** The noise level shown, from 0 (clean) to 1, so that it holds across schedules of any length. */
  level: number;
  direction: "forward" | "reverse";
  playing: boolean;
  schedule: ScheduleChoice | null;
}

/** How the page is dressed for a class. */
export interface Presentation {
  /** What stands in the sidebar in place of the three steps. */
  guide: { lesson: string; step: number } | "sandbox" | "playground" | null;
  /** The label of the marks that an equation's term lights up. */
  lit: string | null;
  largeType: boolean;
  /** Null outside an embed. */
  leftOut: Part[] | null;
}

export interface State extends Setup, Selection, Presentation {
  source: Source | null;
  file: OpenedFile | null;
  /** A file that could not be read, while the user mends its reading. The open file stays open meanwhile. */
  unread: (Unread & { source: Source; cause: string }) | null;
  /** The name of a file that is being read. */
  opening: string | null;
  hidden: Hidden | null;
  catalogue: CatalogueEntry[];
  adapter: AdapterKind;
  backends: KeptBackend;
  runs: Run[];
  shownRun: number | null;
  /** It may lag behind `shownRun`, so it names its own run. */
  picture: (Picture & { run: number }) | null;
  /** The models fitted to this reading of this file, oldest first. */
  fits: KeptFit[];
  /** The user's last word on this file's cells, oldest first. */
  rulings: Ruling[];
  /** Empty unless the user has named the project. */
  projectName: string;
  /** The run that is training, or one that was cut short. */
  unfinished: UnfinishedRun | null;
  /** A model of the file that was open before, which suits this one's columns. */
  offer: { title: string; fit: Fit; from: string } | null;
  /** A new object for each new project. The browser's store gives it an id when it first keeps it. */
  project: { id: string | null };
  keeping: "nothing" | "writing" | "kept" | "failed";
  keepingFailure: string | null;
  /** Whether the browser has promised not to clear its store by itself. Null until it is asked. */
  persistent: boolean | null;
  problem: string | null;
  notice: string | null;
}

export const useStore = create<State>(() => ({
  source: null,
  file: null,
  unread: null,
  opening: null,
  mask: { kind: "none", share: 0 },
  strokes: [],
  experiment: DEFAULT_EXPERIMENT,
  hidden: null,
  catalogue: [],
  adapter: "none",
  backends: { choice: "automatic", timings: [] },
  runs: [],
  shownRun: null,
  picture: null,
  fits: [],
  rulings: [],
  projectName: "",
  unfinished: null,
  offer: null,
  project: { id: null },
  keeping: "nothing",
  keepingFailure: null,
  persistent: null,
  problem: null,
  notice: null,
  view: "diffusion",
  feature: 0,
  otherFeature: 0,
  row: 0,
  level: 0,
  direction: "forward",
  playing: !matchMedia("(prefers-reduced-motion: reduce)").matches,
  schedule: null,
  guide: null,
  lit: null,
  largeType: false,
  leftOut: null,
}));

export const { getState, setState } = useStore;

export function until(holds: (state: State) => boolean): Promise<void> {
  return new Promise((resolve) => {
    if (holds(getState())) return resolve();
    const stop = useStore.subscribe((state) => {
      if (!holds(state)) return;
      stop();
      resolve();
    });
  });
}

export function showProblem(error: unknown): void {
  setState({ problem: messageOf(error) });
}

export function changeExperiment(changes: Partial<State["experiment"]>): void {
  setState(({ experiment }) => ({ experiment: { ...experiment, ...changes } }));
}
