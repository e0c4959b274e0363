import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import { evenTimes, processOf } from "../../../../models/series/d3m/process.ts";
import type { Paths } from "../../../../models/series/d3m/types.ts";
import { createRandom, normals } from "../../../../numeric/random.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { type Choice, SelectField } from "../../../ui/fields.tsx";
import { stepRule } from "../../diffusion/marks.ts";
import { aroundZero, rowNumbers, rowsAxis } from "../common/grids.ts";

const PATHS: (Choice<string> & { paths: Paths })[] = [
  {
    value: "constant sqrt",
    label: "Constant, square root",
    paths: { process: "decomposed", drain: "constant", injection: "sqrt" },
  },
  {
    value: "constant linear",
    label: "Constant, linear",
    paths: { process: "decomposed", drain: "constant", injection: "linear" },
  },
  {
    value: "linear sqrt",
    label: "Linear, square root",
    paths: { process: "decomposed", drain: "linear", injection: "sqrt" },
  },
  {
    value: "linear linear",
    label: "Linear, linear",
    paths: { process: "decomposed", drain: "linear", injection: "linear" },
  },
  { value: "ddpm", label: "DDPM", paths: { process: "ddpm", drain: "constant", injection: "sqrt" } },
];
const TIMES = evenTimes(100);

/** Any drain and noise curve, and what they do to a series at time `t`. */
export function PathDesigner({
  own,
  t,
  series,
  name,
}: {
  own: Paths;
  t: number;
  series: number[];
  name: string;
}): ReactElement {
  const [chosen, choose] = useState<string | null>(null);
  const trained = own.process === "ddpm" ? "ddpm" : `${own.drain} ${own.injection}`;
  const { value, paths } = PATHS.find((path) => path.value === (chosen ?? trained)) ?? PATHS[0];
  const [{ signal, spread }, ddpm] = [processOf(paths), processOf({ ...paths, process: "ddpm" })];
  const curve = (of: (time: number) => number, style: Pick<Mark, "ink" | "label"> & { dashed?: boolean }): Mark => ({
    type: "line",
    x: TIMES,
    y: TIMES.map(of),
    width: style.dashed ? 1 : 2,
    ...style,
  });
  const noise = normals(series.length, createRandom(1));
  const [x, drained, injected] = [
    rowNumbers(series.length),
    series.map((clean) => signal(t) * clean),
    noise.map((e) => spread(t) * e),
  ];
  return (
    <>
      <Chart
        title="Two separate curves"
        hint={
          value === trained
            ? "The pair this run was trained on. DDPM ties one curve to the other."
            : "For these two pictures only: the network was trained on another pair."
        }
        height={150}
        actions={<SelectField label="Drain, noise" value={value} options={PATHS} onChange={choose} />}
        x={{ label: "Time" }}
        y={{ label: "Factor", domain: [0, 1] }}
        marks={[
          stepRule(t),
          curve(signal, { ink: "observed", label: "Signal left" }),
          curve(spread, { ink: "noise", label: "Noise" }),
          curve(ddpm.signal, { ink: "observed", dashed: true, label: "DDPM's signal" }),
          curve(ddpm.spread, { ink: "noise", dashed: true, label: "DDPM's noise" }),
        ]}
      />
      <Chart
        title={`${name} at time ${t.toFixed(2)}`}
        hint="The drained signal and the injected noise add up to the state."
        height={150}
        x={rowsAxis(series.length)}
        y={{ label: "Deviations", domain: aroundZero([...series, ...noise].map((size) => 1.2 * size)) }}
        marks={[
          { type: "line", x, y: drained, ink: "observed", label: "Signal left" },
          { type: "line", x, y: injected, ink: "noise", width: 1.2, label: "Noise" },
          {
            type: "line",
            x,
            y: drained.map((left, row) => left + injected[row]),
            ink: "imputed",
            width: 2,
            label: "Sum",
          },
        ]}
      />
    </>
  );
}
