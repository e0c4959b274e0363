import type { ReactElement } from "react";
import type { Audit } from "../../audit/audit.ts";
import { formatPercent, formatScore } from "../../chart/format.ts";
import { judgementOf, sentenceOf } from "../../report/record.ts";
import { SCORES } from "../../report/score-tables.ts";
import { shownRun } from "../state/selectors.ts";
import { type Run, useStore } from "../state/store.ts";
import { AnchorOffer } from "./AnchorOffer.tsx";

function statusOf(run: Run | undefined): string {
  if (run?.status === "failed") return "The run stopped. Your data and settings are as you left them.";
  if (!run?.assessment) return "The score, beside a simple baseline, appears here when the run ends.";
  return sentenceOf(run.assessment);
}

function Scores({ audit }: { audit: Audit }): ReactElement {
  return (
    <table aria-label="Scores">
      <thead>
        <tr>
          <td />
          {[SCORES.mae, SCORES.crps, SCORES.coverage].map(({ title, meaning }) => (
            <th key={title} title={meaning}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[audit.model, audit.baseline].map(({ title, overall }) => (
          <tr key={title} className={title === audit.model.title ? undefined : "muted"}>
            <th>{title}</th>
            <td>{formatScore(overall.mae?.value)}</td>
            <td>{formatScore(overall.crps?.value)}</td>
            <td>{formatPercent(overall.coverage?.value)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function VerdictBar(): ReactElement {
  const sentence = useStore((state) => statusOf(shownRun(state)));
  const assessment = useStore((state) => shownRun(state)?.assessment);
  const audit = assessment?.task === "impute" || assessment?.task === "forecast" ? assessment.audit : null;
  const judgement = assessment && judgementOf(assessment);
  return (
    <footer className="verdict">
      <p className={assessment ? "grow" : "grow muted"} role="status">
        {judgement && <strong className={`graded ${judgement.grade}`}>{judgement.headline}. </strong>}
        {sentence}
      </p>
      {audit?.model.overall.mae && <Scores audit={audit} />}
      <AnchorOffer />
    </footer>
  );
}
