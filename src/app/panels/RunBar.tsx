import type { ReactElement } from "react";
import { formatSeconds } from "../../engine/time-left.ts";
import { cancelRun, runChosen, setPaused, settleRun } from "../state/runs.ts";
import { goingRun, useModel } from "../state/selectors.ts";
import { type Run, useStore } from "../state/store.ts";
import { Icon } from "../ui/Icon.tsx";

function Progress({ run: { id, progress, status, setup, version } }: { run: Run }): ReactElement {
  const paused = status === "paused";
  const settles = useModel(setup.experiment.model)?.anytime && progress.phase === "Fitting" && version > 0;
  const left = progress.secondsLeft === null ? "" : `${formatSeconds(progress.secondsLeft)} left`;
  return (
    <>
      <div className="row small">
        <span className="grow clip" title={progress.stage}>
          {progress.stage}
        </span>
        <span className="muted">{paused ? "Paused" : left}</span>
      </div>
      <div
        className="progress"
        role="progressbar"
        aria-label={progress.phase}
        aria-valuenow={Math.round(100 * progress.done)}
      >
        <div style={{ width: `${100 * progress.done}%` }} />
      </div>
      <div className="row">
        {settles && (
          <button
            type="button"
            className="button grow"
            title="Stop improving, and keep the answer on show"
            onClick={() => settleRun(id)}
          >
            Good enough
          </button>
        )}
        <button type="button" className="button grow" onClick={() => setPaused(id, !paused)}>
          {paused ? "Resume" : "Pause"}
        </button>
        <button type="button" className="button grow" onClick={() => cancelRun(id)}>
          Cancel
        </button>
      </div>
    </>
  );
}

export function RunBar(): ReactElement {
  const run = useStore(goingRun);
  const model = useModel(useStore((state) => state.experiment.model));
  const opening = useStore((state) => state.opening !== null);
  return (
    <div className="run-bar stack">
      {run ? (
        <Progress run={run} />
      ) : (
        <button
          type="button"
          className="button primary"
          disabled={!model || model.misfit !== null || opening}
          onClick={runChosen}
        >
          <Icon name="play" />
          Run {model?.title}
        </button>
      )}
    </div>
  );
}
