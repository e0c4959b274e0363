import { type ReactElement, useState } from "react";
import type { StarProbe } from "../../../../models/forecasters/star/probe.ts";
import { clamp, mean, range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SelectField } from "../../../ui/fields.tsx";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import { windowColumn } from "../common/window-column.ts";
import type { ModelViewProps } from "../view.ts";
import { BlockMask } from "./BlockMask.tsx";
import { Ladder } from "./Ladder.tsx";
import { rungsOf } from "./rungs.ts";

export default function StarView({ picture, step, feature }: ModelViewProps): ReactElement {
  const [swapped, swap] = useState(0);
  const probe = picture.trace?.probe as StarProbe | undefined;
  const column = windowColumn(picture, feature);
  if (!probe || !column) return <NumbersOnly />;
  const count = probe.points.length;
  const future = [...column.truth.subarray(column.origin)];
  const truth = future.length === probe.horizon && future.every(Number.isFinite) ? future : null;
  const rungs = rungsOf(probe, column, truth, swapped);
  const scale = clamp(count - 1 - step, -1, count - 1);
  const now = rungs[scale]?.forecast ?? column.toUnits(future.map(() => 0));
  const sizes = rungs.map(({ forecast, truth: target }, rung) =>
    mean(
      forecast.map((value, row) =>
        Math.abs(value - ((target ?? rungs[rung - 1]?.forecast)?.[row] ?? column.toUnits([0])[0])),
      ),
    ),
  );
  const options = range(count + 1).map((value) => ({ value, label: value ? `The first ${value}` : "None" }));
  return (
    <>
      <Ladder rungs={rungs} column={column} scale={scale} probe={probe} />
      <BlockMask probe={probe} index={column.index} scale={scale} />
      <Chart
        title="The forecast so far"
        hint={
          truth
            ? "Swap in the true coarse scales to see where the error comes from."
            : "Move to a backtest window to see the truth beside it."
        }
        span={8}
        height={140}
        actions={
          truth &&
          probe.autoencoder && (
            <SelectField label="True scales" value={Math.min(swapped, count)} options={options} onChange={swap} />
          )
        }
        {...column.axes}
        marks={[
          column.observedMark,
          ...column.truthMarks,
          { type: "line", x: column.ahead, y: now, ink: "imputed", width: 2, label: "Forecast" },
        ]}
      />
      <Chart
        title={truth ? "Error at each scale" : "Detail at each scale"}
        hint={truth ? "Against the equally blurred truth." : "How far each scale moves the forecast."}
        span={4}
        height={140}
        x={{ label: "Tokens", names: probe.blocks.slice(1).map(String) }}
        y={{ label: truth ? "Mean absolute error" : "Mean absolute change" }}
        marks={[{ type: "bars", x: range(count), y: sizes, ink: "imputed" }]}
      />
    </>
  );
}
