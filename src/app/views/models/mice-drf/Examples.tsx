/** Two worked examples from the paper, recomputed in a worker as their sliders move. */
import { type ReactElement, useState } from "react";
import { formatNumber, formatScore } from "../../../../chart/format.ts";
import type { Ink } from "../../../../chart/spec.ts";
import type { ExamplePoints } from "../../../../models/tables/mice/examples.ts";
import { Chart } from "../../../charts/Chart.tsx";
import type { FigureProps } from "../../../charts/Figure.tsx";
import { demonstrate } from "../../../state/demonstrations.ts";
import { useAnswer } from "../../../state/use-answer.ts";
import { SliderField } from "../../../ui/fields.tsx";

interface ScatterProps extends FigureProps {
  points: ExamplePoints;
  /** X1 in every row; the true values by default. */
  filled?: number[];
  domain: [number, number];
}

function Scatter({ points: { x1, x2, missing }, filled, domain, ...figure }: ScatterProps): ReactElement {
  const layer = (gaps: boolean, ink: Ink): { type: "dots"; x: number[]; y: number[]; ink: Ink; opacity: number } => ({
    type: "dots",
    x: x2.filter((_, row) => missing[row] === gaps),
    y: (filled ?? x1).filter((_, row) => missing[row] === gaps),
    ink,
    opacity: gaps ? 0.6 : 0.25,
  });
  const marks = [
    { ...layer(false, "observed"), label: "Observed" },
    { ...layer(true, filled ? "imputed" : "truth"), label: filled ? "Filled" : "Hidden truth" },
  ];
  return (
    <Chart span={4} height={260} x={{ label: "X2", domain }} y={{ label: "X1", domain }} marks={marks} {...figure} />
  );
}

export function RmseExample(): ReactElement | null {
  const [noise, setNoise] = useState(1);
  const { value } = useAnswer(String(noise), () => demonstrate().exampleG(noise));
  if (!value) return null;
  const { rmse, energy, iScore } = value.scores;
  const shared = { points: value, domain: [-5, 5] as [number, number] };
  return (
    <>
      <Scatter title="The truth" hint="Made-up data, in which half of X1 is missing." {...shared} />
      <Scatter
        title="The best guess"
        hint="It has the lowest RMSE, and the wrong shape."
        filled={value.predicted}
        {...shared}
      />
      <Scatter
        title="Plus noise"
        hint={`RMSE ${formatScore(rmse)} is best at 0. Energy distance ${formatScore(energy)} and I-Score ${formatScore(iScore)} are best near 1.`}
        actions={
          <SliderField
            label="Noise"
            value={noise}
            text={noise.toFixed(1)}
            min={0}
            max={2}
            step={0.1}
            onChange={setNoise}
          />
        }
        filled={value.drawn}
        {...shared}
      />
    </>
  );
}

export function ShiftExample(): ReactElement | null {
  const [shift, setShift] = useState(5);
  const { value } = useAnswer(String(shift), () => demonstrate().exampleShift(shift));
  if (!value) return null;
  const { truth, forest, regression } = value.means;
  const shared = { points: value, domain: [-4, 10] as [number, number] };
  return (
    <>
      <Scatter
        title="The truth"
        hint={`Made-up data, in which the rows that lack X1 lie apart. They centre on ${formatNumber(truth)}.`}
        actions={
          <SliderField
            label="Shift"
            value={shift}
            text={shift.toFixed(1)}
            min={0}
            max={6}
            step={0.5}
            onChange={setShift}
          />
        }
        {...shared}
      />
      <Scatter
        title="A forest runs out of donors"
        hint={`It can only copy observed values, and centres on ${formatNumber(forest)}.`}
        filled={value.forest}
        {...shared}
      />
      <Scatter
        title="A regression goes on"
        hint={`A straight line with noise centres on ${formatNumber(regression)}.`}
        filled={value.regression}
        {...shared}
      />
    </>
  );
}
