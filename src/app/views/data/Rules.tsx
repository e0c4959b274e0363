/** The rules found in the file and the user's own, each with its evidence. */
import { type FormEvent, type ReactElement, useState } from "react";
import type { FileFindings } from "../../../engine/lab/findings.ts";
import { messageOf } from "../../../errors.ts";
import type { Choices } from "../../../prepare/choices.ts";
import { lab } from "../../state/lab.ts";
import { changeExperiment } from "../../state/store.ts";
import { FindingList } from "./FindingList.tsx";

export interface FindingsProps {
  findings: FileFindings;
  choices: Choices;
  disabled: boolean;
}

function OwnRule({ choices, example }: { choices: Choices; example: string }): ReactElement {
  const [draft, setDraft] = useState("");
  const [refusal, setRefusal] = useState<string | null>(null);
  const add = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    const text = draft.trim();
    if (!text) return;
    try {
      await lab.checkRule(text);
      changeExperiment({ rules: { ...choices, own: [...new Set([...choices.own, text])] } });
      setDraft("");
    } catch (error) {
      setRefusal(messageOf(error));
    }
  };
  return (
    <form className="own-rule" onSubmit={add}>
      <input
        className="input"
        aria-label="A rule of your own"
        aria-invalid={refusal !== null}
        placeholder={`A rule of your own, such as ${example}`}
        value={draft}
        onChange={({ target }) => {
          setDraft(target.value);
          setRefusal(null);
        }}
      />
      <button type="submit" className="button" disabled={!draft.trim()}>
        Add rule
      </button>
      {refusal && (
        <p className="callout warning small" role="alert">
          {refusal}
        </p>
      )}
    </form>
  );
}

export function Rules({ findings, choices, disabled }: FindingsProps): ReactElement {
  const found = findings.rules.filter(({ own }) => own === undefined);
  const remove = (text: string): void =>
    changeExperiment({ rules: { ...choices, own: choices.own.filter((other) => other !== text) } });
  return (
    <section className="card span-8 findings" aria-label="Rules">
      <div className="figure-head">
        <h3>Rules</h3>
      </div>
      <p className="muted small">
        {found.length > 0
          ? "Found in the file's own values. Every value that a model gives obeys those that are on."
          : "No rule stands out in the file's own values."}
      </p>
      <fieldset disabled={disabled}>
        <FindingList findings={found} choices={choices} />
        <ul>
          {choices.own.map((text) => {
            const read = findings.rules.filter(({ own }) => own === text);
            const refusal = findings.refusals[choices.own.indexOf(text)];
            return (
              <li key={text} className="field">
                <span className={refusal || read.some(({ held, of }) => held < of) ? "doubted" : undefined}>
                  {refusal ?? (read.map((rule) => rule.text).join("; ") || text)}
                </span>
                <button type="button" className="link" aria-label={`Remove ${text}`} onClick={() => remove(text)}>
                  Remove
                </button>
              </li>
            );
          })}
        </ul>
        <OwnRule choices={choices} example={findings.example} />
      </fieldset>
    </section>
  );
}
