import type { ReactElement } from "react";
import { formatNumber } from "../../../../chart/format.ts";
import { extentOf } from "../../../../chart/layout.ts";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import type { ImIwaeProbe } from "../../../../models/tables/im-iwae/probe.ts";
import { mean, range } from "../../../../numeric/summary.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel } from "../../../charts/data-axes.ts";
import { frameColumn } from "../../diffusion/frames.ts";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import type { ModelViewProps } from "../view.ts";
import { CandidateCloud } from "./CandidateCloud.tsx";
import { Effects } from "./Effects.tsx";

const BINS = 16;

function histograms(all: [label: string, ink: Ink, values: Float64Array][]): Mark[] {
  const [low, high] = extentOf(all.map(([, , values]) => values));
  const width = (high - low) / BINS;
  const x = range(BINS).map((bin) => low + (bin + 0.5) * width);
  return all.flatMap(([name, ink, values]): Mark[] => {
    const bins = values.filter(Number.isFinite).map((value) => Math.min(Math.floor((value - low) / width), BINS - 1));
    const y = x.map((_, bin) => bins.filter((own) => own === bin).length / bins.length);
    const label = `${name}, mean ${formatNumber(mean(values))}`;
    if (bins.length === 0) return [];
    return [
      ink === "observed"
        ? { type: "bars", x, y, width: 0.9 * width, ink, opacity: 0.25, label }
        : { type: "line", x, y, width: 2, ink, label },
    ];
  });
}

export default function ImIwaeView({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const { trace, data } = picture;
  if (!trace?.probe) return null;
  const { examples, generated, effects } = trace.probe as ImIwaeProbe;
  if (!picture.columns[feature]) return <NumbersOnly />;
  const completed = trace.reverse[Math.max(trace.reverse.length - 1 - step, 0)].state;
  return (
    <>
      {examples.length > 0 && <CandidateCloud picture={picture} examples={examples} step={step} />}
      {effects && <Effects {...effects} />}
      <Chart
        title="The column, seen and unseen"
        hint="If gaps depend on values, the observed cells are a biased sample."
        span={effects ? 6 : 12}
        x={{ label: featureLabel(data.features[feature]) }}
        y={{ label: "Share of rows", percent: true }}
        marks={histograms([
          ["Observed", "observed", columnOf(data, feature)],
          ["Completed", "imputed", examples.length > 0 ? frameColumn(picture, completed, feature) : new Float64Array()],
          ["Generated", "series4", frameColumn(picture, generated, feature)],
        ])}
      />
    </>
  );
}
