import { type ReactElement, type ReactNode, useState } from "react";
import { type Choices, isOff } from "../../../prepare/choices.ts";
import type { Finding } from "../../../prepare/findings.ts";
import { changeExperiment } from "../../state/store.ts";

const FIRST_SHOWN = 6;

interface FindingListProps<Own extends Finding> {
  findings: Own[];
  choices: Choices;
  action?(finding: Own): ReactNode;
}

/** Sentences with a switch each. What follows a colon is the evidence. */
export function FindingList<Own extends Finding>({ findings, choices, action }: FindingListProps<Own>): ReactElement {
  const [all, setAll] = useState(false);
  const isOn = ({ kind, columns }: Finding): boolean => !isOff(choices, kind, columns);
  const change = ({ id }: Finding, on: boolean): void => {
    // A project from the command may have switched off a whole kind, which now goes by its members.
    const others = choices.off.filter((off) => !findings.some((each) => off === each.id || off === each.kind));
    const own = findings.filter((each) => (each.id === id ? !on : !isOn(each))).map((each) => each.id);
    changeExperiment({ rules: { ...choices, off: [...others.filter((off) => off !== "all"), ...own] } });
  };
  const shown = all || findings.length <= FIRST_SHOWN + 1 ? findings : findings.slice(0, FIRST_SHOWN);
  return (
    <ul>
      {shown.map((finding) => {
        const cut = finding.text.includes(": ") ? finding.text.lastIndexOf(": ") + 1 : finding.text.length;
        return (
          <li key={finding.id} className="row">
            <label className="field grow">
              <span className={isOn(finding) ? undefined : "muted"}>
                {finding.text.slice(0, cut)}
                <span className="muted">{finding.text.slice(cut)}</span>
              </span>
              <input
                type="checkbox"
                role="switch"
                aria-checked={isOn(finding)}
                checked={isOn(finding)}
                onChange={({ target }) => change(finding, target.checked)}
              />
            </label>
            {action?.(finding)}
          </li>
        );
      })}
      {shown.length < findings.length && (
        <li>
          <button type="button" className="link" onClick={() => setAll(true)}>
            Show all {findings.length}
          </button>
        </li>
      )}
    </ul>
  );
}
