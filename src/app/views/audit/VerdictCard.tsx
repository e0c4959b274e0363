import type { ReactElement } from "react";
import { type Assessment, sentenceOf, warningsOf } from "../../../report/record.ts";
import { downloadReport } from "../../state/report.ts";
import { showProblem } from "../../state/store.ts";

function headingOf(assessment: Assessment): [tone: string, words: string] {
  const winner =
    assessment.task === "impute" || assessment.task === "forecast" ? assessment.audit.verdict.winner : undefined;
  if (winner === "baseline") return ["bad", "The baseline did better"];
  if (winner === null || assessment.task === "unscored") return ["unknown", "Not checked against any truth"];
  if (warningsOf(assessment).length > 0) return ["bad", "Use with care"];
  if (winner === "tie") return ["unknown", "No clear gain on the baseline"];
  return ["good", winner ? "It passed every check" : "No check found a fault"];
}

export function VerdictCard({ run, assessment }: { run: number; assessment: Assessment }): ReactElement {
  const [tone, heading] = headingOf(assessment);
  const disagreement =
    assessment.task === "impute" || assessment.task === "forecast" ? assessment.audit.disagreement : null;
  return (
    <section className="card span-12 judgement" aria-label="Verdict">
      <div className="figure-head">
        <h2 className={tone}>{heading}</h2>
        <button type="button" className="button" onClick={() => downloadReport([run]).catch(showProblem)}>
          Download the report
        </button>
      </div>
      <p>{sentenceOf(assessment)}</p>
      {warningsOf(assessment).map(({ text }) => (
        <p key={text} className="callout warning">
          {text}
        </p>
      ))}
      {disagreement && <p className="callout">{disagreement}</p>}
    </section>
  );
}
