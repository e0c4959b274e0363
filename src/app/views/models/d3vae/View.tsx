import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import { alphaBars } from "../../../../diffusion/schedule.ts";
import { coupledBetas } from "../../../../models/d3vae/coupling.ts";
import type { D3vaeProbe } from "../../../../models/d3vae/probe.ts";
import { createRandom, normals } from "../../../../numeric/random.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SelectField, SliderField } from "../../../ui/fields.tsx";
import { NumbersOnly } from "../shared/NumbersOnly.tsx";
import { type WindowColumn, windowColumn } from "../shared/window-column.ts";
import type { ModelViewProps } from "../view.ts";

interface PartProps {
  probe: D3vaeProbe;
  column: WindowColumn;
}

function Coupling({ probe, column }: PartProps): ReactElement {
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
  const noised = (bar: number): number[] =>
    column.toUnits(
      column.toFrames(clean).map((value, row) => Math.sqrt(bar) * value + Math.sqrt(1 - bar) * noise[row]),
    );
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

function Jump({ probe, column, step }: PartProps & { step: number }): ReactElement {
  const [raw, corrected] = [probe.raw, probe.corrected].map((values) => column.forecastIn(values, probe.horizon));
  const x = column.ahead;
  const beside = (side: number): number[] => corrected.map((value, row) => value + side * Math.abs(value - raw[row]));
  const opacity = step >= 2 ? 0.25 : 1;
  return (
    <Chart
      title="One step down the energy"
      hint="The envelope is the size of the correction. It is no calibrated interval."
      height={150}
      {...column.aheadAxes}
      marks={[
        {
          type: "band",
          x,
          low: beside(-1),
          high: beside(1),
          ink: "imputed",
          opacity: 0.15 * opacity,
          label: "Its size",
          silent: true,
        },
        { type: "segments", x, y: raw, toX: x, toY: corrected, ink: "guide", opacity },
        { type: "line", x, y: raw, ink: "baseline", dashed: true, label: "From the VAE" },
        { type: "line", x, y: corrected, ink: "imputed", width: 2, opacity, label: "Corrected" },
        ...column.truthMarks,
      ]}
    />
  );
}

function Factors({ probe, column }: PartProps): ReactElement {
  const { factors, shifts, traversals, horizon } = probe;
  const [factor, setFactor] = useState(factors);
  const [shift, setShift] = useState(shifts.length - 1);
  const curves = shifts.map((_, at) => column.forecastIn(traversals[factor], horizon, at));
  const options = traversals.map((_, value) => ({
    value,
    label: `${value < factors ? "Upper" : "Lower"} ${(value % factors) + 1}`,
  }));
  const [signal, blur] = [probe.signal, probe.blur].map((values) => values[factor].toPrecision(2));
  return (
    <Chart
      title="Move one factor"
      hint={`Shifts are in this factor's deviation over the latent map, ${signal}. Its own noise is ${blur}.`}
      height={150}
      actions={
        <>
          <SelectField label="Factor" value={factor} options={options} onChange={setFactor} />
          <SliderField
            label="Shift"
            min={0}
            max={shifts.length - 1}
            step={1}
            value={shift}
            text={`${shifts[shift]}`}
            onChange={setShift}
          />
        </>
      }
      {...column.aheadAxes}
      marks={[
        ...curves.map((y): Mark => ({ type: "line", x: column.ahead, y, ink: "guide", width: 1, opacity: 0.4 })),
        {
          type: "line",
          x: column.ahead,
          y: curves[shifts.indexOf(0)],
          ink: "baseline",
          dashed: true,
          label: "From the VAE",
        },
        { type: "line", x: column.ahead, y: curves[shift], ink: "imputed", width: 2, label: "Shifted" },
      ]}
    />
  );
}

export default function D3vaeView({ run, picture, step, feature }: ModelViewProps): ReactElement {
  const probe = picture.trace?.probe as D3vaeProbe | undefined;
  const column = windowColumn(picture, feature);
  if (!probe || !column) return <NumbersOnly />;
  return (
    <>
      <Coupling key={`${run.id} ${probe.steps}`} probe={probe} column={column} />
      <Jump probe={probe} column={column} step={step} />
      <Factors key={`${run.id} factors ${probe.factors}`} probe={probe} column={column} />
    </>
  );
}
