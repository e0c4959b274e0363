import { setState, useStore } from "./store.ts";

/** A column that is known ahead has no forecast to show, so the first that has one takes its place. */
export function showForecastColumn(): void {
  useStore.subscribe(({ file, experiment: { task, known }, feature }, before) => {
    const unchanged = file === before.file && task === before.experiment.task && known === before.experiment.known;
    if (unchanged || !file || task !== "forecast" || !known?.includes(file.data.features[feature].name)) return;
    const forecast = file.data.features.findIndex(({ name, kind }) => kind !== "category" && !known.includes(name));
    if (forecast >= 0) setState({ feature: forecast });
  });
}
