import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { StarProbe } from "../../../../models/star/probe.ts";
import { blurred, times } from "../../../../models/star/scales.ts";
import { partOf } from "../../../../numeric/grids.ts";
import { clamp, mean, range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { SelectField } from "../../../ui/fields.tsx";
import { NumbersOnly } from "../shared/NumbersOnly.tsx";
import { type WindowColumn, windowColumn } from "../shared/window-column.ts";
import type { ModelViewProps } from "../view.ts";

/** One scale's forecast, and the truth blurred as much, in the user's units. */
interface Rung {
  forecast: number[];
  truth: number[] | null;
}

/** The first `swapped` scales come from the true future. The decoder is affine, so later scales add the same detail. */
function rungsOf(probe: StarProbe, column: WindowColumn, truth: number[] | null, swapped: number): Rung[] {
  const { horizon, points, autoencoder } = probe;
  const own = points.map((_, scale) => column.forecastIn(probe.ladder, horizon, scale));
  return points.map((kept, scale) => {
    const last = Math.min(scale, swapped - 1);
    const rung = { forecast: own[scale], truth: truth && [...blurred(truth, kept)] };
    if (!truth || !autoencoder || last < 0) return rung;
    const decoded = column.toUnits(
      times([...column.toFrames(truth), 1], partOf(autoencoder, (horizon + 1) * horizon, last)),
    );
    return { ...rung, forecast: own[scale].map((value, row) => value - own[last][row] + decoded[row]) };
  });
}

function Ladder({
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

function BlockMask({ probe, index, scale }: { probe: StarProbe; index: number; scale: number }): ReactElement {
  const ends = probe.blocks.map((_, block) => probe.blocks.slice(0, block + 1).reduce((sum, size) => sum + size));
  const tokens = ends[ends.length - 1];
  const edges = [ends[scale] ?? 0, ends[scale + 1]];
  return (
    <Heatmap
      title="What each token may see"
      hint="The history comes first, then each scale. A token sees its own block and earlier ones. Lines mark the current block."
      span={4}
      values={partOf(probe.attention, tokens * tokens, index).map((weight) => weight || Number.NaN)}
      columns={tokens}
      x={{ label: "Token seen" }}
      y={{ label: "Token looking" }}
      label="Attention"
      marks={edges.map((edge): Mark => ({ type: "rule", y: edge - 0.5, ink: "observed" }))}
    />
  );
}

export default function StarView({ picture, step, feature }: ModelViewProps): ReactElement {
  const [swapped, swap] = useState(0);
  const probe = picture.trace?.probe as StarProbe | undefined;
  const column = windowColumn(picture, feature);
  if (!probe || !column) return <NumbersOnly />;
  const count = probe.points.length;
  const future = [...column.truth.subarray(column.origin)];
  const truth = future.length === probe.horizon && future.every(Number.isFinite) ? future : null;
  const rungs = rungsOf(probe, column, truth, swapped);
  const scale = clamp(count - 1 - step, -1, count - 1);
  const now = rungs[scale]?.forecast ?? column.toUnits(future.map(() => 0));
  const sizes = rungs.map(({ forecast, truth: target }, rung) =>
    mean(
      forecast.map((value, row) =>
        Math.abs(value - ((target ?? rungs[rung - 1]?.forecast)?.[row] ?? column.toUnits([0])[0])),
      ),
    ),
  );
  const options = range(count + 1).map((value) => ({ value, label: value ? `The first ${value}` : "None" }));
  return (
    <>
      <Ladder rungs={rungs} column={column} scale={scale} probe={probe} />
      <BlockMask probe={probe} index={column.index} scale={scale} />
      <Chart
        title="The forecast so far"
        hint={
          truth
            ? "Swap in the true coarse scales to see where the error comes from."
            : "Move to a backtest window to see the truth beside it."
        }
        span={8}
        height={140}
        actions={
          truth &&
          probe.autoencoder && (
            <SelectField label="True scales" value={Math.min(swapped, count)} options={options} onChange={swap} />
          )
        }
        {...column.axes}
        marks={[
          column.observedMark,
          ...column.truthMarks,
          { type: "line", x: column.ahead, y: now, ink: "imputed", width: 2, label: "Forecast" },
        ]}
      />
      <Chart
        title={truth ? "Error at each scale" : "Detail at each scale"}
        hint={truth ? "Against the equally blurred truth." : "How far each scale moves the forecast."}
        span={4}
        height={140}
        x={{ label: "Tokens", names: probe.blocks.slice(1).map(String) }}
        y={{ label: truth ? "Mean absolute error" : "Mean absolute change" }}
        marks={[{ type: "bars", x: range(count), y: sizes, ink: "imputed" }]}
      />
    </>
  );
}
