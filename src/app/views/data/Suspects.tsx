/** Values that look wrong, and the scales on which columns are modelled. */
import type { ReactElement } from "react";
import type { ReadOptions } from "../../../table/options.ts";
import { changeReading } from "../../state/files.ts";
import { SwitchField } from "../../ui/fields.tsx";
import { FindingList } from "./FindingList.tsx";
import type { FindingsProps } from "./Rules.tsx";

interface SuspectsProps extends FindingsProps {
  options: ReadOptions;
  /** Brings a cell of the file into sight. */
  onShow(place: { row: number; column: number }): void;
}

export function Suspects({ findings, choices, disabled, options, onShow }: SuspectsProps): ReactElement {
  const { suspects, scales, firstPlaces } = findings;
  const refilled = Boolean(options.refillSuspects);
  const columns = suspects.filter(({ on }) => on).map((each) => each.columns[0]);
  return (
    <section className="card span-4 findings" aria-label="Suspect values and scales">
      <div className="figure-head">
        <h3>Suspect values</h3>
      </div>
      <p className="muted small">
        {suspects.length > 0
          ? "They stay in the file, but no model learns from them. Switch off those that are real."
          : refilled
            ? "They are read as gaps, and will be replaced."
            : "No value looks wild, and no sensor stuck."}
      </p>
      <fieldset disabled={disabled}>
        <FindingList
          findings={suspects}
          choices={choices}
          action={(finding) => (
            <button
              type="button"
              className="link"
              aria-label={`Show the first in ${finding.columns[0]}`}
              onClick={() => onShow(firstPlaces[suspects.indexOf(finding)])}
            >
              Show
            </button>
          )}
        />
        {(columns.length > 0 || refilled) && (
          <SwitchField
            label="Replace them with fills"
            hint="They become gaps, and the export has a model's value in their place."
            value={refilled}
            onChange={(on) => changeReading({ refillSuspects: on ? columns : undefined })}
          />
        )}
      </fieldset>
      {scales.length > 0 && (
        <>
          <div className="figure-head">
            <h3>Scales</h3>
          </div>
          {scales.some(({ kind }) => kind === "log") && (
            <p className="muted small">Auto tests the log scale for itself.</p>
          )}
          <fieldset disabled={disabled}>
            <FindingList findings={scales} choices={choices} />
          </fieldset>
        </>
      )}
    </section>
  );
}
