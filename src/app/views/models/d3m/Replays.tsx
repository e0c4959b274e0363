import { type ReactElement, useState } from "react";
import { formatNumber } from "../../../../chart/format.ts";
import { extentOf } from "../../../../chart/layout.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import type { D3mProbe } from "../../../../models/series/d3m/probe.ts";
import { mean } from "../../../../numeric/summary.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel } from "../../../charts/data-axes.ts";
import { Segmented } from "../../../ui/fields.tsx";
import { acrossGaps, frameColumn, truthColumn } from "../../diffusion/frames.ts";
import { rowNumbers, rowsAxis } from "../common/grids.ts";

/** The same weights, sampled in more or fewer steps. */
export function Replays({
  picture,
  probe,
  feature,
}: {
  picture: Picture;
  probe: D3mProbe;
  feature: number;
}): ReactElement {
  const [steps, setSteps] = useState("10");
  const [known, truth] = [columnOf(picture.data, feature), truthColumn(picture, feature)];
  const drawn = (grid: Float32Array): Float64Array =>
    frameColumn(picture, grid, feature).map((value, row) =>
      Number.isNaN(known[row]) && row >= probe.firstRow ? value : Number.NaN,
    );
  const replays = probe.replays.map((replay) => ({
    value: `${replay.steps}`,
    label: `${replay.steps}`,
    bands: [replay.low, replay.median, replay.high].map(drawn),
  }));
  const {
    value,
    bands: [low, median, high],
  } = replays.find((replay) => replay.value === steps) ?? replays[0];
  const figures = Object.entries({
    "Its mean width": high.map((top, row) => top - low[row]),
    "The median's error": median.map((middle, row) => Math.abs(middle - truth[row])),
  }).flatMap(([name, sizes]) =>
    sizes.some(Number.isFinite) ? [`${name} is ${formatNumber(mean(sizes.filter(Number.isFinite)))}.`] : [],
  );
  // A forecast's replay covers its first rows only.
  const last = probe.firstRow > 0 ? Math.max(median.findLastIndex(Number.isFinite) + 1, probe.firstRow) : probe.rows;
  const x = rowNumbers(last);
  const [tiedLow, tiedMedian, tiedHigh] = [low, median, high].map((band) => acrossGaps(known, band).subarray(0, last));
  return (
    <Chart
      title="Sampled in more or fewer steps"
      hint={
        figures.length > 0
          ? `Few steps narrow the band. ${figures.join(" ")}`
          : "This column has no gap in this window; choose another."
      }
      height={150}
      actions={<Segmented label="Steps replayed" value={value} options={replays} onChange={setSteps} />}
      x={rowsAxis(last)}
      y={{
        label: featureLabel(picture.data.features[feature]),
        domain: extentOf([known, truth.subarray(0, last), ...replays.flatMap(({ bands }) => bands)], 0.06),
      }}
      marks={[
        { type: "line", x, y: known.subarray(0, last), ink: "observed", label: "Observed" },
        { type: "band", x, low: tiedLow, high: tiedHigh, ink: "imputed", opacity: 0.2, label: "90% band" },
        { type: "line", x, y: tiedMedian, ink: "imputed", width: 2, label: "Median" },
        { type: "dots", x, y: truth.subarray(0, last), ink: "truth", radius: 2.4, label: "Hidden truth" },
      ]}
    />
  );
}
