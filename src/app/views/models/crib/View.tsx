import { type ReactElement, useState } from "react";
import type { CribDriftProbe, CribProbe } from "../../../../models/forecasters/crib/probe.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SliderField } from "../../../ui/fields.tsx";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import { windowColumn } from "../common/window-column.ts";
import type { ModelViewProps } from "../view.ts";
import { Attention } from "./Attention.tsx";
import { TokenPlane } from "./TokenPlane.tsx";

export default function CribModelView({ run, picture, feature }: ModelViewProps): ReactElement {
  const [level, setLevel] = useState(4);
  const probe = picture.trace?.probe as CribProbe | undefined;
  const column = windowColumn(picture, feature);
  if (!probe || !column) return <NumbersOnly />;
  const { views, window, horizon, names } = probe;
  const second = views[level];
  const drifts = (run.probes.drift ?? []) as CribDriftProbe[];
  const dropped = column.known.map((value, row) =>
    second.observed[(row + window - column.origin) * names.length + column.index] === 0 ? value : Number.NaN,
  );
  const line = (values: Float32Array): { type: "line"; x: Float64Array; y: number[] } => ({
    type: "line",
    x: column.ahead,
    y: column.forecastIn(values, horizon),
  });
  return (
    <>
      <Chart
        title="Two views, two forecasts"
        hint="Take more of the history away. The dashed forecast first fills the same gaps with straight lines."
        span={8}
        height={160}
        actions={
          <SliderField
            label="Extra gaps"
            min={0}
            max={views.length - 1}
            step={1}
            value={level}
            text={`${Math.round(100 * second.damage)}%`}
            onChange={setLevel}
          />
        }
        {...column.axes}
        marks={[
          column.observedMark,
          { type: "dots", x: column.x, y: dropped, ink: "guide", radius: 2.6, hollow: true, label: "Taken away" },
          ...column.truthMarks,
          { ...line(probe.afterFilling[level]), ink: "baseline", dashed: true, label: "Filled first" },
          { ...line(second.forecast), ink: "series2", label: "With extra gaps" },
          { ...line(views[0].forecast), ink: "imputed", width: 2, label: "As given" },
        ]}
      />
      <TokenPlane probe={probe} second={second} />
      <Attention probe={probe} column={column.index} span={drifts.length > 0 ? 4 : 6} />
      {drifts.length > 0 && (
        <Chart
          title="Drift in training"
          hint="How far the second view moves the tokens of some fixed windows."
          span={4}
          x={{ label: "Training step", whole: true }}
          y={{ label: "Root mean square shift" }}
          marks={[
            { type: "line", x: drifts.map(({ step }) => step), y: drifts.map(({ drift }) => drift), ink: "imputed" },
          ]}
        />
      )}
    </>
  );
}
