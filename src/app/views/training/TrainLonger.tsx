import type { ReactElement } from "react";
import { trainLonger } from "../../state/experiments.ts";
import { isInLesson, useLocked, useModel } from "../../state/selectors.ts";
import { type Run, useStore } from "../../state/store.ts";

/** Doubles the steps of a finished run, going on from its weights. */
export function TrainLonger({ run }: { run: Run }): ReactElement | null {
  const model = useModel(run.setup.experiment.model);
  const runnable = useStore((state) => !isInLesson(state) && !state.leftOut?.includes("run"));
  const locked = useLocked();
  const [setting, steps] = [model?.settings.trainSteps, Number(run.kept?.fit.trained.settings.trainSteps)];
  if (!runnable || !model?.trainsOn || run.status !== "done" || setting?.kind !== "integer" || !(steps < setting.max))
    return null;
  const target = Math.min(2 * steps, setting.max);
  return (
    <button
      type="button"
      className="button"
      title={`Goes on from these weights, from step ${steps} to ${target}.`}
      disabled={locked}
      onClick={() => trainLonger(run, target)}
    >
      Train longer
    </button>
  );
}
