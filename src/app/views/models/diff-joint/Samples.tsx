import type { ReactElement } from "react";
import type { DiffJointProbe } from "../../../../models/tables/diff-joint/probe.ts";
import { Chart } from "../../../charts/Chart.tsx";

export function Samples({
  gap,
  row,
  name,
  categories,
}: { gap: DiffJointProbe["gaps"][number]; row: number } & DiffJointProbe["columns"][number]): ReactElement {
  const { samples, votes, scatter, fill } = gap;
  const x = [...new Set(samples)];
  const y = x.map((value) => samples.filter((sample) => sample === value).length);
  const style = { x, y, ink: "imputed", label: "Samples" } as const;
  return (
    <Chart
      title={`${name}, row ${row}`}
      hint={`Scatter ${scatter.toFixed(2)}; ${Math.round(votes * samples.length)} of ${samples.length} sampled flags say “keep empty”.`}
      span={4}
      x={
        categories
          ? { names: categories, domain: [-0.5, categories.length - 0.5] }
          : { label: "Deviations from the mean", domain: [Math.min(-3, ...x), Math.max(3, ...x)] }
      }
      y={{ label: "Samples", whole: true, domain: [0, Math.max(...y) + 1] }}
      marks={[
        categories ? { type: "bars", ...style } : { type: "dots", radius: 3.5, ...style },
        {
          type: "rule",
          x: fill,
          ink: "observed",
          dashed: true,
          label: categories ? "Mode" : "Fill for the next round",
        },
      ]}
    />
  );
}
