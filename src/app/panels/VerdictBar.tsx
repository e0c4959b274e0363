import type { ReactElement } from "react";
import type { Audit } from "../../audit/audit.ts";
import { formatPercent, formatScore } from "../../chart/format.ts";
import { shownRun } from "../state/selectors.ts";
import { type Run, useStore } from "../state/store.ts";

function sentenceOf(run: Run | undefined): string {
  if (run?.status === "failed") return "The run stopped. Your data and settings are as you left them.";
  if (!run?.assessment) return "The score, beside a simple baseline, appears here when the run ends.";
  const { task, audit } = run.assessment;
  if (task === "unscored") return "The series is too short to hold any of it back, so this forecast has no score.";
  return task === "generate" ? audit.sentence : audit.verdict.sentence;
}

function Scores({ audit }: { audit: Audit }): ReactElement {
  return (
    <table aria-label="Scores">
      <thead>
        <tr>
          <td />
          <th title="Mean absolute error of the median draw, in standard deviations. Lower is better.">MAE</th>
          <th title="Error of the draws as a distribution, in standard deviations. Lower is better.">CRPS</th>
          <th title="Share of true values inside the 90% band. Near 90% is best.">Coverage</th>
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
  const sentence = useStore((state) => sentenceOf(shownRun(state)));
  const assessment = useStore((state) => shownRun(state)?.assessment);
  const audit = assessment?.task === "impute" || assessment?.task === "forecast" ? assessment.audit : null;
  return (
    <footer className="verdict">
      <p className={assessment ? "grow" : "grow muted"} role="status">
        {sentence}
      </p>
      {audit?.model.overall.mae && <Scores audit={audit} />}
    </footer>
  );
}
