import type { ReactElement } from "react";
import { creditIn } from "../../report/record.ts";
import { runAnchored } from "../state/experiments.ts";
import { isInLesson, shownRun, useLocked } from "../state/selectors.ts";
import { useStore } from "../state/store.ts";

/** Beside the verdict of a network that lost to a baseline. */
export function AnchorOffer(): ReactElement | null {
  const run = useStore(shownRun);
  const runnable = useStore((state) => !isInLesson(state) && !state.leftOut?.includes("run"));
  const locked = useLocked();
  if (!runnable || !run?.assessment || !creditIn(run.assessment).offersAnchor) return null;
  return (
    <button
      type="button"
      className="button anchor-offer"
      title="Trains again, this time to correct a simple model's answer."
      disabled={locked}
      onClick={() => runAnchored(run)}
    >
      Try it with the anchor
    </button>
  );
}
