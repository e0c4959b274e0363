import type { ReactElement } from "react";
import { formatPercent } from "../../../../chart/format.ts";
import type { Axis, Ink } from "../../../../chart/spec.ts";
import type { StatsProbe } from "../../../../models/stats/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { featureLabel } from "../../../charts/data-axes.ts";
import type { FigureProps } from "../../../charts/Figure.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { goToStep } from "../../../state/playback.ts";
import { frameColumn } from "../../diffusion/frames.ts";
import type { ModelViewProps } from "../view.ts";

const FREQUENCY: Axis = { label: "Cycles per row", domain: [0, 0.5] };

type SharesProps = FigureProps & { shares: Float32Array[]; step: number; ink: Ink };

function Shares({ shares, step, ink, ...words }: SharesProps): ReactElement {
  return (
    <Heatmap
      {...words}
      values={shares.toReversed().flatMap((row) => Array.from(row, (share) => Math.log10(share || 1e-9)))}
      columns={shares[0].length}
      x={FREQUENCY}
      y={{ label: "Step", domain: [-0.5, shares.length - 0.5], whole: true }}
      label="Share of power"
      domain={[Math.log10(0.25 / shares[0].length), Math.log10(Math.min(4 / shares[0].length, 1))]}
      format={(power) => formatPercent(10 ** power, 1)}
      inks={[ink]}
      marks={[{ type: "rule", y: step, ink: "observed" }]}
      onPick={(_, y) => goToStep(Math.round(y))}
    />
  );
}

/** The spectrum at every step, and the denoiser's parts at the step shown. */
export function Waterfall({ picture, step, feature }: ModelViewProps): ReactElement | null {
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
      <Shares
        title="Spectral waterfall, forward"
        hint="Each line of the picture is the spectrum at one step. Noise spreads the power evenly."
        shares={probe.forwardShares}
        ink="noise"
        step={step}
      />
      <Shares
        title="Spectral waterfall, reverse"
        hint="Read it downwards: denoising gathers the power back into a few frequencies."
        shares={probe.reverseShares}
        ink="imputed"
        step={step}
      />
      <Chart
        title={`Two estimates, blended at step ${inside.step}`}
        hint={`The filtered history has a share of ${formatPercent(blend)} in the estimate, and the network the rest.`}
        x={{ label: "Rows ahead", whole: true }}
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
        values={range(width * bins).map((cell) => inside.distortion[(cell % bins) * width + Math.floor(cell / bins)])}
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
