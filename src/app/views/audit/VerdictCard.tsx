import type { ReactElement } from "react";
import { type Assessment, judgementOf, sentenceOf } from "../../../report/record.ts";
import { checkLines, columnLines, type Line, tallyOf } from "../../../report/verdict-words.ts";
import { downloadReport } from "../../state/report.ts";
import { showProblem } from "../../state/store.ts";

function Lines({ title, lines, hint }: { title: string; lines: Line[]; hint: string }): ReactElement | null {
  if (lines.length === 0) return null;
  return (
    <section className="card span-6" aria-label={title}>
      <div className="figure-head">
        <h3>{title}</h3>
        <span className="muted small">{tallyOf(lines)}</span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard. */}
      <ul className="verdict-lines" tabIndex={0}>
        {lines.map(({ grade, status, title, text }) => (
          <li key={title}>
            <span className={`status ${grade}`}>{status}</span>
            <span>
              {title} <span className="muted">{text}</span>
            </span>
          </li>
        ))}
      </ul>
      <p className="muted small">{hint}</p>
    </section>
  );
}

export function VerdictCard({ run, assessment }: { run: number; assessment: Assessment }): ReactElement {
  const { grade, headline, checks, columns } = judgementOf(assessment);
  return (
    <>
      <section className="card span-12 judgement" aria-label="Verdict">
        <div className="figure-head">
          <h2 className={`graded ${grade}`}>{headline}</h2>
          <button type="button" className="button" onClick={() => downloadReport([run]).catch(showProblem)}>
            Download the report
          </button>
        </div>
        <p>{sentenceOf(assessment)}</p>
      </section>
      <Lines
        title="Checks"
        lines={checkLines(checks)}
        hint="No check can see values that are missing because of what they are."
      />
      <Lines
        title="Each column"
        lines={columnLines(columns)}
        hint="The typical error in the column's units, beside the simple rule that does best in it."
      />
    </>
  );
}
