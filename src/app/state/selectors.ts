import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import type { Setup } from "../../engine/setup.ts";
import { type Run, type State, useStore } from "./store.ts";

export function questionOf({ mask, strokes, experiment: { task, horizon, rows, seed, known } }: Setup): string {
  return JSON.stringify([
    task,
    seed,
    { impute: [mask, strokes], forecast: known ? [horizon, known] : horizon, generate: rows }[task],
  ]);
}

export function shownRun({ runs, shownRun }: State): Run | undefined {
  return runs.find((run) => run.id === shownRun);
}

export function isGoing(run: Run): boolean {
  return run.status === "running" || run.status === "paused";
}

/** Whether it is on its way to a fit that the project lacks. */
export function isTraining(run: Run): boolean {
  return isGoing(run) && !run.preview && !run.kept && !run.redraws;
}

/** The run the user started, while it lasts. */
export function goingRun({ runs }: State): Run | undefined {
  return runs.find((run) => !run.preview && isGoing(run));
}

/** What a run is asked must not change under it. */
export function useLocked(): boolean {
  return useStore((state) => goingRun(state) !== undefined);
}

export function useModel(id: string | undefined): CatalogueEntry | undefined {
  return useStore((state) => state.catalogue.find((entry) => entry.id === id));
}

/** The runs that answer the question now set. */
export function comparableRuns(state: State): Run[] {
  const question = questionOf(state);
  return state.runs.filter((run) => run.question === question && run.status !== "failed");
}

/** Or in the playground, which also has a stage of its own. */
export function isInLesson({ guide }: State): boolean {
  return guide !== null && guide !== "sandbox";
}

/** The run on show, or until that has an answer, the latest that has one to the same question. */
export function resultRun(state: State): Run | undefined {
  const shown = shownRun(state);
  if (shown?.answered) return shown;
  return state.runs.findLast((run) => run.answered && run.question === shown?.question);
}

/** A run's title, with a word where the app started it by itself. */
export function labelOf({ title, preview }: Run): string {
  return preview ? `Preview: ${title}` : title;
}
