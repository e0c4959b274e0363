/** One-press experiments on a finished run: sample it otherwise, train it longer, or anchor it. */
import type { Experiment } from "../../engine/experiment.ts";
import type { Setup } from "../../engine/setup.ts";
import { fitToRedraw } from "./earlier-fit.ts";
import { showFit } from "./fits.ts";
import { cancelRun, currentSetup, sameSetup, startRun } from "./runs.ts";
import { goingRun } from "./selectors.ts";
import { changeExperiment, getState, type Run, setState } from "./store.ts";

/** Changes how the model samples. If it has been trained, it draws again at once, and the latest change wins. */
export function changeSampling(changes: Partial<Experiment>): void {
  changeExperiment(changes);
  const [setup, going] = [currentSetup(), goingRun(getState())];
  if ((going && !going.redraws) || !fitToRedraw(getState(), setup)) return;
  if (going) cancelRun(going.id);
  const drawn = getState().fits.find((kept) => sameSetup(kept.setup, setup));
  if (drawn) showFit(drawn);
  else void startRun(setup);
}

function adopt({ setup }: Run, settings: Experiment["settings"]): Setup {
  const changed = {
    ...setup,
    experiment: { ...setup.experiment, settings: { ...setup.experiment.settings, ...settings } },
  };
  setState(changed);
  return changed;
}

export function trainLonger(run: Run, trainSteps: number): void {
  void startRun(adopt(run, { trainSteps }), { longer: run.kept });
}

export function runAnchored(run: Run): void {
  void startRun(adopt(run, { anchor: true }));
}
