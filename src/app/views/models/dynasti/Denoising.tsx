import { type ReactElement, useState } from "react";
import { extentOf } from "../../../../chart/layout.ts";
import type { Mark } from "../../../../chart/spec.ts";
import type { MapReading } from "../../../../engine/lab/sensor-map.ts";
import { curveOf, fourierBasis } from "../../../../models/series/dynasti/fourier.ts";
import type { DynastiProbe } from "../../../../models/series/dynasti/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { rowAxis } from "../../../charts/data-axes.ts";
import { SliderField } from "../../../ui/fields.tsx";
import { nearestTo } from "../common/grids.ts";
import { coefficientNames } from "./attention.ts";

interface DenoisingProps {
  reading: MapReading;
  probe: DynastiProbe;
  step: number;
  label: string;
}

function windowOf({ stretch, window, scores }: MapReading): ReturnType<typeof rowAxis> & { truth: Mark[] } {
  const end = window.start + window.rows;
  const rows = rowAxis(stretch, window.start, end);
  const y = stretch.values.subarray(window.start, end);
  return { ...rows, truth: scores ? [{ type: "line", x: rows.x, y, ink: "truth", width: 2, label: "Truth" }] : [] };
}

/** One range for every step, so that the picture holds still while it plays. */
function domainOf({ frames, stretch, window }: MapReading): [number, number] {
  const truth = stretch.values.subarray(window.start, window.start + window.rows);
  return extentOf([truth, ...frames.flatMap(({ draws }) => draws)], 0.04);
}

export function Draws({ reading, step, label }: DenoisingProps): ReactElement {
  const { axis, x, truth } = windowOf(reading);
  const frame = nearestTo(reading.frames, step);
  const draws = frame.draws.map(
    (y): Mark => ({ type: "line", x, y, ink: "imputed", opacity: 0.5, label: "Draws", silent: true }),
  );
  return (
    <Chart
      title={`The virtual sensor's draws at step ${frame.step}`}
      hint="Only this one series is diffused. The real sensors are never noised."
      height={150}
      x={axis}
      y={{ label, domain: domainOf(reading) }}
      marks={[...draws, ...truth]}
    />
  );
}

export function Coefficients({ reading, probe, step, label }: DenoisingProps): ReactElement {
  const harmonics = probe.tokens / 2 - 1;
  const [kept, setKept] = useState(harmonics);
  const { index, count, centre, scale } = reading.channel;
  const { axis, x, truth } = windowOf(reading);
  const codeOf = ({ code }: DynastiProbe["steps"][number]): number[] =>
    range(probe.tokens).map((token) => scale * (code?.[token * count + index] ?? 0));
  const shown = nearestTo(probe.steps, step);
  const code = codeOf(shown);
  const isKept = (token: number): boolean => token >= 2 * harmonics || token % harmonics < kept;
  const only = (keep: boolean): number[] => code.map((value, token) => (isKept(token) === keep ? value : 0));
  const curve = curveOf(fourierBasis(probe.window, harmonics), only(true)).map((value) => centre + value);
  return (
    <>
      <Chart
        title={`Coefficients at step ${shown.step}`}
        hint="FDynaSTI diffuses these few numbers in place of the rows. The level is measured from the mean of all sensors."
        span={4}
        height={150}
        x={{ names: coefficientNames(probe.tokens) }}
        y={{ label, domain: extentOf(probe.steps.map(codeOf), 0.04) }}
        marks={[true, false].map((keep) => ({
          type: "bars",
          x: range(probe.tokens),
          y: only(keep),
          ink: keep ? "imputed" : "guide",
          label: keep ? "Kept" : "Left out",
        }))}
      />
      <Chart
        title="The curve they give"
        hint="Nothing faster than the last harmonic can appear, and the bands leave that error out."
        span={4}
        height={150}
        actions={
          <SliderField
            label="Harmonics"
            value={kept}
            min={0}
            max={harmonics}
            step={1}
            text={`${kept}`}
            onChange={setKept}
          />
        }
        x={axis}
        y={{ label, domain: domainOf(reading) }}
        marks={[
          { type: "line", x, y: curve.subarray(0, x.length), ink: "imputed", width: 2, label: "Curve" },
          ...truth,
        ]}
      />
    </>
  );
}
