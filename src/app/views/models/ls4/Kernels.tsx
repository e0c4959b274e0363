import { type ReactElement, useState } from "react";
import { type Mark, seriesInk } from "../../../../chart/spec.ts";
import type { KernelsProbe } from "../../../../models/series/ls4/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SliderField } from "../../../ui/fields.tsx";

const ANGLES = range(49).map((at) => Math.PI * (1 - at / 48));

/** `history` runs through training, and ends with the weights in use. */
export function Kernels({ history, span }: { history: KernelsProbe[]; span: 4 | 6 }): ReactElement {
  const [chosen, choose] = useState(Infinity);
  const last = history.length - 1;
  const at = Math.min(chosen, last);
  const { kernels, poles, step } = history[at];
  const slider = (
    <SliderField
      label="Training"
      min={0}
      max={last}
      step={1}
      value={at}
      text={at === last ? "now" : `${step}`}
      onChange={(next) => choose(next === last ? Infinity : next)}
    />
  );
  return (
    <>
      <Chart
        title="Kernels of the prior"
        hint="How much each earlier row counts, in some channels of the first layer."
        span={span}
        height={130}
        actions={last > 0 && slider}
        x={{ label: "Rows back", whole: true }}
        y={{ label: "Weight" }}
        marks={kernels.map(
          (y, channel): Mark => ({
            type: "line",
            x: range(y.length),
            y,
            ink: seriesInk(channel),
            width: 1.3,
            label: `${channel + 1}`,
          }),
        )}
      />
      <Chart
        title="Their poles"
        hint="Near the circle a mode remembers long; further round, it swings faster. Each has a mirror image below."
        span={span}
        height={130}
        x={{ label: "Real part", domain: [-1.05, 1.05] }}
        y={{ label: "Imaginary part", domain: [-0.05, 1.05] }}
        marks={[
          { type: "line", x: ANGLES.map(Math.cos), y: ANGLES.map(Math.sin), ink: "guide", width: 1 },
          ...poles.map(
            ({ real, imaginary }, channel): Mark => ({
              type: "dots",
              x: real,
              y: imaginary.map(Math.abs),
              ink: seriesInk(channel),
              radius: 2.6,
              label: `${channel + 1}`,
            }),
          ),
        ]}
      />
    </>
  );
}
