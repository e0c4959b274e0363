import { type ReactElement, useState } from "react";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import type { FaldaProbe } from "../../../../models/forecasters/falda/probe.ts";
import { splitSeries } from "../../../../models/forecasters/falda/split.ts";
import type { Cuts } from "../../../../models/forecasters/falda/types.ts";
import { eachSeries } from "../../../../numeric/grids.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { FROM_ORIGIN, fanMarks, shownColumn } from "../common/forecast-column.ts";
import { aroundZero, nearestTo } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";
import { AmplitudeCuts } from "./AmplitudeCuts.tsx";
import { TrainingTurns } from "./TrainingTurns.tsx";

export default function FaldaView({ run, picture, step, feature }: ModelViewProps): ReactElement | null {
  const [dragged, setDragged] = useState<Cuts | null>(null);
  const probe = picture.trace?.probe as FaldaProbe | undefined;
  if (!probe) return null;
  const { past, ahead, own, inUnits, y, truthMarks } = shownColumn(picture, probe, feature);
  const cuts = dragged ?? probe.cuts;
  const split = splitSeries(own(probe.history), cuts);
  const [strong, middle] = [own(probe.nonStationary), own(probe.stationary)];
  const reached = nearestTo(probe.steps, step);
  const residuals = eachSeries(own(reached.state), probe.horizon);
  const point = strong.map((value, row) => value + middle[row]);
  const paths = residuals.map((residual) => inUnits(point.map((value, row) => value + residual[row])));
  const lane = (before: Float32Array, after: Float32Array, ink: Ink, model: string): Mark[] => [
    { type: "line", x: past, y: before, ink, label: "Part" },
    { type: "line", x: ahead, y: after, ink: "imputed", width: 2, label: model },
  ];
  const domain = aroundZero([...own(probe.history), ...point, ...own(probe.steps[0].state)]);
  const lanes = { span: 4, height: 110, x: FROM_ORIGIN, y: { label: "Deviations", domain } } as const;
  const sum = (
    <Chart
      title={probe.turns ? "The parts add up" : "The backbone alone"}
      hint={
        probe.turns
          ? `Both point forecasts plus the residuals at step ${reached.step}.`
          : "There is no split and no diffusion, so all draws are the same."
      }
      span={probe.turns ? 6 : 12}
      height={130}
      x={FROM_ORIGIN}
      y={y}
      marks={[
        { type: "line", x: past, y: inUnits(own(probe.history)), ink: "observed", label: "History" },
        ...fanMarks(ahead, paths),
        ...truthMarks,
      ]}
    />
  );
  if (!probe.turns) return sum;
  return (
    <>
      <AmplitudeCuts split={split} cuts={cuts} trained={probe.cuts} onChange={setDragged} />
      {sum}
      <Chart
        title="Non-stationary part"
        hint={
          probe.cuts.strong > 0
            ? "The strongest frequencies go to a small network."
            : "This run sets no strong frequencies apart."
        }
        {...lanes}
        marks={lane(split.nonStationary, strong, "series2", "Adapter")}
      />
      <Chart
        title="Stationary part"
        hint="The middle ones go to the point forecaster."
        {...lanes}
        marks={lane(split.stationary, middle, "series4", "Backbone")}
      />
      <Chart
        title="Noise part"
        hint="The weakest ones guide the residual's denoising."
        {...lanes}
        marks={[
          { type: "line", x: past, y: split.noise, ink: "noise", label: "Part" },
          ...residuals.map(
            (residual): Mark => ({
              type: "line",
              x: ahead,
              y: residual,
              ink: "imputed",
              width: 1,
              opacity: 0.4,
              label: "Residuals",
              silent: true,
              lifts: true,
            }),
          ),
        ]}
      />
      <TrainingTurns run={run} turns={probe.turns} />
    </>
  );
}
