/** A lesson is pages of plain data. Each sets the real lab up, and what it says of the result is measured there. */
import type { Ink } from "../../chart/spec.ts";
import type { Experiment } from "../../engine/experiment.ts";
import type { Picture } from "../../engine/lab/picture.ts";
import type { SlowStep } from "../../models/series/csdi/slow-step.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Run, Selection } from "../state/store.ts";

export interface Scene extends Partial<Pick<Selection, "view" | "level" | "playing" | "schedule" | "row">> {
  sample: string;
  /** As `--mask` takes it. */
  mask: string;
  /** The column shown, and for a table the one on the other axis. */
  column?: string;
  up?: string;
  /** Run in turn, each laid over the defaults; the last stays on show. By default, the Gaussian. */
  runs?: Partial<Experiment>[];
  /** Shows one training step, taken after this many others, in place of the views. */
  slowStep?: { after: number; parts: number };
}

/** What a scene gave. */
export interface Staged {
  data: Dataset;
  feature: number;
  runs: Run[];
  picture: Picture;
  slowStep: SlowStep | null;
}

export interface Finding {
  /** The option that the measurement bears out. */
  answer: number;
  text: string;
}

export interface Question {
  prompt: string;
  options: string[];
  /** Laid over the scene once the learner has chosen. */
  reveal: Partial<Scene>;
  measure(staged: Staged): Finding | Promise<Finding>;
  /** The option that `why` explains. */
  expected: number;
  why: string;
}

/** A term lights up the marks that bear the label `lights`. */
export interface Term {
  tex: string;
  meaning: string;
  lights: string;
  ink: Ink;
}

export interface Page {
  title: string;
  text: string;
  scene: Scene;
  /** Terms, and the TeX between them. */
  equation?: (Term | string)[];
  question?: Question;
  /** The lab's own controls, to try out under the text. */
  controls?: "hide" | "model";
}

export interface Lesson {
  /** Links use it. */
  id: string;
  title: string;
  summary: string;
  pages: Page[];
}
