import { type ReactElement, useMemo, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import { alphaBars } from "../../../../diffusion/schedule.ts";
import { noisedWith } from "../../../../diffusion/trace.ts";
import { coloured, covariance, noiseFactor } from "../../../../models/series/process-diffusion/covariance.ts";
import type { ProcessProbe } from "../../../../models/series/process-diffusion/probe.ts";
import { gridColumn } from "../../../../numeric/grids.ts";
import { flatness, powerSpectrum } from "../../../../numeric/spectrum.ts";
import { clamp, mean, range } from "../../../../numeric/summary.ts";
import { thin } from "../../../../numeric/thin.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { Segmented, SliderField } from "../../../ui/fields.tsx";
import { StepChart } from "../../diffusion/StepChart.tsx";

interface Props {
  probe: ProcessProbe;
  betas: number[];
  /** [noised rows, width], and the chosen column's place in it. */
  clean: Float32Array;
  width: number;
  index: number;
  step: number;
}

const NOISES = [
  { noise: "white", label: "White", ink: "baseline" },
  { noise: "ou", label: "Ornstein-Uhlenbeck", ink: "series2" },
  { noise: "gp", label: "Gaussian process", ink: "series1" },
] as const;
const MATRICES = [
  { value: "noise", label: "Noise" },
  { value: "context", label: "Known points" },
];
const MOST_LEVELS = 25;
const TIME = "Time, in windows";

/** One window corrupted three ways from the same white noise. Moving a stamp or the slider changes only these pictures. */
export function NoiseBench({
  probe: { kernel, white, reach, ...probe },
  betas,
  clean,
  width,
  index,
  step,
}: Props): ReactElement {
  const [noiseLength, setLength] = useState(kernel.noiseLength);
  const [times, setTimes] = useState(probe.times);
  const [matrix, setMatrix] = useState("noise");
  const { bars, levels, noises } = useMemo(() => {
    const bars = alphaBars(betas);
    const levels = [...thin(range(betas.length), MOST_LEVELS), betas.length];
    const noises = NOISES.map((kind) => {
      const added = coloured(noiseFactor(times, { noise: kind.noise, noiseLength }), white);
      const at = (level: number): Float32Array => noisedWith(clean, added, bars[level]);
      const label = kind.noise === kernel.noise ? `${kind.label} (this run)` : kind.label;
      return { ...kind, label, at, flatness: levels.map((level) => flatness(powerSpectrum(at(level), width))) };
    });
    return { bars, levels, noises };
  }, [betas, times, noiseLength, white, clean, width, kernel.noise]);

  const column = (grid: Float32Array): number[] => gridColumn(grid, width, index);
  const last = bars.length - 1;
  const domain = extentOf(
    noises.flatMap(({ at }) => [0, last >> 2, last].map((level) => column(at(level)))),
    0.12,
  );
  const sigma = covariance(times, { noise: kernel.noise, noiseLength });
  const neighbours = mean(range(times.length - 1).map((row) => sigma[row * times.length + row + 1]));
  const context = reach !== null && matrix === "context";
  const moveNearest = (time: number): void => {
    const distances = times.map((own) => Math.abs(own - time));
    const row = distances.indexOf(Math.min(...distances));
    setTimes(times.with(row, clamp(time, times[row - 1] ?? 0, times[row + 1] ?? time)));
  };
  const line = ({ ink, label, noise }: (typeof noises)[number], x: number[], y: number[]): Mark => ({
    type: "line",
    x,
    y,
    ink,
    label,
    width: noise === kernel.noise ? 2.2 : 1.2,
  });

  return (
    <>
      <Chart
        title="One window, three noises"
        hint="All three come from the same random numbers. Drag a time stamp: close stamps get nearly the same noise."
        span={8}
        height={160}
        actions={
          <SliderField
            label="Noise length"
            min={-2.3}
            max={0}
            step={0.01}
            value={Math.log10(noiseLength)}
            text={noiseLength.toPrecision(2)}
            onChange={(power) => setLength(10 ** power)}
          />
        }
        x={{ label: TIME, domain: [0, probe.times[times.length - 1] || 1] }}
        y={{ label: "Deviations", domain }}
        onPick={moveNearest}
        marks={[
          { type: "line", x: times, y: column(clean), ink: "guide", width: 1.2, dashed: true, label: "Clean" },
          ...noises.map((kind) => line(kind, times, column(kind.at(Math.min(step, last))))),
          {
            type: "dots",
            x: times,
            y: times.map(() => 0.97 * domain[0] + 0.03 * domain[1]),
            ink: "observed",
            radius: 3,
            hollow: true,
            label: "Time stamps",
            silent: true,
          },
        ]}
      />
      <Heatmap
        title={context ? "Reach of known points" : "Covariance of the noise"}
        hint={
          context
            ? "How much a known point tells each other one, as the neural process learned it."
            : `Neighbouring rows correlate at ${(neighbours || 0).toFixed(2)}. Near 0, this is an ordinary diffusion.`
        }
        span={4}
        height={160}
        actions={reach !== null && <Segmented label="Matrix" value={matrix} options={MATRICES} onChange={setMatrix} />}
        values={context ? covariance(times, { noise: "gp", noiseLength: reach }) : sigma}
        columns={times.length}
        x={{ label: "Row" }}
        y={{ label: "Row" }}
        label={context ? "Weight" : "Covariance"}
        domain={[0, 1]}
        inks={["noise"]}
      />
      <StepChart
        title="Flatness under each noise"
        hint="Only white noise climbs to a flat spectrum."
        span={4}
        height={150}
        step={step}
        y={{ label: "Flatness", domain: [0, 1] }}
        marks={noises.map((kind) => line(kind, levels, kind.flatness))}
      />
    </>
  );
}
