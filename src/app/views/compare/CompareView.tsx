import { type ReactElement, type ReactNode, useState } from "react";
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
import { SelectField } from "../../ui/fields.tsx";
import { ReverseSeries } from "../diffusion/SeriesPictures.tsx";
import { ReverseTable } from "../diffusion/TablePictures.tsx";
import { Transport } from "../Transport.tsx";
import { Contenders } from "./Contenders.tsx";
import { Sweep } from "./Sweep.tsx";
import { sharedTimeAxis, sharedValueAxis } from "./shared-axes.ts";

interface Shown {
  run: Run;
  picture: Picture;
}

function RunPicture({ run, picture, all }: Shown & { all: Picture[] }): ReactElement | null {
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

/** Runs of one seed start from the same noise if their networks diffuse the same cells. */
function startAlike([a, b]: Shown[]): boolean {
  const [own, other] = [a, b].map(({ picture }) => picture.trace?.reverse[0].state);
  return (
    !!a.picture.trace?.betas &&
    !!own &&
    own.length === other?.length &&
    own.every((value, at) => Math.abs(value - other[at]) < 1e-4)
  );
}

/** Chooses the two runs that stand first, by default the latest two. */
function PairChoice({
  runs,
  pair,
  onChange,
}: {
  runs: Run[];
  pair: Shown[];
  onChange(ids: number[]): void;
}): ReactElement {
  const ids = pair.map(({ run }) => run.id);
  const options = runs.map(({ id, title }) => ({ value: id, label: title }));
  const place = (side: number, id: number): void =>
    onChange(ids.includes(id) && ids[side] !== id ? ids.toReversed() : ids.with(side, id));
  return (
    <section className="span-12 pair" aria-label="Side by side">
      <h3>Side by side</h3>
      <SelectField label="Left" value={ids[0]} options={options} onChange={(id) => place(0, id)} />
      <SelectField label="Right" value={ids[1]} options={options} onChange={(id) => place(1, id)} />
      <span className="muted small">
        {startAlike(pair)
          ? "One window, one starting noise and one scrubber."
          : "One window, one seed and one scrubber. These two start from different states."}
      </span>
    </section>
  );
}

/** Two runs side by side, the `children`, the leaderboard, and then the other runs in its order. */
function Comparison({ runs, children }: { runs: Run[]; children: ReactNode }): ReactElement {
  const row = useStore((state) => state.row);
  const ids = runs.map((run) => run.id);
  const { value: ranked } = useAnswer(ids.join(), async () => ({
    ids,
    board: ids.length > 0 ? await lab.rank(ids) : null,
  }));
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
  const [chosen, setChosen] = useState<{ among: string; ids: number[] }>();
  const paired = chosen?.among === ids.join() ? chosen.ids : ids.slice(-2);
  const pair = paired.flatMap((id) => shown.filter(({ run }) => run.id === id));
  const inLesson = useStore(isInLesson);
  const pairs = pair.length === 2 && !inLesson;
  const picturesOf = (some: Shown[]): ReactElement[] =>
    some.map(({ run, picture }) => <RunPicture key={run.id} run={run} picture={picture} all={all} />);
  return (
    <>
      {pairs && <PairChoice runs={runs} pair={pair} onChange={(next) => setChosen({ among: ids.join(), ids: next })} />}
      {pairs && picturesOf(pair)}
      {children}
      {runs.length > 0 && <Ranking runs={runs} board={ranked?.board} />}
      {picturesOf(pairs ? shown.filter((each) => !pair.includes(each)) : shown)}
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
        <Comparison runs={runs}>
          {!inLesson && <Contenders />}
          {!inLesson && <Sweep />}
        </Comparison>
      </div>
      {picture && <Transport picture={picture} always />}
    </>
  );
}
