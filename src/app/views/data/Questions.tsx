import type { ReactElement } from "react";
import type { Question } from "../../../table/read.ts";
import { changeReading } from "../../state/files.ts";
import { type State, setState, useStore } from "../../state/store.ts";

export function Questions({ questions, disabled }: { questions: Question[]; disabled: boolean }): ReactElement {
  return (
    <>
      {questions.map(({ text, choices }) => (
        <section key={text} className="card span-12 question" aria-label="Question">
          <h3>{text}</h3>
          <div className="answers">
            {choices.map(({ label, options }) => (
              <button
                key={label}
                type="button"
                className="button"
                disabled={disabled}
                onClick={() => changeReading(options)}
              >
                {label}
              </button>
            ))}
            <span className="muted small">The first applies until you choose.</span>
          </div>
        </section>
      ))}
    </>
  );
}

export function Refusal({ unread }: { unread: NonNullable<State["unread"]> }): ReactElement {
  const open = useStore((state) => state.source);
  const same = open?.bytes === unread.source.bytes;
  return (
    <section className="card span-12 question" role="alert">
      <h3>{unread.cause}</h3>
      <div className="answers">
        {open && (
          <button type="button" className="button" onClick={() => setState({ unread: null })}>
            {same ? "Undo the change" : `Back to ${open.name}`}
          </button>
        )}
        <span className="muted small">
          Change how {unread.source.name} is read below, and it opens as soon as it can.
        </span>
      </div>
    </section>
  );
}
