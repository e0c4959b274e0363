import type { ReactElement } from "react";
import { formatPercent } from "../../../../chart/format.ts";
import type { Axis, Ink } from "../../../../chart/spec.ts";
import type { StatsProbe } from "../../../../models/forecasters/stats/probe.ts";
import { powerShares } from "../../../../numeric/spectrum.ts";
import type { FigureProps } from "../../../charts/Figure.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { goToStep } from "../../../state/playback.ts";
import type { ModelViewProps } from "../view.ts";

export const FREQUENCY: Axis = { label: "Cycles per row", domain: [0, 0.5] };

type SharesProps = FigureProps & { shares: Float32Array[]; step: number; ink: Ink };

function Shares({ shares, step, ink, ...words }: SharesProps): ReactElement {
  // The window's mean is no wave, and would swamp the rest.
  const waves = shares.map((row) => powerShares(row.subarray(1)));
  const bins = waves[0].length;
  return (
    <Heatmap
      {...words}
      values={waves.toReversed().flatMap((row) => Array.from(row, (share) => Math.log10(share || 1e-9)))}
      columns={bins}
      x={{ ...FREQUENCY, domain: [0.25 / bins, 0.5 + 0.25 / bins] }}
      y={{ label: "Step", domain: [-0.5, shares.length - 0.5], whole: true }}
      label="Share of power"
      domain={[Math.log10(0.25 / bins), Math.log10(Math.min(4 / bins, 1))]}
      format={(power) => formatPercent(10 ** power, 1)}
      inks={[ink]}
      marks={[{ type: "rule", y: step, ink: "observed" }]}
      onPick={(_, y) => goToStep(Math.round(y))}
    />
  );
}

/** The spectrum at every step. */
export function Waterfall({ picture: { trace }, step }: ModelViewProps): ReactElement | null {
  if (!trace) return null;
  const probe = trace.probe as StatsProbe;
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
    </>
  );
}
