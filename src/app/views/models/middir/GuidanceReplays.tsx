import { type ReactElement, useState } from "react";
import { formatNumber, formatPercent } from "../../../../chart/format.ts";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { MiddirProbe } from "../../../../models/forecasters/middir/probe.ts";
import { eachSeries } from "../../../../numeric/grids.ts";
import { mean } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Segmented } from "../../../ui/fields.tsx";
import { AHEAD, envelope, fanMarks, type ShownColumn } from "../common/forecast-column.ts";

function verdictOn(paths: number[][], truth: number[]): string {
  const { low, high, middle } = envelope(paths);
  const known = truth.flatMap((value, row) => (Number.isNaN(value) ? [] : [row]));
  const width = `The range is ${formatNumber(mean(high.map((top, row) => top - low[row])))} wide`;
  if (known.length === 0) return `${width}.`;
  const held = mean(known.map((row) => Number(low[row] <= truth[row] && truth[row] <= high[row])));
  const error = mean(known.map((row) => Math.abs(middle[row] - truth[row])));
  return `${width} and holds ${formatPercent(held)} of the truth; the mean is off by ${formatNumber(error)}.`;
}

/** The same noise, drawn with weaker or stronger guidance. */
export function GuidanceReplays({
  probe,
  shown,
  reference,
}: {
  probe: MiddirProbe;
  shown: ShownColumn;
  reference: Mark[];
}): ReactElement {
  const [chosen, choose] = useState(`${probe.guidance}`);
  const replays = probe.replays.map(({ guidance, drawn }) => ({
    value: `${guidance}`,
    label: `λ ${guidance}`,
    paths: eachSeries(shown.own(drawn), probe.horizon).map(shown.inUnits),
  }));
  const { value, paths } = replays.find((replay) => replay.value === chosen) ?? replays[0];
  return (
    <Chart
      title="Guidance pulls the fan"
      hint={verdictOn(paths, shown.truth)}
      actions={<Segmented label="Guidance replayed" value={value} options={replays} onChange={choose} />}
      height={150}
      x={AHEAD}
      y={{ ...shown.y, domain: extentOf([shown.truth, ...replays.flatMap((replay) => replay.paths)], 0.05) }}
      marks={[...fanMarks(shown.ahead, paths), ...reference, ...shown.truthMarks]}
    />
  );
}
