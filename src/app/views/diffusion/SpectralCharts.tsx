import type { ReactElement } from "react";
import { extentOf } from "../../../chart/layout.ts";
import type { Spectra } from "../../../engine/lab/spectra.ts";
import type { Trace } from "../../../models/contract.ts";
import { range } from "../../../numeric/summary.ts";
import { Chart } from "../../charts/Chart.tsx";
import { frameIndexAt } from "../../state/playback.ts";
import { flatnessGuides } from "./marks.ts";
import { StepChart } from "./StepChart.tsx";

const SHORT_OF_WHITE = 0.8;

interface Props {
  spectra: Spectra;
  trace: Trace;
  step: number;
}

export function SpectrumChart({ spectra: { forward, reverse, length }, trace, step }: Props): ReactElement {
  const x = range(forward[0].shares.length).map((bin) => bin / length);
  const [least] = extentOf([forward[0].shares], 0.05, true);
  return (
    <Chart
      title="Spectrum at this step"
      hint="Noise lifts the weak, fast frequencies first."
      span={4}
      height={150}
      x={{ label: "Cycles per row" }}
      y={{
        label: "Share of power",
        scale: "log",
        percent: true,
        domain: [Math.max(Math.min(least, 0.1 / x.length), 1e-7), 1],
      }}
      marks={[
        { type: "rule", y: 1 / x.length, ink: "guide", dashed: true, label: "White" },
        { type: "line", x, y: forward[0].shares, ink: "guide", width: 1.1, label: "Clean" },
        { type: "line", x, y: forward[Math.min(step, forward.length - 1)].shares, ink: "noise", label: "Forward" },
        { type: "line", x, y: reverse[frameIndexAt(trace.reverse, step)].shares, ink: "imputed", label: "Reverse" },
      ]}
    />
  );
}

export function FlatnessChart({ spectra: { forward, reverse, ceiling }, trace, step }: Props): ReactElement {
  const last = forward.length - 1;
  const rising = forward.map((spectrum) => spectrum.flatness);
  const falling = reverse.map((spectrum) => spectrum.flatness).reverse();
  return (
    <StepChart
      title="Spectral flatness by step"
      hint={
        rising[last] < SHORT_OF_WHITE * ceiling
          ? "It ends short of white noise: the model keeps some signal, or its noise is smooth."
          : "0 is a pure tone. Even white noise stays under 1."
      }
      span={4}
      height={150}
      step={step}
      y={{ label: "Flatness", domain: [0, 1] }}
      marks={[
        { type: "line", x: range(last + 1), y: rising, ink: "noise", width: 2, label: "Forward" },
        {
          type: "line",
          x: trace.reverse.map((frame) => frame.step).reverse(),
          y: falling,
          ink: "imputed",
          width: 2,
          label: "Reverse",
        },
        ...flatnessGuides(rising, ceiling),
      ]}
    />
  );
}
