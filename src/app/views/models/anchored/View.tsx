import type { ReactElement } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { AnchoredProbe } from "../../../../models/lacuna/anchored/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel } from "../../../charts/data-axes.ts";
import { frameIndexAt } from "../../../state/playback.ts";
import { drawsIn, frameColumn } from "../../diffusion/frames.ts";
import { ReverseSeries } from "../../diffusion/SeriesPictures.tsx";
import { StepChart } from "../../diffusion/StepChart.tsx";
import { ReverseTable } from "../../diffusion/TablePictures.tsx";
import type { ModelViewProps } from "../view.ts";

export default function AnchoredView({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const { trace, data } = picture;
  if (!trace) return null;
  const { corrections } = trace.probe as AnchoredProbe;
  const Draws = data.kind === "series" ? ReverseSeries : ReverseTable;
  const known = columnOf(data, feature);
  const inGaps = (frame: Float32Array): number[] =>
    drawsIn(picture, frame).flatMap((draw) => [
      ...frameColumn(picture, frame, feature, draw).filter((_, row) => Number.isNaN(known[row])),
    ]);
  const [start, now, end] = [0, frameIndexAt(trace.reverse, step), trace.reverse.length - 1].map((index) =>
    inGaps(trace.reverse[index].state),
  );
  const domain = extentOf([start, end], 0.05);
  const label = featureLabel(data.features[feature]);
  return (
    <>
      <Draws
        picture={picture}
        step={trace.reverse[0].step}
        title="The anchor: the Gaussian's draws"
        hint="Solved exactly, with no training. The network starts from these."
      />
      <Draws
        picture={picture}
        step={step}
        title="Corrected to this step"
        hint="At step 0 these are the model's draws."
      />
      <Chart
        title="Where the network moves each draw"
        hint="On the diagonal a draw stays Gaussian. A bend is learned skew, a floor, or heavy tails."
        x={{ label: `${label}, Gaussian`, domain }}
        y={{ label: `${label}, corrected`, domain }}
        marks={[
          { type: "line", x: domain, y: domain, ink: "guide", dashed: true, label: "Unchanged", silent: true },
          { type: "dots", x: start, y: now, ink: "imputed", opacity: 0.6, label: "Draws" },
        ]}
      />
      <StepChart
        title="The size of the correction"
        hint="The network's output at the gaps. On Gaussian data it would be 0 throughout."
        step={step}
        y={{ label: "Root mean square", domain: [0, 1.1 * Math.max(...corrections.filter(Number.isFinite), 0.01)] }}
        marks={[{ type: "line", x: range(corrections.length), y: corrections, ink: "imputed", label: "Correction" }]}
      />
    </>
  );
}
