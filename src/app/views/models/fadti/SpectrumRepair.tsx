import type { ReactElement } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import { fourierTransform } from "../../../../numeric/spectrum.ts";
import { range } from "../../../../numeric/summary.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { frameColumn, truthColumn } from "../../diffusion/frames.ts";
import { nearestTo } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";

/** The amplitudes of a column with its gaps at the mean, as the model now estimates it, and as it truly is. */
export function SpectrumRepair({ picture, step, feature }: Omit<ModelViewProps, "run">): ReactElement {
  const { data, trace, columns } = picture;
  const { centre = 0, scale = 0 } = columns[feature] ?? {};
  const [known, truth] = [columnOf(data, feature), truthColumn(picture, feature)];
  const estimate = trace ? frameColumn(picture, nearestTo(trace.reverse, step).clean, feature) : known;
  const whole = known.map((value, row) => (Number.isNaN(value) ? truth[row] : value));
  const line = (
    series: Float64Array,
    style: Pick<Mark, "ink" | "label"> & { dashed?: boolean; width?: number },
  ): Mark => {
    const { real, imaginary } = fourierTransform(
      series.map((value) => (value - centre) / scale || 0),
      1,
    );
    const bins = range(real.length).slice(1);
    return {
      type: "line",
      x: bins,
      y: bins.map((bin) => (2 * Math.hypot(real[bin], imaginary[bin])) / data.rows),
      ...style,
    };
  };
  return (
    <Chart
      title="Spectrum repair"
      hint="A gap distorts the spectrum; the estimate mends it as the noise falls."
      x={{ label: "Cycles per window", whole: true }}
      y={{ label: "Amplitude, in deviations" }}
      height={150}
      marks={[
        line(known, { ink: "baseline", dashed: true, label: "Gaps at the mean" }),
        ...(whole.some(Number.isNaN) ? [] : [line(whole, { ink: "truth", label: "Truth" })]),
        line(estimate, { ink: "imputed", width: 2, label: "Estimate" }),
      ]}
    />
  );
}
