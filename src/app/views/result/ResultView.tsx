import { type ReactElement, useDeferredValue, useMemo } from "react";
import { useShallow } from "zustand/shallow";
import type { RunResult } from "../../../engine/lab/result.ts";
import type { Lane } from "../../../report/lanes.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { filledOf } from "../../../table/filled.ts";
import { lab } from "../../state/lab.ts";
import { useResultView } from "../../state/result-view.ts";
import { labelOf, resultRun, shownRun } from "../../state/selectors.ts";
import { type Run, useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { Empty } from "../../ui/Empty.tsx";
import { serialOf } from "../data/serial.ts";
import { ForecastList } from "./ForecastList.tsx";
import { GapList } from "./GapList.tsx";
import { LastWord } from "./LastWord.tsx";
import { SeriesLead } from "./SeriesLead.tsx";
import { SheetFigure } from "./SheetFigure.tsx";
import { TableLead } from "./TableLead.tsx";

const NOTHING_DRAWN = { cells: new Int32Array(), count: 1, values: new Float64Array() };
const KINDS = { impute: "Filled", forecast: "Forecast", generate: "Generated" } as const;

function Result({ run, result, data }: { run: Run; result: RunResult; data: Dataset }): ReactElement {
  const kind = KINDS[run.setup.experiment.task];
  const backtests = useResultView((state) => state.backtests) ? result.backtests : null;
  const filled = backtests ?? result.filled;
  const series = useStore(({ row }) =>
    kind === "Generated"
      ? 0
      : Math.max(
          data.groups.findIndex(({ end }) => row < end),
          0,
        ),
  );
  const shown = useStore((state) => state.feature);
  const feature = useResultView(({ selected }) => selected?.feature ?? shown);
  const lane = useMemo(
    (): Lane => ({ filled, feature, group: filled.groups[series], drawn: backtests ? "Backtest" : kind }),
    [filled, feature, series, backtests, kind],
  );
  const real = useMemo(() => (kind === "Generated" ? filledOf(data, NOTHING_DRAWN) : null), [kind, data]);
  // The picture and the tables go up in tasks of their own, so that neither stalls the page.
  const tables = useDeferredValue(true, false);
  return (
    <div className={`result ${kind.toLowerCase()}`}>
      <div className="result-lead">
        {data.kind === "series" || kind === "Forecast" ? (
          <SeriesLead lane={lane} real={real} hasBacktests={result.backtests !== null} />
        ) : (
          <TableLead filled={filled} real={real ?? filled} label={kind} />
        )}
      </div>
      {kind === "Filled" && <LastWord run={run} filled={filled} />}
      <div className="result-tables">
        {tables && result.gaps && <GapList filled={filled} gaps={result.gaps} />}
        {tables && kind === "Forecast" && <ForecastList lane={lane} />}
        {tables && real && <SheetFigure run={run} filled={filled} kind="Real" />}
        {tables && <SheetFigure run={run} filled={result.filled} kind={kind} linked={!backtests} series={series} />}
      </div>
    </div>
  );
}

/** What the user came for: the whole file with its fills, its future, or the generated rows. */
export default function ResultView(): ReactElement {
  const run = useStore(resultRun);
  const data = useStore((state) => state.file?.data);
  const [id, title, status] = useStore(
    useShallow((state) => [shownRun(state)?.id, shownRun(state)?.title, shownRun(state)?.status]),
  );
  const { value, error } = useAnswer(`${run?.id} ${run?.ruledBy && serialOf(run.ruledBy)}`, async () =>
    run ? { run, data, result: await lab.result(run.id) } : null,
  );
  if (run && error) return <Empty title="The result cannot be shown">{error}</Empty>;
  if (!run && status === "failed")
    return <Empty title="The run stopped before it had a result">Your data and settings are as you left them.</Empty>;
  if (!run || !data || value?.data !== data || value.run.setup.experiment.task !== run.setup.experiment.task)
    return (
      <Empty title="The result is on its way">It appears here as soon as {title ?? "the model"} has an answer.</Empty>
    );
  return (
    <>
      {run.id !== id && (
        <p className="callout interim" role="status">
          {title} {status === "failed" ? "has stopped" : "is still running"}. This is the result before it:{" "}
          {labelOf(run)}.
        </p>
      )}
      <Result
        key={`${serialOf(data)} ${run.setup.experiment.task}`}
        run={value.run.id === run.id ? run : value.run}
        result={value.result}
        data={data}
      />
    </>
  );
}
