import type { ReactElement } from "react";
import { formatNumber, formatPercent, formatScore } from "../../../../chart/format.ts";
import type { AutoChoice } from "../../../../models/lacuna/auto/types.ts";
import type { TextCell } from "../../../../report/score-tables.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { TableFigure } from "../../../charts/TableFigure.tsx";

const BASES: Record<AutoChoice["basis"], string> = {
  crps: "CRPS on cells held out from fitting, lower being better, above the weight it earned. The audit scores other cells.",
  discriminator:
    "How often a forest tells the candidate's rows from real ones (0.5 is best), above the weight it earned.",
  none: "Nothing has been scored on held-out cells, so these weights are defaults.",
};

export function Choice({ choice: { basis, candidates, columns, factors } }: { choice: AutoChoice }): ReactElement {
  const rows = columns.map(({ name, cells, scores, weights }, column): TextCell[] => [
    name,
    ...scores.map((score, index): TextCell => [formatScore(score), formatPercent(weights[index])]),
    formatNumber(cells),
    ...(factors ? [`× ${factors[column].toFixed(2)}`] : []),
  ]);
  return (
    <>
      <Heatmap
        title="Who fills each column"
        hint="A column's answer is made of the candidates' by these weights."
        span={12}
        height={Math.min(70 + 22 * candidates.length, 420)}
        values={candidates.flatMap((_, index) => columns.map(({ weights }) => weights[index]))}
        columns={columns.length}
        y={{ names: candidates }}
        x={{ names: columns.map(({ name }) => name) }}
        label="Weight"
        domain={[0, 1]}
        format={formatPercent}
      />
      <TableFigure
        title="Why"
        hint={BASES[basis]}
        head={["Column", ...candidates, "Held-out cells", ...(factors ? ["Spread"] : [])]}
        rows={rows}
      />
    </>
  );
}
