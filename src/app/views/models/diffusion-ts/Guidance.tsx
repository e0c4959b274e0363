import type { ReactElement } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { DiffusionTsProbe } from "../../../../models/series/diffusion-ts/probe.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel, rowAxis } from "../../../charts/data-axes.ts";
import type { FigureProps } from "../../../charts/Figure.tsx";
import { frameColumn, truthColumn } from "../../diffusion/frames.ts";
import { unlessEmpty } from "../../diffusion/marks.ts";
import { nearestTo } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";

/** The longest push, as a share of the chart's height. */
const LONGEST_PUSH = 0.15;

interface Props extends Omit<ModelViewProps, "run">, Pick<FigureProps, "span"> {
  probe: DiffusionTsProbe;
  height: number;
}

/** One draw steered towards the known values, beside the same noise with those values only pasted in. */
export function Guidance({ picture, probe, step, feature, ...size }: Props): ReactElement {
  const { data, columns } = picture;
  const { axis, x } = rowAxis(data);
  const column = (grid: Float32Array): Float64Array => frameColumn(picture, grid, feature);
  const compared = nearestTo(probe.comparison, step);
  const [pinned, truth, guided, push] = [
    column(probe.pinned),
    truthColumn(picture, feature),
    column(compared.guided),
    column(compared.push).map((value) => value - (columns[feature]?.centre ?? 0)),
  ];
  const domain = extentOf(
    [pinned, truth, ...probe.comparison.flatMap((level) => [column(level.guided), column(level.replaced)])],
    0.1,
  );
  const pushScale = (LONGEST_PUSH * (domain[1] - domain[0])) / (Math.max(...push.map(Math.abs)) || 1);
  const steering: Mark[] = [
    { type: "line", x, y: column(compared.replaced), ink: "baseline", dashed: true, label: "Pasted" },
    { type: "line", x, y: guided, ink: "imputed", label: "Guided" },
    {
      type: "segments",
      x,
      y: guided,
      toX: x,
      toY: guided.map((value, row) => value + pushScale * push[row]),
      ink: "noise",
      width: 1.2,
      label: "Push",
      silent: true,
    },
  ];
  steering.push(...unlessEmpty({ type: "dots", x, y: pinned, ink: "observed", radius: 2.4, label: "Known" }));
  steering.push(...unlessEmpty({ type: "dots", x, y: truth, ink: "truth", radius: 2.4, label: "Hidden truth" }));

  return (
    <Chart
      {...size}
      title="Guided, or only pasted in"
      hint={
        data.values.every(Number.isNaN)
          ? "The same weights continue the start of another draw."
          : "From the same noise; only guidance moves the gaps."
      }
      x={axis}
      y={{ label: featureLabel(data.features[feature]), domain }}
      marks={steering}
    />
  );
}
