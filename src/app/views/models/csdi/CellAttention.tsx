import { type ReactElement, useState } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { CsdiProbe } from "../../../../models/series/csdi/probe.ts";
import { gridColumn, partOf } from "../../../../numeric/grids.ts";
import { clamp, range } from "../../../../numeric/summary.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { gapDots } from "../common/gap-dots.ts";
import { nearestTo, rowsAxis } from "../common/grids.ts";

/** The attention of one cell, drawn where it falls: along its column, and across its row. */
export function CellAttention({
  probe,
  step,
  column,
}: {
  probe: CsdiProbe;
  step: number;
  column: number;
}): ReactElement {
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
