import type { ReactElement } from "react";
import { Chart } from "../../../charts/Chart.tsx";
import type { PartProps } from "./props.ts";

export function Jump({ probe, column, step }: PartProps & { step: number }): ReactElement {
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
