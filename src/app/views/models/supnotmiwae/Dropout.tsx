import { type ReactElement, useState } from "react";
import { formatPercent } from "../../../../chart/format.ts";
import type { Mark } from "../../../../chart/spec.ts";
import { decayOf, remember, type Series } from "../../../../models/series/supnotmiwae/decay.ts";
import type { SupnotMiwaeProbe } from "../../../../models/series/supnotmiwae/probe.ts";
import { createRandom } from "../../../../numeric/random.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SliderField } from "../../../ui/fields.tsx";
import type { WindowColumn } from "../common/window-column.ts";

interface Props {
  probe: SupnotMiwaeProbe;
  column: WindowColumn;
  /** The decoder's draw of this column. */
  generated: number[];
  span: 4 | 6;
}

/** ObsDropout at any rate on one column, and the learned decay that shapes its fills. */
export function Dropout({ probe: { rate, offset, times, names }, column, generated, span }: Props): ReactElement {
  const [share, setShare] = useState(0.3);
  const { x, known, index, axes, toUnits } = column;
  const series: Series = {
    shape: [1, known.length, 1],
    values: Float32Array.from(column.toFrames(known)),
    observed: Float32Array.from(known, (value) => Number(!Number.isNaN(value))),
    times,
  };
  const { keep, last, elapsed } = remember(series, 1, share, createRandom(1));
  const given = last.map((value, row) =>
    keep[row] ? value : generated[row] + decayOf(rate[index], offset[index], elapsed[row]) * (value - generated[row]),
  );
  const knownWhere = (kept: number): Float64Array =>
    known.map((value, row) => (keep[row] === kept ? value : Number.NaN));
  const lags = range(Math.min(known.length, 24)).map((lag) => lag + 1);
  const curve = (at: number): Mark & { type: "line" } => ({
    type: "line",
    x: lags,
    y: lags.map((lag) => decayOf(rate[at], offset[at], lag)),
    ink: "guide",
    label: "Other columns",
    silent: true,
  });
  return (
    <>
      <Chart
        title="ObsDropout"
        hint="In training, the classifier gets fills in place of the dropped values."
        span={span}
        actions={
          <SliderField
            label="Drop"
            value={share}
            min={0}
            max={1}
            step={0.05}
            text={formatPercent(share)}
            onChange={setShare}
          />
        }
        {...axes}
        marks={[
          { type: "line", x, y: toUnits(generated), ink: "noise", dashed: true, label: "Generated" },
          { type: "line", x, y: toUnits(given), ink: "imputed", width: 2, label: "Given" },
          { type: "dots", x, y: knownWhere(1), ink: "observed", label: "Kept" },
          { type: "dots", x, y: knownWhere(0), ink: "truth", hollow: true, radius: 3, label: "Dropped" },
        ]}
      />
      <Chart
        title="How long a value is trusted"
        hint="A fill slides from the last kept value to the generated one."
        span={span}
        x={{ label: "Rows since the last value", whole: true }}
        y={{ label: "Its weight", domain: [0, 1], percent: true }}
        marks={[
          ...range(names.length)
            .filter((at) => at !== index)
            .map(curve),
          { ...curve(index), ink: "imputed", width: 2, label: names[index], silent: false },
        ]}
      />
    </>
  );
}
