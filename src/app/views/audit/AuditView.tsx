import type { ReactElement } from "react";
import { generatedCharts, generatedColumnCharts, generatedTable } from "../../../report/generated-charts.ts";
import { classAuditOf } from "../../../report/record.ts";
import { Charts } from "../../charts/Charts.tsx";
import { TableFigure } from "../../charts/TableFigure.tsx";
import { shownRun } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { Empty } from "../../ui/Empty.tsx";
import { ClassScores } from "./ClassScores.tsx";
import { ScatterFigure } from "./ScatterFigure.tsx";
import { ScoredAudit } from "./ScoredAudit.tsx";
import { VerdictCard } from "./VerdictCard.tsx";

export default function AuditView(): ReactElement {
  const run = useStore((state) => state.shownRun);
  const assessment = useStore((state) => shownRun(state)?.assessment);
  const data = useStore((state) => state.file?.data);
  const feature = useStore((state) => state.feature);
  if (run === null || !assessment || !data) {
    return (
      <Empty title="The audit follows the run">
        When a model has finished, its answers are checked here against values that were kept from it.
      </Empty>
    );
  }
  const classes = classAuditOf(assessment);
  return (
    <div className="figures packed" key={run}>
      {classes !== undefined && <ClassScores run={run} audit={classes} />}
      <VerdictCard run={run} assessment={assessment} />
      {(assessment.task === "impute" || assessment.task === "forecast") && (
        <ScoredAudit run={run} data={data} {...assessment} />
      )}
      {assessment.task === "generate" && (
        <>
          <TableFigure {...generatedTable(assessment.audit)} />
          <Charts
            charts={[...generatedColumnCharts(assessment.audit, feature), ...generatedCharts(assessment.audit)]}
          />
          <ScatterFigure run={run} features={data.features} drawn="Synthetic" />
        </>
      )}
    </div>
  );
}
