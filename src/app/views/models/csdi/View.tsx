import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { CsdiProbe } from "../../../../models/csdi/probe.ts";
import type { MasksProbe } from "../../../../models/shared/conditional/probe.ts";
import { gridColumn, partOf } from "../../../../numeric/grids.ts";
import { clamp, range } from "../../../../numeric/summary.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { ReverseSeries } from "../../diffusion/SeriesPictures.tsx";
import { GapCurves } from "../shared/conditional/GapCurves.tsx";
import { gapDots } from "../shared/conditional/gap-dots.ts";
import { nearestTo, placeOf, rowsAxis } from "../shared/conditional/grids.ts";
import { TrainingMasks } from "../shared/conditional/TrainingMasks.tsx";
import type { ModelViewProps } from "../view.ts";

/** The attention of one cell, drawn where it falls: along its column, and across its row. */
function CellAttention({ probe, step, column }: { probe: CsdiProbe; step: number; column: number }): ReactElement {
  const { names, rows, visible } = probe;
  const width = names.length;
  const [picked, pick] = useState<{ row: number; own: number; under: number } | null>(null);
  const gaps = range(rows).filter((row) => !gridColumn(visible, width, column)[row]);
  const { row, own } =
    picked?.under === column && picked.row < rows ? picked : { row: gaps[gaps.length >> 1] ?? rows >> 1, own: column };
  const { time, feature, step: level } = nearestTo(probe.attention, step);
  // Each axis sums to one, so both are shown against an even spread.
  const values = new Float32Array(width * rows).fill(Number.NaN);
  if (feature)
    for (const [other, weight] of partOf(feature, width, row * width + own).entries())
      values[other * rows + row] = weight * width;
  if (time)
    values.set(
      partOf(time, rows, own * rows + row).map((weight) => weight * rows),
      own * rows,
    );
  const marks: Mark[] = [
    gapDots(probe),
    { type: "dots", x: [row + 1], y: [own], ink: "truth", radius: 6, hollow: true },
  ];
  return (
    <Heatmap
      title="Where a cell looks"
      hint={`The ringed cell's attention along time and across columns, in the last block at step ${level}. Dots are gaps. Press any cell.`}
      values={values}
      columns={rows}
      x={rowsAxis(rows)}
      y={{ names }}
      label="Times an even share"
      domain={[0, values.reduce((most, value) => Math.max(most, value || 0), 1)]}
      marks={marks}
      onPick={(x, y) =>
        pick({ row: clamp(Math.round(x) - 1, 0, rows - 1), own: clamp(Math.round(y), 0, width - 1), under: column })
      }
    />
  );
}

export default function CsdiView({ run, picture, step, feature }: ModelViewProps): ReactElement | null {
  const { trace } = picture;
  if (!trace) return null;
  const probe = trace.probe as CsdiProbe;
  const masks = run.probes.masks?.at(-1) as MasksProbe | undefined;
  const column = placeOf(picture, probe.names, feature);
  const left = nearestTo(probe.steps, step);
  const index = trace.reverse.findIndex((frame) => frame.step === left.step);
  const firstDraw = (grid: Float32Array): Float32Array => partOf(grid, probe.visible.length, 0);
  return (
    <>
      {masks && <TrainingMasks masks={masks} names={probe.names} />}
      <ReverseSeries picture={picture} step={step} span={masks ? 6 : 12} title="Known cells stay still" />
      <CellAttention probe={probe} step={step} column={column} />
      <GapCurves
        title="One step"
        hint={`At step ${left.step}, taking the predicted noise from one draw's state leaves an estimate of the clean values.`}
        probe={probe}
        column={column}
        curves={[
          { grid: firstDraw(trace.reverse[index].state), ink: "guide", label: "State" },
          { grid: left.noise, ink: "noise", label: "Predicted noise" },
          { grid: firstDraw(trace.reverse[index + 1].clean), ink: "imputed", label: "Clean estimate" },
        ]}
      />
    </>
  );
}
