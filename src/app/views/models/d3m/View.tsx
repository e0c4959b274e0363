import type { ReactElement } from "react";
import type { D3mProbe } from "../../../../models/series/d3m/probe.ts";
import { gridColumn, partOf } from "../../../../numeric/grids.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { GapCurves } from "../common/GapCurves.tsx";
import { nearestTo, placeOf, rowsAxis } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";
import { PathDesigner } from "./PathDesigner.tsx";
import { Replays } from "./Replays.tsx";

/** One column's chunks of attention, laid along the diagonal of a rows-by-rows map. */
function attentionMap({ rows, chunk, names }: D3mProbe, time: Float32Array, column: number): number[] {
  const own = partOf(time, time.length / names.length, column);
  return range(rows).flatMap((query) =>
    range(rows).map((key) =>
      Math.floor(query / chunk) === Math.floor(key / chunk) ? own[query * chunk + (key % chunk)] : Number.NaN,
    ),
  );
}

export default function D3mView({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const { trace } = picture;
  if (!trace) return null;
  const probe = trace.probe as D3mProbe;
  const { names, rows, times, channels, average } = probe;
  const column = placeOf(picture, names, feature);
  const { left, drain, noise, clean, time, ...taken } = nearestTo(probe.steps, step);
  const lags = range(average.length / channels);
  return (
    <>
      <PathDesigner
        own={probe.paths}
        t={times[Math.min(step, times.length - 1)]}
        series={gridColumn(trace.forward[0], names.length, column)}
        name={names[column]}
      />
      <Replays picture={picture} probe={probe} feature={feature} />
      <GapCurves
        title={drain ? "Two heads, one step" : "One head, one step"}
        hint={`One draw at step ${taken.step}. ${drain ? "The drain's head predicts the clean values with their sign turned." : "DDPM predicts the noise alone."}`}
        probe={probe}
        column={column}
        firstRow={probe.firstRow}
        curves={[
          { grid: left, ink: "guide", label: "State" },
          ...(drain ? [{ grid: drain, ink: "series2", label: "Drain" } as const] : []),
          { grid: noise, ink: "noise", label: "Noise" },
          { grid: clean, ink: "imputed", label: "Clean estimate" },
          { grid: taken.mean, ink: "guide", dashed: true, label: "Next mean" },
        ]}
      />
      <Chart
        title="The moving averages' memory"
        hint="One learned kernel for each channel of the last block. They look backwards only."
        span={time ? 6 : 12}
        height={130}
        x={{ label: probe.firstRow > 0 ? "Columns back" : "Rows back", whole: true }}
        y={{ label: "Weight" }}
        marks={range(channels).map((channel) => ({
          type: "line",
          x: lags,
          y: gridColumn(average, channels, channel).reverse(),
          ink: "imputed",
          width: 1,
          opacity: 0.45,
        }))}
      />
      {time && (
        <Heatmap
          title={`Attention along ${names[column]}`}
          hint="There is no softmax, so a row may listen to nothing. Later rows reach a gap only this way."
          height={130}
          values={attentionMap(probe, time, column)}
          columns={rows}
          x={rowsAxis(rows, "Row heard")}
          y={{ label: "Row asking", domain: [rows + 0.5, 0.5], whole: true }}
          label="Weight"
        />
      )}
    </>
  );
}
