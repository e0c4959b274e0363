/** Starting a run from a fit that the project already has, where training again would only repeat it. */
import type { Experiment } from "../../engine/experiment.ts";
import { type History, type KeptFit, trainsAlike } from "../../engine/saved/project.ts";
import type { Setup } from "../../engine/setup.ts";
import { questionOf } from "./selectors.ts";
import type { State } from "./store.ts";

/** The latest fit that was trained as this setup would be. It may sample otherwise. */
export function fitToRedraw({ fits, catalogue }: State, setup: Setup): KeptFit | undefined {
  const model = catalogue.find(({ id }) => id === setup.experiment.model);
  if (!model) return undefined;
  const training = (experiment: Experiment): Experiment => {
    const all = Object.entries({ ...model.presets[experiment.preset], ...experiment.settings });
    return { ...experiment, settings: Object.fromEntries(all.filter(([key]) => !model.settings[key]?.drawing)) };
  };
  return fits.findLast(
    (kept) =>
      questionOf(kept.setup) === questionOf(setup) &&
      trainsAlike(training(kept.setup.experiment), training(setup.experiment)),
  );
}

/** A setting that the fit changed and this setup leaves alone goes back to the preset's value, not the fit's. */
export function spelledOut({ catalogue }: State, setup: Setup, from: KeptFit): Setup {
  const { model, preset, settings } = setup.experiment;
  const usual = Object.entries(catalogue.find(({ id }) => id === model)?.presets[preset] ?? {});
  const restored = Object.fromEntries(usual.filter(([key]) => key in from.setup.experiment.settings));
  return { ...setup, experiment: { ...setup.experiment, settings: { ...restored, ...settings } } };
}

/** Its curves go on, but a calibration may be made anew. */
export function historyAfter({ history }: KeptFit): History {
  return { ...history, notes: history.notes.filter((note) => !note.startsWith("Calibration on")) };
}
