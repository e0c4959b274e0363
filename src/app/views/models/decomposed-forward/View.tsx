import { type ReactElement, useMemo } from "react";
import { formatPercent } from "../../../../chart/format.ts";
import type { Mark } from "../../../../chart/spec.ts";
import { sharesOf } from "../../../../diffusion/components.ts";
import { componentGain, noiseVariance } from "../../../../diffusion/staged.ts";
import type { DecomposedProbe } from "../../../../models/forecasters/decomposed-forward/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { StepChart } from "../../diffusion/StepChart.tsx";
import { AHEAD, FROM_ORIGIN, shownColumn } from "../common/forecast-column.ts";
import { nearestTo } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";
import { ComponentLanes } from "./ComponentLanes.tsx";
import { bothProcesses } from "./processes.ts";

export default function DecomposedForwardView({ picture, step: asked, feature }: ModelViewProps): ReactElement | null {
  const probe = picture.trace?.probe as DecomposedProbe | undefined;
  const shown = probe && shownColumn(picture, probe, feature);
  const column = shown?.column ?? 0;
  const processes = useMemo(() => probe && bothProcesses(probe, column), [probe, column]);
  if (!probe || !shown || !processes) return null;
  const { staged, plain } = processes;
  const { levels } = probe;
  const { ahead, inUnits, own } = shown;
  const step = Math.min(asked, levels.length - 1);
  const [level, shares] = [levels[step], sharesOf(probe.components[column])];
  const [rows, steps, stages] = [[...shown.past, ...ahead], range(levels.length), range(shares.length)];
  const reached = nearestTo(probe.steps, step);
  const [rebuilt, component] = [own(reached.rebuilt), own(reached.component)];
  const byStep = (of: "flatness" | "ratios"): Mark[] => [
    ...steps
      .filter((at) => levels[at + 1]?.stage > levels[at].stage)
      .map((x): Mark => ({ type: "rule", x, ink: "guide", dashed: true, label: "End of a stage", silent: true })),
    { type: "line", x: steps, y: plain[of], ink: "baseline", label: "Plain" },
    { type: "line", x: steps, y: staged[of], ink: "noise", width: 2, label: "Staged" },
  ];
  const stepped = { span: 3, height: 120, step } as const;
  return (
    <>
      <ComponentLanes probe={probe} column={column} level={level} rows={rows} />
      <Chart
        title="Shares fill with noise"
        hint={`Noise is now ${formatPercent(noiseVariance(shares, level))} of the variance. A forecast must guess the shares from the history.`}
        span={4}
        x={{ label: "Stage", names: stages.map((stage) => `${stage + 1}`) }}
        y={{ label: "Share of variance", percent: true, domain: [0, 1] }}
        marks={[
          { type: "bars", x: stages, y: shares, ink: "guide", label: "Signal" },
          {
            type: "bars",
            x: stages,
            y: shares.map((share, stage) => share * (1 - componentGain(stage, level) ** 2)),
            ink: "noise",
            label: "Noise",
          },
          {
            type: "dots",
            x: stages,
            y: probe.estimatedShares[column],
            ink: "observed",
            radius: 4,
            label: "From the history",
          },
        ]}
      />
      <Chart
        title="Staged beside plain"
        hint="Plain diffusion (cosine) shrinks every cycle from the start."
        span={3}
        height={120}
        x={FROM_ORIGIN}
        y={shown.y}
        marks={[
          { type: "line", x: rows, y: inUnits(plain.states[step]), ink: "baseline", width: 1, label: "Plain" },
          { type: "line", x: rows, y: inUnits(staged.states[step]), ink: "noise", label: "Staged" },
        ]}
      />
      <Chart
        title={`Rebuilding, at step ${reached.step}`}
        hint="Each stage adds a component, the strongest first."
        span={3}
        height={120}
        x={AHEAD}
        y={shown.y}
        marks={[
          { type: "line", x: ahead, y: inUnits(own(reached.state)), ink: "noise", width: 1, label: "State" },
          { type: "line", x: ahead, y: inUnits(rebuilt), ink: "series4", label: "Earlier stages" },
          {
            type: "line",
            x: ahead,
            y: inUnits(rebuilt.map((value, row) => value + component[row])),
            ink: "imputed",
            width: 2,
            label: "With this stage",
          },
          ...shown.truthMarks,
        ]}
      />
      <StepChart
        title="Signal to noise"
        hint="It falls in one wave for each stage."
        {...stepped}
        y={{ label: "Ratio", scale: "log" }}
        marks={byStep("ratios")}
      />
      <StepChart
        title="Spectral flatness"
        hint="A strong cycle keeps the spectrum peaked until its own stage."
        {...stepped}
        y={{ label: "Flatness", domain: [0, 1] }}
        marks={byStep("flatness")}
      />
    </>
  );
}
