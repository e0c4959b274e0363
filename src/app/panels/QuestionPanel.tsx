import type { ReactElement } from "react";
import { useLocked } from "../state/selectors.ts";
import { changeExperiment, useStore } from "../state/store.ts";
import { NumberField } from "../ui/fields.tsx";
import { HidePanel } from "./HidePanel.tsx";
import { Step } from "./Step.tsx";

/** The second step depends on the task: what to hide, how far to look, or how much to make. */
export function QuestionPanel(): ReactElement {
  const { task, horizon, rows } = useStore((state) => state.experiment);
  const step = useStore((state) => state.file?.summary.time?.step);
  const locked = useLocked();
  if (task === "impute") return <HidePanel />;
  if (task === "generate") {
    return (
      <Step number={2} title="Amount">
        <NumberField
          label="Rows to generate"
          value={rows}
          min={1}
          max={100_000}
          whole
          disabled={locked}
          onChange={(value) => changeExperiment({ rows: value })}
        />
      </Step>
    );
  }
  const unit = step && /^\D/.test(step) ? `${step}s` : "rows";
  return (
    <Step number={2} title="Horizon">
      <NumberField
        label={`Ahead, in ${unit}`}
        value={horizon}
        min={1}
        max={2000}
        whole
        disabled={locked}
        onChange={(value) => changeExperiment({ horizon: value })}
      />
      <p className="muted small">
        The last fifth of the file is kept out of training and forecast from rolling origins, for the score. Drag along
        the strip to move the origin.
      </p>
    </Step>
  );
}
