import type { ReactElement } from "react";
import { useShallow } from "zustand/shallow";
import { formatScore } from "../../../chart/format.ts";
import { extentOf } from "../../../chart/layout.ts";
import { formatSeconds } from "../../../engine/time-left.ts";
import { sentenceOf } from "../../../report/record.ts";
import { leaderboardTable } from "../../../report/score-tables.ts";
import { columnOf } from "../../../table/dataset.ts";
import { featureLabel } from "../../charts/data-axes.ts";
import { TableFigure } from "../../charts/TableFigure.tsx";
import { lab } from "../../state/lab.ts";
import { useStep } from "../../state/playback.ts";
import { downloadReport } from "../../state/report.ts";
import { comparableRuns, isInLesson } from "../../state/selectors.ts";
import { type Run, showProblem, useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { ReverseSeries } from "../diffusion/SeriesPictures.tsx";
import { ReverseTable } from "../diffusion/TablePictures.tsx";
import { Transport } from "../Transport.tsx";
import { Contenders } from "./Contenders.tsx";

const NEAR_ROWS = 100;

function RunPicture({ run, alone }: { run: Run; alone: boolean }): ReactElement | null {
  const row = useStore((state) => state.row);
  const feature = useStore((state) => state.feature);
  const { value: picture = null } = useAnswer(`${run.id} ${row}`, () => lab.picture(run.id, { row, schedule: null }));
  const step = useStep(picture);
  const file = useStore((state) => state.file?.data);
  if (!picture || !run.assessment || picture.data.features[feature].kind === "category") return null;
  const hint = `${sentenceOf(run.assessment)} It took ${formatSeconds(run.seconds)}.`;
  const shown = { picture, step, title: run.title, hint, span: alone ? 12 : 6 } as const;
  if (picture.data.kind === "table") return <ReverseTable {...shown} />;
  // The file's own range near the window is the one scale that all runs share.
  const domain =
    file && extentOf([columnOf(file, feature).subarray(Math.max(row - NEAR_ROWS, 0), row + NEAR_ROWS)], 0.2);
  return <ReverseSeries {...shown} y={{ label: featureLabel(picture.data.features[feature]), domain }} />;
}

function Ranking({ runs }: { runs: Run[] }): ReactElement | null {
  const ids = runs.map((run) => run.id);
  const { value: board } = useAnswer(ids.join(), () => lab.rank(ids));
  const actions = (
    <button type="button" className="button" onClick={() => downloadReport(ids).catch(showProblem)}>
      Download the report
    </button>
  );
  const generated = runs.flatMap(({ title, assessment }) =>
    assessment?.task === "generate" ? [{ title, ...assessment.audit }] : [],
  );
  if (generated.length > 0) {
    const rows = generated.map((own) => [
      own.title,
      ...[
        own.discriminative?.score,
        own.predictive?.synthetic,
        own.correlations.meanDifference,
        own.nearest?.medians.synthetic,
      ].map(formatScore),
    ]);
    const head = ["Model", "Discriminative", "Predictive", "Correlation difference", "Nearest real row"];
    return (
      <TableFigure
        title="Scores"
        hint="Lower is better, but a distance near 0 to real rows means copying."
        head={head}
        rows={rows}
        actions={actions}
      />
    );
  }
  if (!board) return null;
  return (
    <>
      <TableFigure {...leaderboardTable(board)} actions={actions} />
      {board.disagreement && <p className="callout span-12">{board.disagreement}</p>}
    </>
  );
}

export default function CompareView(): ReactElement {
  const runs = useStore(useShallow((state) => comparableRuns(state).filter((run) => run.status === "done")));
  const picture = useStore((state) => state.picture);
  const inLesson = useStore(isInLesson);
  return (
    <>
      <div className="figures">
        {!inLesson && <Contenders />}
        {runs.length > 0 && <Ranking runs={runs} />}
        {runs.map((run) => (
          <RunPicture key={run.id} run={run} alone={runs.length === 1} />
        ))}
      </div>
      {picture && <Transport picture={picture} always />}
    </>
  );
}
