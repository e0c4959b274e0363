import { type ReactElement, useState } from "react";
import { formatScore } from "../../../../chart/format.ts";
import type { Mark } from "../../../../chart/spec.ts";
import { curveExample } from "../../../../models/tables/weighted-imputation/example.ts";
import { valuesAt } from "../../../../models/tables/weighted-imputation/weights.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SliderField } from "../../../ui/fields.tsx";

export function Example(): ReactElement {
  const [strength, setStrength] = useState(1.5);
  const [gamma, setGamma] = useState(1);
  const { x, y, observed, missing, weights, effectiveRows, plain, weighted } = curveExample(strength, gamma);
  const truth: Mark = {
    type: "dots",
    x: valuesAt(x, missing),
    y: valuesAt(y, missing),
    ink: "truth",
    hollow: true,
    label: "Hidden truth",
  };
  const known = (radiusOf: (row: number) => number): Mark[] =>
    Array.from(observed, (row) => ({
      type: "dots",
      x: [x[row]],
      y: [y[row]],
      radius: radiusOf(row),
      ink: "observed",
      opacity: 0.4,
      label: "Observed",
      silent: true,
    }));
  const plainLine: Mark = {
    type: "line",
    x,
    y: plain.predicted,
    ink: "baseline",
    width: 2,
    dashed: true,
    label: "Plain fit",
  };
  const shared = {
    span: 6,
    height: 300,
    x: { label: "x" },
    y: { label: "y", domain: [-1.5, 5.5] as [number, number] },
  } as const;
  return (
    <>
      <Chart
        title="Every row counts alike"
        hint={`Made-up data, in which y goes missing where x is high. The line's RMSE there is ${formatScore(plain.error)}.`}
        actions={
          <SliderField
            label="Mask strength"
            value={strength}
            text={strength.toFixed(1)}
            min={0}
            max={3}
            step={0.1}
            onChange={setStrength}
          />
        }
        {...shared}
        marks={[...known(() => 2.5), truth, plainLine]}
      />
      <Chart
        title="Rows like the missing ones count more"
        hint={`A dot's area is its weight. The RMSE is ${formatScore(weighted.error)}, with ${observed.length} rows counting as ${Math.round(effectiveRows)}.`}
        actions={
          <SliderField
            label="Exponent"
            value={gamma}
            text={gamma.toFixed(2)}
            min={0}
            max={1}
            step={0.05}
            onChange={setGamma}
          />
        }
        {...shared}
        marks={[
          ...known((row) => 2.5 * Math.sqrt(weights[row])),
          truth,
          plainLine,
          { type: "line", x, y: weighted.predicted, ink: "imputed", width: 2, label: "Weighted fit" },
        ]}
      />
    </>
  );
}
