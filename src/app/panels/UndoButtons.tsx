import type { ReactElement } from "react";
import { useStore } from "../state/store.ts";
import { canTake, take, useSteps, type Way } from "../state/undo.ts";
import { Icon } from "../ui/Icon.tsx";

function StepButton({ way, label }: { way: Way; label: string }): ReactElement {
  const step = useSteps((steps) => steps[way].at(-1));
  const able = useStore((state) => canTake(step, state));
  return (
    <button
      type="button"
      className="button square quiet"
      aria-label={label}
      title={step ? `${label} the ${step.noun}` : label}
      disabled={!able}
      onClick={() => take(way)}
    >
      <Icon name={way} />
    </button>
  );
}

export function UndoButtons(): ReactElement {
  return (
    <span className="undo-buttons">
      <StepButton way="undo" label="Undo" />
      <StepButton way="redo" label="Redo" />
    </span>
  );
}
