import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import type { FrameColumn } from "../../../../engine/run/frames.ts";
import type { GridProbe } from "../../../../models/series/process-diffusion/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel, rowAxis } from "../../../charts/data-axes.ts";
import { Segmented } from "../../../ui/fields.tsx";
import { truthColumn } from "../../diffusion/frames.ts";
import { unlessEmpty } from "../../diffusion/marks.ts";

interface CurvesProps {
  picture: Picture;
  grids: GridProbe[];
  feature: number;
  place: FrameColumn;
}

export function Curves({ picture, grids, feature, place: { index, centre, scale } }: CurvesProps): ReactElement {
  const { data, width, trace } = picture;
  const [density, setDensity] = useState("2");
  const grid = grids.find((own) => String(own.density) === density) ?? grids[0];
  const { axis, x } = rowAxis(data);
  const positions = grid.places.map((at) => x[Math.floor(at)] + (at % 1) * (x[Math.ceil(at)] - x[Math.floor(at)]));
  const curvesOf = ({ places, values }: GridProbe): number[][] =>
    range(values.length / (places.length * width)).map((draw) =>
      places.map((_, at) => centre + scale * values[(draw * places.length + at) * width + index]),
    );
  const [known, truth] = [columnOf(data, feature), truthColumn(picture, feature)];
  const marks = curvesOf(grid).map(
    (y): Mark => ({
      type: "line",
      x: positions,
      y,
      ink: "imputed",
      width: 1.1,
      opacity: 0.6,
      label: "Draws",
      silent: true,
    }),
  );
  marks.push(...unlessEmpty({ type: "dots", x, y: known, ink: "observed", radius: 2.6, label: "Known" }));
  marks.push(...unlessEmpty({ type: "dots", x, y: truth, ink: "truth", radius: 2.6, label: "Hidden truth" }));
  const options = grids.map((own) => ({ value: String(own.density), label: `${own.density}×` }));
  return (
    <Chart
      title={trace?.firstNoisedRow ? "Forecasts on any grid" : "Curves on any grid"}
      hint="Finished draws. The same weights also draw between the file's time stamps, where they were never trained."
      span={8}
      height={160}
      actions={
        grids.length > 1 && (
          <Segmented label="Points per row" value={String(grid.density)} options={options} onChange={setDensity} />
        )
      }
      x={axis}
      y={{ label: featureLabel(data.features[feature]), domain: extentOf([truth, ...grids.flatMap(curvesOf)], 0.06) }}
      marks={marks}
    />
  );
}
