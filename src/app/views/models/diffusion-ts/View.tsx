import type { ReactElement } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Axis } from "../../../../chart/spec.ts";
import type { DiffusionTsProbe } from "../../../../models/series/diffusion-ts/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel, rowAxis } from "../../../charts/data-axes.ts";
import { frameIndexAt } from "../../../state/playback.ts";
import { frameColumn } from "../../diffusion/frames.ts";
import { NumbersOnly } from "../common/NumbersOnly.tsx";
import type { ModelViewProps } from "../view.ts";
import { Guidance } from "./Guidance.tsx";

const SIZE = { span: 4, height: 160 } as const;

const PARTS = [
  { name: "trend", title: "Trend", ink: "series1", hint: "A cubic in time, which also carries the window's level." },
  {
    name: "season",
    title: "Season",
    ink: "series2",
    hint: "The strongest few harmonics. Mind the scale: often small.",
  },
  {
    name: "remainder",
    title: "Remainder",
    ink: "series4",
    hint: "The rest. Nothing forces the split to be the true one.",
  },
] as const;

export default function DiffusionTsView({ picture, step, feature }: ModelViewProps): ReactElement {
  const { trace, data } = picture;
  const probe = trace?.probe as DiffusionTsProbe | undefined;
  const place = picture.columns[feature];
  if (!trace || !probe || !place) return <NumbersOnly />;
  const { axis, x } = rowAxis(data);
  const label = featureLabel(data.features[feature]);
  const column = (grid: Float32Array): Float64Array => frameColumn(picture, grid, feature);
  const swing = (grid: Float32Array): Float64Array => column(grid).map((value) => value - place.centre);
  const at = frameIndexAt(trace.reverse, step);
  const [now, last] = [probe.parts[at], probe.parts[probe.parts.length - 1]];
  const swingAxis = (name: "season" | "remainder"): Axis => ({
    label: "Added to the trend",
    domain: extentOf(
      probe.parts.map((parts) => swing(parts[name])),
      0.06,
    ),
  });
  const trendAxis: Axis = {
    label,
    domain: extentOf(
      probe.parts.flatMap(({ trend }) => [column(trend), column(last.state)]),
      0.06,
    ),
  };
  const sum = column(now.trend.map((value, cell) => value + now.season[cell] + now.remainder[cell]));

  return (
    <>
      {PARTS.map(({ name, title, ink, hint }) => {
        const read = name === "trend" ? column : swing;
        return (
          <Chart
            key={name}
            {...SIZE}
            title={title}
            hint={name === "remainder" || now.picked ? hint : "This run has no trend and season layers."}
            x={axis}
            y={name === "trend" ? trendAxis : swingAxis(name)}
            marks={[
              { type: "line", x, y: read(last[name]), ink: "guide", width: 1.1, label: "At the end" },
              { type: "line", x, y: read(now[name]), ink, width: 2, label: "At this step" },
            ]}
          />
        );
      })}
      <Chart
        {...SIZE}
        title="The three parts, summed"
        hint="Their sum is the network's guess at the clean window."
        x={axis}
        y={{
          label,
          domain: extentOf(
            probe.parts.map(({ state }) => column(state)),
            0.06,
          ),
        }}
        marks={[
          { type: "line", x, y: column(now.state), ink: "noise", width: 1.2, label: "Noisy input" },
          { type: "line", x, y: sum, ink: "imputed", width: 2, label: "Sum" },
        ]}
      />
      <Chart
        {...SIZE}
        title="Harmonics kept"
        hint={now.picked ? "Tall bars are the rhythms that the season is built from." : "This run has no season layer."}
        x={{ label: "Cycles per window", whole: true }}
        y={{ label: "Share of channels", percent: true, domain: [0, 1] }}
        marks={
          now.picked
            ? [
                {
                  type: "bars",
                  x: range(now.picked.length).map((bin) => bin + 1),
                  y: now.picked,
                  ink: "series2",
                  label: "At this step",
                },
              ]
            : []
        }
      />
      <Guidance picture={picture} probe={probe} step={step} feature={feature} {...SIZE} />
    </>
  );
}
