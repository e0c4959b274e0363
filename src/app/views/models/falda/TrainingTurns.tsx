import type { ReactElement } from "react";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import { type Phase, phaseAt, type Turns } from "../../../../models/forecasters/falda/phases.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import type { Run } from "../../../state/store.ts";

const PHASES: [Phase, Ink, string][] = [
  ["warm-up", "guide", "Warm-up"],
  ["denoiser", "noise", "Denoiser's epoch"],
  ["fine-tuning", "series2", "Fine-tuning"],
];

/** The point forecast's loss over a ribbon of the epochs. */
export function TrainingTurns({ run, turns }: { run: Run; turns: Turns }): ReactElement | null {
  const { point } = run.losses;
  if (!point) return null;
  const { trainSteps, epochSteps } = turns;
  const starts = range(Math.ceil(trainSteps / epochSteps)).map((epoch) => epoch * epochSteps);
  const ribbon = PHASES.map(([phase, ink, label]): Mark => {
    const x = starts.filter((start) => phaseAt(start + 1, turns) === phase);
    const [y, toX] = [x.map(() => 0), x.map((start) => Math.min(start + epochSteps, trainSteps))];
    return { type: "segments", x, y, toX, toY: y, width: 8, ink, label, silent: true };
  });
  return (
    <Chart
      title="Training takes turns"
      hint="The point forecast learns throughout. The denoiser rests while the point forecast is tuned to it."
      span={12}
      height={90}
      x={{ label: "Training step", whole: true, domain: [0, trainSteps] }}
      y={{ label: "Loss" }}
      marks={[...ribbon, { type: "line", x: point.step, y: point.value, ink: "observed", label: "Point loss" }]}
    />
  );
}
