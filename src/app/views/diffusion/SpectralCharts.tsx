import type { ReactElement } from "react";
import { extentOf } from "../../../chart/layout.ts";
import { noteOn } from "../../../chart/notes.ts";
import type { Note } from "../../../chart/spec.ts";
import type { Spectra } from "../../../engine/lab/spectra.ts";
import type { Trace } from "../../../models/contract.ts";
import { range } from "../../../numeric/summary.ts";
import { Chart } from "../../charts/Chart.tsx";
import { frameIndexAt, useNoising } from "../../state/playback.ts";
import { flatnessGuides } from "./marks.ts";
import { StepChart } from "./StepChart.tsx";

const SHORT_OF_WHITE = 0.8;

interface Props {
  spectra: Spectra;
  trace: Trace;
  step: number;
}

export function SpectrumChart({ spectra: { forward, reverse, length }, trace, step }: Props): ReactElement {
  const noising = useNoising();
  const x = range(forward[0].shares.length).map((bin) => (bin + 1) / length);
  const [least] = extentOf([forward[0].shares], 0.05, true);
  const clean = { type: "line", x, y: forward[0].shares, ink: "guide", width: 1.2, label: "Data" } as const;
  const now = noising
    ? ({ y: forward[Math.min(step, forward.length - 1)].shares, ink: "noise", label: "Noised" } as const)
    : ({ y: reverse[frameIndexAt(trace.reverse, step)].shares, ink: "imputed", label: "Draws" } as const);
  const moving = { type: "line", x, width: 1.8, ...now } as const;
  const highest = Math.max(...now.y.slice(x.length / 2));
  return (
    <Chart
      title="Spectrum at this step"
      hint="Each wave's share of the power, over all columns. Slow waves are on the left."
      span={4}
      height={90}
      x={{ label: "Cycles per row", domain: [0, 0.5] }}
      y={{ scale: "log", percent: true, domain: [Math.max(Math.min(least, 0.1 / x.length), 1e-7), 1] }}
      marks={[{ type: "rule", y: 1 / x.length, ink: "guide", dashed: true, label: "White noise" }, clean, moving]}
      notes={[
        ...(step > 0 || !noising ? [{ ...noteOn(moving, 0.85), y: highest }] : []),
        { ...noteOn(clean, 0.3, "below"), y: Math.min(...clean.y.slice(0.2 * x.length, 0.4 * x.length + 1)) },
        { x: 0.27, y: 1 / x.length, text: "White noise", ink: "guide" },
      ]}
    />
  );
}

export function FlatnessChart({ spectra: { forward, reverse, white }, trace, step }: Props): ReactElement {
  const noising = useNoising();
  const last = forward.length - 1;
  const rising = forward.map((spectrum) => spectrum.flatness);
  const up = { type: "line", x: range(last + 1), y: rising, ink: "noise", label: "Forward" } as const;
  const down = {
    type: "line",
    x: trace.reverse.map((frame) => frame.step).reverse(),
    y: reverse.map((spectrum) => spectrum.flatness).reverse(),
    ink: "imputed",
    label: "Reverse",
  } as const;
  const [line, at] = noising
    ? [up, Math.min(step, last)]
    : [down, down.x.length - 1 - frameIndexAt(trace.reverse, step)];
  const notes: Note[] = [
    { x: 0, y: white, text: "White noise", ink: "guide" },
    noteOn(line, 0.75),
    { x: 0.62 * last, y: 0.42 * rising[0] + 0.58 * rising[last], text: "Even pace", ink: "baseline", side: "below" },
  ];
  return (
    <StepChart
      title="Spectral flatness by step"
      hint={
        rising[last] < SHORT_OF_WHITE * white
          ? "It ends short of white noise: the model keeps some signal, or its noise is smooth."
          : "0 is a pure tone. The dashed line is what white noise averages."
      }
      span={4}
      height={90}
      step={step}
      y={{ domain: [0, 1] }}
      marks={[
        ...flatnessGuides(rising, white),
        { ...line, width: 2.2 },
        { type: "dots", x: [line.x[at]], y: [line.y[at]], ink: line.ink, radius: 4 },
      ]}
      notes={notes}
    />
  );
}
