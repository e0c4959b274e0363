import type { ReactElement } from "react";
import { formatPercent } from "../../../../chart/format.ts";
import type { StatsProbe } from "../../../../models/forecasters/stats/probe.ts";
import { transposed } from "../../../../numeric/grids.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel } from "../../../charts/data-axes.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { frameColumn } from "../../diffusion/frames.ts";
import { AHEAD } from "../common/forecast-column.ts";
import type { ModelViewProps } from "../view.ts";
import { FREQUENCY } from "./Waterfall.tsx";

/** The denoiser's parts at the step shown. */
export function DenoiserParts({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const { trace, width, data } = picture;
  if (!trace) return null;
  const probe = trace.probe as StatsProbe;
  const { names, window, blend } = probe;
  const inside = probe.steps.find((own) => own.step <= step) ?? probe.steps[probe.steps.length - 1];
  const { index = 0, centre = 0, scale = 1 } = picture.columns[feature] ?? {};
  const origin = trace.firstNoisedRow ?? 0;
  const ahead = range(data.rows - origin).map((row) => row + 1);
  const inUnits = (values: Float32Array): number[] =>
    ahead.map((row) => centre + scale * values[(row - 1) * width + index]);
  const state = (trace.reverse.find((frame) => frame.step === inside.step) ?? trace.reverse[0]).state;
  const [anchor, denoised] = [probe.anchor, inside.denoised].map(inUnits);
  const bins = probe.filterGain.length;
  const frequencies = range(bins).map((bin) => bin / window);
  return (
    <>
      <Chart
        title={`Two estimates, blended at step ${inside.step}`}
        hint={`The filtered history has a share of ${formatPercent(blend)} in the estimate, and the network the rest.`}
        x={AHEAD}
        y={{ label: featureLabel(data.features[feature]) }}
        marks={[
          {
            type: "line",
            x: ahead,
            y: frameColumn(picture, state, feature).subarray(origin),
            ink: "noise",
            width: 1,
            opacity: 0.7,
            label: "Noisy state",
          },
          { type: "line", x: ahead, y: anchor, ink: "series2", label: "Filtered history" },
          { type: "line", x: ahead, y: denoised, ink: "series4", label: "Network" },
          {
            type: "line",
            x: ahead,
            y: anchor.map((value, row) => blend * value + (1 - blend) * denoised[row]),
            ink: "imputed",
            width: 2.4,
            label: "Blend",
          },
        ]}
      />
      <Heatmap
        title="How far noise distorts the history"
        hint={`Its mean opens a gate on each column; that of ${names[index]} stands at ${inside.gate[index].toFixed(2)}.`}
        values={transposed(inside.distortion, width)}
        columns={bins}
        x={FREQUENCY}
        y={{ names }}
        label="Change in magnitude"
        domain={[-3, 3]}
        inks={["series2", "series1"]}
      />
      <Chart
        title="The learned filter"
        hint="What each frequency of the history is multiplied by, and how far its gate is open."
        x={FREQUENCY}
        y={{ label: "Factor" }}
        marks={[
          { type: "line", x: frequencies, y: probe.filterGain, ink: "series2", label: "Gain" },
          { type: "line", x: frequencies, y: probe.frequencyGate, ink: "series4", label: "Gate" },
        ]}
      />
      <Chart
        title="The filter's phase"
        hint="How far each frequency is shifted along its cycle."
        x={FREQUENCY}
        y={{ label: "Radians", domain: [-Math.PI, Math.PI] }}
        marks={[{ type: "dots", x: frequencies, y: probe.filterPhase, ink: "series2", label: "Phase" }]}
      />
    </>
  );
}
