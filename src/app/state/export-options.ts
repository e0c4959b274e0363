/** How the result is written. The Export dialog sets it, and the Result view's grid shows it. */
import { create } from "zustand";
import type { ExportOptions } from "../../engine/results/formats.ts";
import { useModel } from "./selectors.ts";
import { type Run, useStore } from "./store.ts";

/** Only what the user has changed. */
const useChanges = create<ExportOptions>(() => ({}));

useStore.subscribe(({ file, experiment }, before) => {
  if (file !== before.file || experiment.task !== before.experiment.task) useChanges.setState({}, true);
});

export function changeExport(changes: ExportOptions): void {
  useChanges.setState(changes);
}

export function useExportOptions(run: Run | undefined): ExportOptions {
  const task = run?.setup.experiment.task;
  const banded = useModel(run?.setup.experiment.model)?.draws;
  // Whoever gets the file should be able to tell what a person changed in it.
  const flags = useStore((state) => task === "impute" && state.rulings.length > 0);
  const usual = task === "forecast" ? { withHistory: true, markNew: true, interval: 0.9 } : { flags };
  const options = { ...usual, withOriginal: task !== "generate", ...useChanges() };
  return banded ? options : { ...options, interval: undefined };
}
