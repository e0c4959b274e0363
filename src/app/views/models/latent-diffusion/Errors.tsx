import { type ReactElement, useMemo } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { framePixels } from "../../diffusion/frames.ts";
import { stepRule } from "../../diffusion/marks.ts";
import { estimatorsOf, numberColumns, type Reading } from "./reading.ts";

export function Errors({
  against,
  title,
  hint,
  ...props
}: Reading & { against: Float64Array; title: string; hint: string }): ReactElement {
  const { picture, trace, at } = props;
  const columns = numberColumns(props);
  const errorOf = (frame: Float32Array): number => {
    const valueAt = framePixels(picture, frame);
    let [sum, count] = [0, 0];
    for (const { feature, spread } of columns) {
      for (let row = 0; row < picture.data.rows; row++) {
        const error = Math.abs(valueAt(row, feature) - against[row * picture.columns.length + feature]) / spread;
        if (Number.isNaN(error)) continue;
        sum += error;
        count++;
      }
    }
    return sum / count;
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: all else follows from the picture.
  const lines = useMemo(
    () =>
      estimatorsOf(props).map(
        ({ frames, ...style }): Mark => ({
          type: "line",
          x: range(frames.length),
          y: frames.map(errorOf),
          width: 2,
          ...style,
        }),
      ),
    [picture],
  );
  return (
    <Chart
      title={title}
      hint={hint}
      span={4}
      height={150}
      x={{ label: "Denoising steps taken", whole: true, domain: [0, trace.reverse.length - 1] }}
      y={{ label: "Mean error, deviations" }}
      marks={[{ type: "rule", y: 0, ink: "guide" }, stepRule(at), ...lines]}
    />
  );
}
