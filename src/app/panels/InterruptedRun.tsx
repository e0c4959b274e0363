import type { ReactElement } from "react";
import { startRun } from "../state/runs.ts";
import { isTraining, useLocked } from "../state/selectors.ts";
import { setState, useStore } from "../state/store.ts";

/** Offers to finish a run that a reload, another file or a worker's death cut short. */
export function InterruptedRun(): ReactElement | null {
  const unfinished = useStore((state) => (state.runs.some(isTraining) ? null : state.unfinished));
  const opening = useStore((state) => state.opening !== null);
  const busy = useLocked() || opening;
  if (!unfinished) return null;
  const { title, setup, checkpoint } = unfinished;
  const finish = (): void => {
    setState(setup);
    void startRun(setup);
  };
  return (
    <div className="alert notice interrupted row" role="status">
      <p className="grow">
        The run of {title} was interrupted.{checkpoint && " Its last checkpoint is kept until you start another."}
      </p>
      <button type="button" className="button" disabled={busy} onClick={finish}>
        {checkpoint ? "Resume the run" : "Run it again"}
      </button>
      <button type="button" className="button quiet" onClick={() => setState({ unfinished: null })}>
        Discard
      </button>
    </div>
  );
}
