import type { ReactElement } from "react";
import type { ClassAudit } from "../../../audit/classes.ts";
import { classCharts, classTable, UNSCORED_CLASSES } from "../../../report/class-charts.ts";
import { Chart } from "../../charts/Chart.tsx";
import { TableFigure } from "../../charts/TableFigure.tsx";
import { downloadClasses } from "../../state/classes.ts";
import { showProblem } from "../../state/store.ts";

const HEADINGS = {
  model: ["good", "Classes: better than the baseline"],
  tie: ["unproven", "Classes: no clear gain on the baseline"],
  baseline: ["doubtful", "Classes: the baseline did better"],
  none: ["unproven", "Classes: not checked against any label"],
};

export function ClassScores({ run, audit }: { run: number; audit: ClassAudit | null }): ReactElement {
  const [tone, heading] = HEADINGS[audit?.winner ?? "none"];
  return (
    <>
      <section className="card span-12 judgement" aria-label="Classes">
        <div className="figure-head">
          <h2 className={`graded ${tone}`}>{heading}</h2>
          <button type="button" className="button" onClick={() => downloadClasses(run).catch(showProblem)}>
            Download the probabilities
          </button>
        </div>
        <p>{audit?.sentence ?? UNSCORED_CLASSES}</p>
      </section>
      {audit && <TableFigure {...classTable(audit)} />}
      {audit && classCharts(audit).map((chart) => <Chart key={chart.title} span={6} {...chart} />)}
    </>
  );
}
