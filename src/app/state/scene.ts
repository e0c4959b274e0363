/** Sets the lab up as a link or a lesson describes it, through the same state as the controls. */
import type { Experiment } from "../../engine/experiment.ts";
import { trainsAlike } from "../../engine/saved/project.ts";
import type { Setup } from "../../engine/setup.ts";
import { cancelRun, startRun } from "./runs.ts";
import { goingRun, isGoing, questionOf } from "./selectors.ts";
import { getState, type Run, setState, until } from "./store.ts";

function runFor(setup: Setup): Run | undefined {
  const alike = (other: Experiment): boolean =>
    trainsAlike(other, setup.experiment) && other.draws === setup.experiment.draws;
  return getState().runs.find(
    (run) => run.question === questionOf(setup) && run.status !== "failed" && alike(run.setup.experiment),
  );
}

/** Takes up a setup, and ends a run that was started for another. */
export function adoptSetup(setup: Setup): void {
  const going = goingRun(getState());
  if (going && going !== runFor(setup)) cancelRun(going.id);
  setState(setup);
}

/** Shows the run of this setup, starting it unless there is one. Null if it failed or was cancelled. */
export async function showRunOf(setup: Setup): Promise<Run | null> {
  adoptSetup(setup);
  // The page's own preview may be this very run, and it starts once the hidden cells are known.
  await until(
    ({ runs, shownRun }) =>
      questionOf(getState()) !== questionOf(setup) ||
      runs.some((run) => run.id === shownRun && run.question === questionOf(setup)),
  );
  if (questionOf(getState()) !== questionOf(setup)) return null;
  if (!runFor(setup)) void startRun(setup);
  const id = runFor(setup)?.id ?? null;
  setState({ shownRun: id });
  await until(({ runs }) => !runs.some((run) => run.id === id && isGoing(run)));
  return getState().runs.find((run) => run.id === id && run.status === "done") ?? null;
}
