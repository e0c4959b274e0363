import type { ReactElement } from "react";
import type { Audit } from "../../../audit/audit.ts";
import { columnsTable, overallTable, plainTable, SCORES, scoresIn } from "../../../report/score-tables.ts";
import type { Feature } from "../../../table/dataset.ts";
import { TableFigure } from "../../charts/TableFigure.tsx";

/** The errors in the file's own units, and behind a disclosure the scores that papers report. */
export function ScoreTables({ audit, features }: { audit: Audit; features: Feature[] }): ReactElement {
  const plain = plainTable(audit, features);
  const scores = scoresIn([audit.model.overall, ...audit.model.columns]);
  return (
    <>
      {plain && <TableFigure {...plain} />}
      <details className="more expert span-12">
        <summary>
          Scores for experts{scores.length > 0 && `: ${scores.map((score) => SCORES[score].title).join(", ")}`}
        </summary>
        <div className="stack">
          {scoresIn([audit.model.overall]).length > 0 && <TableFigure {...overallTable(audit)} />}
          {audit.disagreement && <p className="callout">{audit.disagreement}</p>}
          <TableFigure {...columnsTable(audit)} />
          <dl className="card meanings">
            {scores.map((score) => (
              <div key={score}>
                <dt>{SCORES[score].title}</dt>
                <dd>{SCORES[score].meaning}</dd>
              </div>
            ))}
          </dl>
        </div>
      </details>
    </>
  );
}
