import { type ReactElement, useState } from "react";
import type { Audit } from "../../../audit/audit.ts";
import { extentOf } from "../../../chart/layout.ts";
import {
  calibrationChart,
  densityChart,
  dynamicsCharts,
  errorChart,
  truthChart,
} from "../../../report/audit-charts.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { Chart } from "../../charts/Chart.tsx";
import { Charts } from "../../charts/Charts.tsx";
import { useStore } from "../../state/store.ts";
import { FileStrip } from "../diffusion/FileStrip.tsx";
import { ReverseSeries } from "../diffusion/SeriesPictures.tsx";
import { CellFunnel } from "./CellFunnel.tsx";
import { CellList } from "./CellList.tsx";
import { KeptEmpty } from "./KeptEmpty.tsx";
import { Pooling } from "./Pooling.tsx";
import { ScatterFigure } from "./ScatterFigure.tsx";
import { ScoreTables } from "./ScoreTables.tsx";

interface Props {
  run: number;
  data: Dataset;
  task: "impute" | "forecast";
  audit: Audit;
  rowLabels: Record<number, string>;
}

function nearestCell({ points }: Audit, feature: number, x: number, y: number): number {
  const own = points.filter((point) => point.feature === feature);
  const [across, up] = [own.map(({ truth }) => truth ?? 0), own.map(({ value }) => value)];
  const [width, height] = [across, up].map((values) => extentOf([values])).map(([low, high]) => high - low);
  const distances = own.map((_, index) => Math.hypot((across[index] - x) / width, (up[index] - y) / height));
  return own[distances.indexOf(Math.min(...distances))].cell;
}

/** The audit of an imputation or a backtest. What needs a truth is left out when there is none. */
export function ScoredAudit({ run, data, task, audit, rowLabels }: Props): ReactElement {
  const feature = useStore((state) => state.feature);
  const picture = useStore((state) => (state.picture?.run === run ? state.picture : null));
  const [cell, setCell] = useState((audit.worst[0] ?? audit.leastCertain[0])?.cell);
  const { features } = data;
  const truth = truthChart(audit, feature);
  const numbers = features[feature].kind !== "category";
  const scored = picture?.source === (task === "forecast" ? "backtest" : "main");
  const categories = features.flatMap(({ kind }, index) => (kind === "category" ? [densityChart(audit, index)] : []));
  return (
    <>
      <ScoreTables audit={audit} features={features} />
      {audit.keptEmpty && <KeptEmpty run={run} proposed={audit.keptEmpty} features={features} />}
      {picture?.data.kind === "series" && numbers && (
        <ReverseSeries
          picture={picture}
          step={0}
          span={12}
          title="Median and bands"
          hint={<FileStrip data={data} picture={picture} />}
          onCell={scored ? setCell : () => {}}
        />
      )}
      {cell !== undefined && (
        <CellList audit={audit} rowLabels={rowLabels} features={features} chosen={cell} onChoose={setCell} />
      )}
      {cell !== undefined && <CellFunnel run={run} cell={cell} features={features} />}
      {truth && <Chart span={4} {...truth} onPick={(x, y) => setCell(nearestCell(audit, feature, x, y))} />}
      <Charts charts={[calibrationChart(audit), errorChart(audit), numbers ? densityChart(audit, feature) : null]} />
      {numbers && <ScatterFigure run={run} features={features} drawn="One draw" />}
      <Charts charts={[...dynamicsCharts(audit, feature), ...categories.slice(0, 6)]} />
      {task === "impute" && <Pooling run={run} data={data} />}
    </>
  );
}
