/** A lesson is pages of plain data. Each sets the real lab up, and what it says of the result is measured there. */
import type { Ink, Note, TitledChart } from "../../chart/spec.ts";
import type { Experiment } from "../../engine/experiment.ts";
import type { Picture } from "../../engine/lab/picture.ts";
import type { PlaneAnswer } from "../../engine/lab/plane.ts";
import type { SlowStep } from "../../models/series/csdi/slow-step.ts";
import type { Cloud } from "../../plane/cloud.ts";
import type { Drop } from "../../plane/film.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { PlaneChoices, SquareLayer } from "../playground/choices.ts";
import type { Run, Selection } from "../state/store.ts";

export interface PlaneScene extends Partial<PlaneChoices> {
  drops?: Drop[];
  /** Asks for a network, trained for so many steps, in place of the exact denoiser. */
  training?: number;
}

export type Point = Pick<Note, "x" | "y" | "text" | "side">;

/** One picture of a page. `of` counts among the scene's runs or planes; by default it is the last. */
export type Shown = { of?: number; point?(staged: Staged): Point } & (
  | { kind: "spectrum" | "flatness" | "schedule" | "lanes" }
  /** A series or a table on its way into noise, and out of it. For a table, these are two pictures. */
  | { kind: "stage" | "answer"; title?: string }
  | { kind: "training step"; part: number }
  | { kind: "plane"; title: string; hint: string; layers: SquareLayer[] }
  | { kind: "chart"; chart(staged: Staged): TitledChart }
);

export interface Scene extends Partial<Pick<Selection, "level" | "direction" | "schedule" | "row">> {
  sample?: string;
  /** As `--mask` takes it. */
  mask?: string;
  /** The column shown, and for a table the one on the other axis. */
  column?: string;
  up?: string;
  /** Run in turn on the sample, each laid over the defaults. By default, the Gaussian. */
  runs?: Partial<Experiment>[];
  /** Takes one training step on the column, after this many others. */
  trainingStep?: number;
  planes?: PlaneScene[];
  pictures: Shown[];
}

export interface StagedRun extends Pick<Run, "id" | "assessment" | "probes"> {
  /** The whole sample, the column shown, and a flag for each hidden cell. */
  data: Dataset;
  feature: number;
  hidden: Uint8Array;
  /** The column's mean with its gaps filled. */
  filledMean: number;
  picture: Picture;
}

export interface StagedPlane extends PlaneAnswer {
  cloud: Cloud;
}

/** What a scene gave. */
export interface Staged {
  runs: StagedRun[];
  planes: StagedPlane[];
  trainingStep: SlowStep | null;
}

export interface Finding {
  /** The option that the measurement bears out. */
  answer: number;
  text: string;
}

/** A term lights up the marks that bear the label `lights`. */
export interface Term {
  tex: string;
  meaning: string;
  lights?: string;
  ink: Ink;
}

/** Terms, and the TeX between them. */
export type Formula = (Term | string)[];

export interface Question {
  prompt: string;
  options: string[];
  /** Laid over the scene once the learner has chosen. */
  reveal: Partial<Scene>;
  measure(staged: Staged): Finding;
  /** The option that `why` explains. */
  expected: number;
  why: string;
  /** One that would give the answer away, or whose marks are not yet on show. */
  equation?: Formula;
}

export interface Page {
  title: string;
  text: string;
  scene: Scene;
  equation?: Formula;
  question?: Question;
  /** The lab's own controls, to try out under the text. Its verdict comes with them. */
  controls?: "hide" | "model";
}

export interface Lesson {
  /** Links use it. */
  id: string;
  title: string;
  summary: string;
  pages: Page[];
}
