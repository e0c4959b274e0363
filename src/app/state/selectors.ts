import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import type { Setup } from "../../engine/setup.ts";
import { type Run, type State, useStore } from "./store.ts";

export function questionOf({ mask, strokes, experiment: { task, horizon, rows, seed } }: Setup): string {
  return JSON.stringify([task, seed, { impute: [mask, strokes], forecast: horizon, generate: rows }[task]]);
}

export function shownRun({ runs, shownRun }: State): Run | undefined {
  return runs.find((run) => run.id === shownRun);
}

export function isGoing(run: Run): boolean {
  return run.status === "running" || run.status === "paused";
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

/** The model's title, marked if it is ablated, and numbered if it has run on this question before. */
export function runTitle({ catalogue, runs }: Pick<State, "catalogue" | "runs">, run: Run): string {
  const plainTitle = ({ setup: { experiment } }: Run): string => {
    const model = catalogue.find((entry) => entry.id === experiment.model);
    const ablated =
      model?.ablation &&
      Object.entries(model.ablation.settings).every(([key, value]) => experiment.settings[key] === value);
    return `${model?.title ?? experiment.model}${ablated ? ", ablated" : ""}`;
  };
  const twins = runs.filter(
    (other) => other.question === run.question && other.id < run.id && plainTitle(other) === plainTitle(run),
  );
  return twins.length > 0 ? `${plainTitle(run)} (${twins.length + 1})` : plainTitle(run);
}
