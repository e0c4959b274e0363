import type { ReactElement } from "react";
import type { Mark } from "../../../../chart/spec.ts";
import type { WindowProbe } from "../../../../models/common/conditional/probe.ts";
import { gridColumn } from "../../../../numeric/grids.ts";
import { Chart } from "../../../charts/Chart.tsx";
import type { FigureProps } from "../../../charts/Figure.tsx";
import { rowNumbers, rowsAxis } from "./grids.ts";

export type GapCurve = Pick<Mark, "ink" | "label"> & { grid: Float32Array; dashed?: boolean };

interface Props extends FigureProps {
  probe: WindowProbe;
  column: number;
  curves: GapCurve[];
  /** Rows before this one are history. */
  firstRow?: number;
}

/** What the network takes and gives in one column's gaps, or another's if it has none. */
export function GapCurves({
  probe: { names, rows, visible },
  column: chosen,
  curves,
  firstRow = 0,
  title,
  hint,
  ...figure
}: Props): ReactElement {
  const gapsIn = (place: number): boolean[] =>
    gridColumn(visible, names.length, place).map((seen, row) => !seen && row >= firstRow);
  const column = [chosen, ...names.keys()].find((place) => gapsIn(place).includes(true)) ?? chosen;
  const drawn = gapsIn(column);
  return (
    <Chart
      {...figure}
      title={`${title} in ${names[column]}`}
      hint={drawn.includes(true) ? hint : "This window has no gap; move along the strip."}
      x={{ ...rowsAxis(rows), domain: [firstRow + 0.5, rows + 0.5] }}
      y={{ label: "Deviations", domain: drawn.includes(true) ? undefined : [-3, 3] }}
      marks={curves.map(({ grid, ...style }) => ({
        type: "line",
        x: rowNumbers(rows),
        y: gridColumn(grid, names.length, column).map((value, row) => (drawn[row] ? value : Number.NaN)),
        ...style,
      }))}
    />
  );
}
