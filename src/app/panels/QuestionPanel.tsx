import { type ReactElement, useMemo } from "react";
import { endingAhead } from "../../table/rows-ahead.ts";
import { listed } from "../../table/wording.ts";
import { useLocked } from "../state/selectors.ts";
import { changeExperiment, useStore } from "../state/store.ts";
import { NumberField, SwitchField } from "../ui/fields.tsx";
import { HidePanel } from "./HidePanel.tsx";
import { Step } from "./Step.tsx";

/** The second step depends on the task: what to hide, how far to look, or how much to make. */
export function QuestionPanel(): ReactElement {
  const { task, horizon, rows, known } = useStore((state) => state.experiment);
  const data = useStore((state) => state.file?.data);
  const ahead = useMemo(() => data && endingAhead(data), [data]);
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
        disabled={locked || known !== undefined}
        onChange={(value) => changeExperiment({ horizon: value })}
      />
      {(ahead || known) && (
        <>
          <SwitchField
            label="Use what is known ahead"
            value={known !== undefined}
            disabled={locked}
            onChange={(on) =>
              changeExperiment(on && ahead ? { known: ahead.known, horizon: ahead.rows } : { known: undefined })
            }
          />
          {ahead && (
            <p className="muted small">
              The last {ahead.rows} rows hold only {listed(ahead.known, 3)}. With this on, those rows are the ones
              forecast.
            </p>
          )}
        </>
      )}
      <p className="muted small">
        The last fifth of the file is kept out of training and forecast from rolling origins, for the score.
      </p>
    </Step>
  );
}
