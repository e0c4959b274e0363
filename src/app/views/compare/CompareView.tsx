import type { ReactElement } from "react";
import { useShallow } from "zustand/shallow";
import type { Leaderboard } from "../../../audit/leaderboard.ts";
import { formatScore } from "../../../chart/format.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import { formatSeconds } from "../../../engine/time-left.ts";
import { judgementOf, sentenceOf } from "../../../report/record.ts";
import { leaderboardTable } from "../../../report/score-tables.ts";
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
import { sharedTimeAxis, sharedValueAxis } from "./shared-axes.ts";

function RunPicture({ run, picture, all }: { run: Run; picture: Picture; all: Picture[] }): ReactElement | null {
  const feature = useStore((state) => state.feature);
  const otherFeature = useStore((state) => state.otherFeature);
  const step = useStep(picture);
  if (!run.assessment || picture.data.features[feature].kind === "category") return null;
  const hint = `${judgementOf(run.assessment).headline}. ${sentenceOf(run.assessment)} It took ${formatSeconds(run.seconds)}.`;
  const shown = { picture, step, title: run.title, hint, span: all.length === 1 ? 12 : 6 } as const;
  const values = sharedValueAxis(all, feature);
  if (picture.data.kind === "table")
    return <ReverseTable {...shown} x={values} y={sharedValueAxis(all, otherFeature)} />;
  return <ReverseSeries {...shown} x={sharedTimeAxis(picture, all)} y={values} />;
}

function Ranking({ runs, board }: { runs: Run[]; board?: Leaderboard | null }): ReactElement | null {
  const ids = runs.map((run) => run.id);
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

/** The leaderboard, then a picture of each run in its order. */
function Comparison({ runs }: { runs: Run[] }): ReactElement {
  const row = useStore((state) => state.row);
  const ids = runs.map((run) => run.id);
  const { value: ranked } = useAnswer(ids.join(), async () => ({ ids, board: await lab.rank(ids) }));
  const { value: pictures = new Map<number, Picture | null>() } = useAnswer(`${ids} ${row}`, async () => {
    const asked = ids.map(async (id) => [id, await lab.picture(id, { row, schedule: null })] as const);
    return new Map(await Promise.all(asked));
  });
  const order = ranked?.board?.standings.map(({ entrant }) => ranked.ids[entrant]) ?? [];
  const placeOf = ({ id }: Run): number => (order.includes(id) ? order.indexOf(id) : order.length);
  const shown = runs
    .toSorted((a, b) => placeOf(a) - placeOf(b))
    .flatMap((run) => {
      const picture = pictures.get(run.id);
      return picture ? [{ run, picture }] : [];
    });
  const all = shown.map(({ picture }) => picture);
  return (
    <>
      <Ranking runs={runs} board={ranked?.board} />
      {shown.map(({ run, picture }) => (
        <RunPicture key={run.id} run={run} picture={picture} all={all} />
      ))}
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
        {runs.length > 0 && <Comparison runs={runs} />}
      </div>
      {picture && <Transport picture={picture} always />}
    </>
  );
}
