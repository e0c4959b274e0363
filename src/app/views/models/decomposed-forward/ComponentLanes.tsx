import type { ReactElement } from "react";
import { formatNumber } from "../../../../chart/format.ts";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import { componentGain, type StagedLevel } from "../../../../diffusion/staged.ts";
import type { DecomposedProbe } from "../../../../models/forecasters/decomposed-forward/probe.ts";
import { mean } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { FROM_ORIGIN } from "../common/forecast-column.ts";
import { aroundZero } from "../common/grids.ts";

function nameOf({ basis, window, horizon }: DecomposedProbe, source: number | null): string {
  if (source === null) return "Remainder";
  if (basis === "fourier") return `${formatNumber(Number(((window + horizon) / source).toFixed(1)))}-row cycle`;
  return source === 0 ? "Smooth band" : `Band ${source}`;
}

interface LanesProps {
  probe: DecomposedProbe;
  column: number;
  level: StagedLevel;
  rows: number[];
}

/** One lane for each component, all on one scale. The first to dissolve is at the top. */
export function ComponentLanes({ probe, column, level, rows }: LanesProps): ReactElement {
  const components = probe.components[column];
  const centred = components.map(({ values }) => {
    const centre = mean(values);
    return Array.from(values, (value) => value - centre);
  });
  const [, most] = aroundZero(centred.flat());
  const marks = centred.flatMap((values, lane): Mark[] => {
    const gain = componentGain(lane, level);
    const scaled = (by: number): number[] => values.map((value) => lane - (0.48 * by * value) / most);
    const [ink, label]: [Ink, string] = lane === level.stage ? ["series2", "Dissolving"] : ["observed", "Left"];
    return [
      { type: "line", x: rows, y: scaled(1), ink: "guide", width: 1, opacity: 0.6, label: "Clean", silent: true },
      { type: "line", x: rows, y: scaled(gain), ink, width: 1.8, label, silent: true },
    ];
  });
  return (
    <Chart
      title={`Stage ${level.stage + 1} of ${components.length}: components fade in turn`}
      hint="The history and one draw, split without loss. The weakest goes first; the strongest waits for the last stage."
      span={8}
      height={170}
      x={FROM_ORIGIN}
      y={{ names: components.map(({ source }) => nameOf(probe, source)), domain: [components.length - 0.5, -0.5] }}
      marks={[{ type: "rule", x: 0.5, ink: "guide", dashed: true }, ...marks]}
    />
  );
}
