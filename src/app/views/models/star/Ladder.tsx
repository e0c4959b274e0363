import type { ReactElement } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { StarProbe } from "../../../../models/forecasters/star/probe.ts";
import { mean } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import type { WindowColumn } from "../common/window-column.ts";
import type { Rung } from "./rungs.ts";

export function Ladder({
  rungs,
  column,
  scale,
  probe,
}: {
  rungs: Rung[];
  column: WindowColumn;
  scale: number;
  probe: StarProbe;
}): ReactElement {
  const [low, high] = extentOf(rungs.flatMap(({ forecast, truth }) => [forecast, truth ?? []]));
  const x = column.ahead;
  const marks = rungs.flatMap(({ forecast, truth }, rung): Mark[] => {
    const placed = (values: number[]): number[] =>
      values.map((value) => rung + 0.55 - (1.1 * (value - low)) / (high - low || 1));
    const [y, before] = [placed(forecast), placed(rungs[rung - 1]?.forecast ?? forecast.map(() => mean(forecast)))];
    const opacity = rung <= scale ? 1 : 0.3;
    const lines: Mark[] = [
      {
        type: "band",
        x,
        low: before,
        high: y,
        ink: "imputed",
        opacity: 0.2 * opacity,
        label: "Detail added",
        silent: true,
      },
      {
        type: "line",
        x,
        y,
        ink: "imputed",
        width: rung === scale ? 2.4 : 1.4,
        opacity,
        label: "Forecast",
        silent: true,
      },
    ];
    if (truth)
      lines.push({
        type: "line",
        x,
        y: placed(truth),
        ink: "truth",
        width: 1.2,
        opacity,
        label: "Truth, equally blurred",
        silent: true,
      });
    return lines;
  });
  return (
    <Chart
      title="The scale ladder"
      hint="Each row adds finer detail to the row above. The transport climbs down it."
      span={8}
      height={220}
      x={column.aheadAxes.x}
      y={{ names: probe.blocks.slice(1).map((size) => `${size} tokens`), domain: [rungs.length - 0.4, -0.6] }}
      marks={marks}
    />
  );
}
