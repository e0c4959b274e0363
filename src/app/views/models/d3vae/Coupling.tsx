import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import { alphaBars } from "../../../../diffusion/schedule.ts";
import { noisedWith } from "../../../../diffusion/trace.ts";
import { coupledBetas } from "../../../../models/forecasters/d3vae/coupling.ts";
import { createRandom, normals } from "../../../../numeric/random.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SliderField } from "../../../ui/fields.tsx";
import type { PartProps } from "./props.ts";

export function Coupling({ probe, column }: PartProps): ReactElement {
  const [step, setStep] = useState(Math.round(probe.steps / 2));
  const [targetRate, setTargetRate] = useState(probe.targetRate);
  const { x, origin, known, truth } = column;
  const betas = coupledBetas({ ...probe, targetRate });
  const [history, target] = [betas.history, betas.target].map(alphaBars);
  const forecast = column.forecastIn(probe.corrected, probe.horizon);
  const clean = known.map((value, row) =>
    row < origin ? value : Number.isNaN(truth[row]) ? forecast[row - origin] : truth[row],
  );
  const noise = normals(x.length, createRandom(1));
  const noised = (bar: number): number[] => column.toUnits(noisedWith(column.toFrames(clean), noise, bar));
  const steps = range(probe.steps + 1);
  return (
    <>
      <Chart
        title="Noised together"
        hint="Training sees both at one random step. Where the future is unknown, the forecast stands in for it."
        span={8}
        height={150}
        actions={
          <SliderField
            label="Noise level"
            min={0}
            max={probe.steps}
            step={1}
            value={step}
            text={`${step}`}
            onChange={setStep}
          />
        }
        x={column.axes.x}
        y={{ ...column.axes.y, domain: extentOf([clean, noised(history[probe.steps])], 0.06) }}
        marks={[
          { type: "line", x, y: clean, ink: "guide", width: 1.2, label: "Clean" },
          {
            type: "line",
            x: x.subarray(0, origin),
            y: noised(history[step]).slice(0, origin),
            ink: "noise",
            label: "History",
          },
          { type: "line", x: column.ahead, y: noised(target[step]).slice(origin), ink: "series2", label: "Target" },
        ]}
      />
      <Chart
        title="Two schedules"
        hint={`This model trained with a target rate of ${probe.targetRate}.`}
        span={4}
        height={150}
        actions={
          <SliderField
            label="Target rate"
            min={0}
            max={1}
            step={0.05}
            value={targetRate}
            text={targetRate.toFixed(2)}
            onChange={setTargetRate}
          />
        }
        x={{ label: "Noise level", whole: true }}
        y={{ label: "Signal left", domain: [0, 1], percent: true }}
        marks={[
          { type: "line", x: steps, y: history, ink: "noise", label: "History" },
          { type: "line", x: steps, y: target, ink: "series2", label: "Target" },
          { type: "rule", x: step, ink: "guide", dashed: true },
        ]}
      />
    </>
  );
}
