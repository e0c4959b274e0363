/** A project: a file, the choices made on it, and the models fitted to it. */
import type { Ruling } from "../../table/rulings.ts";
import type { Experiment } from "../experiment.ts";
import type { Fit } from "../run/fit.ts";
import type { Setup } from "../setup.ts";
import type { Source } from "../source.ts";

/** What training showed, which drawing from the fit again cannot bring back. */
export interface History {
  losses: Record<string, { step: number[]; value: number[] }>;
  /** Every value of each of the model's probes, oldest first. */
  probes: Record<string, unknown[]>;
  notes: string[];
  seconds: number;
}

/** Its contents are no part of the format: whoever cannot use them draws from the fit again. */
export interface KeptResult {
  build: string;
  contents: unknown;
}

/** With the project's file, this gives a result back without training. */
export interface KeptFit {
  title: string;
  setup: Setup;
  fit: Fit;
  history: History;
  result?: KeptResult;
}

/** A run that has not ended. Only the browser keeps one. */
export interface UnfinishedRun {
  title: string;
  setup: Setup;
  /** Up to the checkpoint. */
  history: History;
  /** The state of its last snapshot. Only the release that made it can go on from it. */
  checkpoint: { release: string; state: unknown } | null;
}

export interface Project {
  /** What the user calls it, if not by its file. */
  name?: string;
  source: Source;
  setup: Setup;
  /** Oldest first. */
  fits: KeptFit[];
  rulings: Ruling[];
}

/** Names a fit in the rulings that concern it alone. It is stored, so it must stay as it is. */
export function fitKey({ mask, strokes, experiment: { model, preset, settings, seed, calibrate } }: Setup): string {
  const hidden = [mask.kind, mask.share, mask.length, mask.side, mask.column, strokes.length];
  return JSON.stringify([model, preset, Object.entries(settings).sort(), seed, calibrate, hidden]);
}

/** Those that hold for a run of this setup, or, without one, for any. */
export function rulingsFor(rulings: readonly Ruling[], setup?: Setup): Ruling[] {
  if (setup && setup.experiment.task !== "impute") return [];
  return rulings.filter(({ fit }) => fit === undefined || (setup && fit === fitKey(setup)));
}

export function historyOf(...notes: string[]): History {
  return { losses: {}, probes: {}, notes, seconds: 0 };
}

/** For a fit whose training rows are not known to exclude the scored ones. */
export const FITTED_ELSEWHERE =
  "This model was fitted elsewhere and not trained again. If it saw the values that are scored here, the scores flatter it.";

/** Whether two experiments train the same model. */
export function trainsAlike(a: Experiment, b: Experiment): boolean {
  const key = ({ task, model, preset, settings, seed, calibrate, horizon, rules, known }: Experiment): string =>
    JSON.stringify([
      task,
      model,
      preset,
      Object.entries(settings).sort(),
      seed,
      calibrate,
      task === "forecast" && horizon,
      rules?.off.toSorted() ?? [],
      rules?.own ?? [],
      (task === "forecast" && known) || [],
    ]);
  return key(a) === key(b);
}
