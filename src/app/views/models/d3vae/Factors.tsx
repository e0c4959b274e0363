import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SelectField, SliderField } from "../../../ui/fields.tsx";
import type { PartProps } from "./props.ts";

export function Factors({ probe, column }: PartProps): ReactElement {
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
