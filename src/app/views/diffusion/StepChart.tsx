import type { ComponentProps, ReactElement } from "react";
import { Chart } from "../../charts/Chart.tsx";
import { goToStep } from "../../state/playback.ts";
import { stepRule } from "./marks.ts";

/** A chart along the diffusion's steps. It marks the transport's, and a press moves the transport. */
export function StepChart({
  step,
  marks,
  ...chart
}: Omit<ComponentProps<typeof Chart>, "x" | "onPick"> & { step: number }): ReactElement {
  return (
    <Chart
      {...chart}
      x={{ label: "Step", whole: true }}
      onPick={(at) => goToStep(Math.round(at))}
      marks={[stepRule(step), ...marks]}
    />
  );
}
