import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import type { Ls4Probe } from "../../../../models/series/ls4/probe.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SliderField } from "../../../ui/fields.tsx";
import { drawsIn, frameColumn } from "../../diffusion/frames.ts";
import { unlessEmpty } from "../../diffusion/marks.ts";
import type { WindowColumn } from "../common/window-column.ts";

export function Cut({
  picture,
  probe,
  column,
  feature,
}: {
  picture: Picture;
  probe: Ls4Probe;
  column: WindowColumn;
  feature: number;
}): ReactElement {
  const { cuts } = probe;
  const { x } = column;
  const [chosen, choose] = useState(2);
  const at = Math.min(chosen, cuts.length - 1);
  const curvesOf = ({ drawn }: Ls4Probe["cuts"][number]): Float64Array[] =>
    drawsIn(picture, drawn).map((draw) => frameColumn(picture, drawn, feature, draw));
  const positions = cuts.map(({ row }) => x[Math.max(row - 1, 0)]);
  const distances = (position: number): number[] => positions.map((own) => Math.abs(own - position));
  return (
    <Chart
      title="Where the prior takes over"
      hint="Left of the cut the data are encoded and decoded; right of it the prior runs free. Drag the cut."
      height={150}
      actions={
        <SliderField
          label="Cut"
          min={0}
          max={cuts.length - 1}
          step={1}
          value={at}
          text={`row ${cuts[at].row}`}
          onChange={choose}
        />
      }
      onPick={(position) => choose(distances(position).indexOf(Math.min(...distances(position))))}
      x={column.axes.x}
      y={{ ...column.axes.y, domain: extentOf([column.known, column.truth, ...cuts.flatMap(curvesOf)], 0.04) }}
      marks={[
        ...curvesOf(cuts[at]).map(
          (y): Mark => ({
            type: "line",
            x,
            y,
            ink: "imputed",
            width: 1,
            opacity: 0.45,
            label: "Decoded draws",
            silent: true,
          }),
        ),
        ...unlessEmpty(column.observedMark),
        ...column.truthMarks,
        { type: "rule", x: positions[at], ink: "observed", dashed: true },
      ]}
    />
  );
}
