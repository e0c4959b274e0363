/** An output exactly as it will be written, of which only the cells in sight are fetched from the lab. */
import {
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  useEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import type { Reading } from "../../../chart/hover.ts";
import type { SheetOrder, SheetShape } from "../../../engine/lab/result.ts";
import { clamp } from "../../../numeric/summary.ts";
import type { Lane } from "../../../report/lanes.ts";
import { positionOf } from "../../../table/draws.ts";
import { FATES, type Filled } from "../../../table/filled.ts";
import { TooltipRows } from "../../charts/Tooltip.tsx";
import { zoomOf } from "../../charts/use-size.ts";
import { lab } from "../../state/lab.ts";
import { select, useResultView } from "../../state/result-view.ts";
import { showProblem } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { useGrid, VirtualGrid } from "../../ui/VirtualGrid.tsx";
import { serialOf } from "../data/serial.ts";
import { cellReading } from "./cell-reading.ts";

interface SheetGridProps {
  label: string;
  run: number;
  order: SheetOrder;
  shape: SheetShape;
  /** What its cells are of. Without it, the grid only shows. */
  result?: { filled: Filled; drawn: Lane["drawn"] };
  /** The cell to bring into sight while none is selected. */
  home?: number;
  /** Called when the selected cell turns out to be in no line that is shown. */
  onMissed?(): void;
}

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** The last word's field for a value, which a grid's cell hands the keys to. */
export const VALUE_FIELD = "typed-value";

export function SheetGrid({ label, run, order, shape, result, home, onMissed }: SheetGridProps): ReactElement {
  const widths = useMemo(
    () => shape.columns.map(({ name, letters }) => clamp(29 + 7 * Math.max(name.length, letters + 1), 64, 220)),
    [shape],
  );
  const grid = useGrid({ rows: shape.lines, widths, rowHeight: 25, headHeight: 26, lastNumber: shape.allLines });
  const { top, count, columns } = grid.block;
  const { value: block } = useAnswer(`${serialOf(shape)} ${top} ${count} ${columns}`, async () => ({
    top,
    left: columns[0],
    lines: await lab.sheetLines(run, order, top, count, columns),
  }));
  const cellAt = (row: number, column: number): { text: string; cell: number } | undefined =>
    block?.lines[row - block.top]?.cells[column - block.left];
  const selected = useResultView((state) => (result ? state.selected : null));
  const width = result?.filled.features.length ?? 1;
  /** Where the keys go on from, and the row of the data set from which Shift extends the selection. */
  const cursor = useRef({ row: 0, column: 0, anchor: 0 });
  const followed = useRef(selected);
  const latest = useRef(grid);
  latest.current = grid;
  const measured = grid.size.height > 0;
  // biome-ignore lint/correctness/useExhaustiveDependencies: only another selection, or other lines, move the table.
  useEffect(() => {
    const cell = selected ? selected.start * width + selected.feature : home;
    // A selection that was made here is in sight already.
    if (cell === undefined || !measured || (selected?.by === "grid" && followed.current !== selected)) {
      followed.current = selected;
      return;
    }
    let wanted = true;
    lab.sheetPlace(run, order, cell).then(
      (place) => {
        if (!wanted) return;
        if (!place) return selected && onMissed?.();
        cursor.current = { ...place, anchor: selected?.start ?? 0 };
        latest.current.seek(place.row, selected ? place.column : null, !selected);
      },
      (error) => wanted && showProblem(error),
    );
    return () => {
      wanted = false;
    };
  }, [selected ?? home, shape.lines, measured]);

  const choose = (row: number, column: number, extend: boolean): void => {
    const cell = cellAt(row, column)?.cell ?? -1;
    if (!result || cell < 0) return;
    const [at, feature] = [Math.floor(cell / width), cell % width];
    const sameSeries = result.filled.groups.some(
      ({ start, end }) => Math.min(at, cursor.current.anchor) >= start && Math.max(at, cursor.current.anchor) < end,
    );
    // Only where the grid's lines are in the data set's order is a stretch of rows what the user sees.
    const stretches =
      extend && sameSeries && selected?.feature === feature && (result.filled.kind === "series" || !order.drawnOnly);
    const anchor = stretches ? cursor.current.anchor : at;
    cursor.current = { row, column, anchor };
    select(result.filled, { feature, start: Math.min(anchor, at), end: Math.max(anchor, at) + 1, by: "grid" });
    grid.seek(row, column);
  };
  const edit = (): void => document.getElementById(VALUE_FIELD)?.focus();
  const onKey = (event: KeyboardEvent): void => {
    if (!result || event.ctrlKey || event.metaKey || event.altKey) return;
    if (selected && /^(Enter|F2|[\d.,-])$/.test(event.key)) {
      if (event.key === "Enter") event.preventDefault();
      edit();
    }
    if (!STEPS[event.key]) return;
    event.preventDefault();
    const [down, across] = selected ? STEPS[event.key] : [0, 1];
    let { row, column } = selected ? cursor.current : { row: grid.shownRows[0], column: -1 };
    // Times, ids and flags cannot be selected, so the keys pass over them.
    do [row, column] = [row + down, column + across];
    while (cellAt(row, column)?.cell === -1);
    choose(row, column, event.shiftKey);
  };

  const [hover, setHover] = useState<{ style: CSSProperties; rows: Reading["rows"] } | null>(null);
  const onHover = ({ currentTarget }: MouseEvent, rows: Reading["rows"] | null): void => {
    const [frame, box, zoom] = [
      grid.frame.current?.getBoundingClientRect(),
      currentTarget.getBoundingClientRect(),
      zoomOf(currentTarget),
    ];
    const style = frame && {
      right: Math.max(frame.right - box.right, 0) / zoom,
      bottom: (frame.bottom - box.top) / zoom + 4,
    };
    setHover(rows && style ? { style, rows } : null);
  };
  const cell = (row: number, column: number, place: CSSProperties): ReactElement => {
    const { text, cell = -1 } = cellAt(row, column) ?? {};
    const kind = shape.columns[column].numeric ? "numeric" : "";
    if (!result || cell < 0)
      return (
        <td key={column} className={result ? `${kind} unmodelled` : kind} style={place}>
          {text}
        </td>
      );
    const [at, feature] = [Math.floor(cell / width), cell % width];
    const own = result.filled.columns[feature];
    const position = positionOf(own.rows, at);
    const fate = position < 0 || result.drawn === "Generated" ? "" : FATES[own.fate[position]];
    const chosen = selected?.feature === feature && at >= selected.start && at < selected.end;
    return (
      // biome-ignore lint/a11y/useKeyWithClickEvents: the grid takes the keys for all its cells.
      <td
        key={column}
        className={`${kind} ${fate === "kept" ? "gap" : fate} selectable`}
        aria-current={chosen || undefined}
        style={{ ...place, "--doubt": fate ? Math.min(own.doubt[position] || 0, 1) : undefined } as CSSProperties}
        onClick={({ shiftKey }) => choose(row, column, shiftKey)}
        onDoubleClick={edit}
        onMouseEnter={(event) => onHover(event, fate ? cellReading(result.filled, feature, at, result.drawn) : null)}
        onMouseLeave={() => setHover(null)}
      >
        {text}
      </td>
    );
  };
  return (
    <VirtualGrid
      grid={grid}
      label={label}
      head={(column, place) => (
        <th
          key={column}
          scope="col"
          aria-colindex={column + 2}
          className={shape.columns[column].numeric ? "numeric" : undefined}
          style={place}
          title={shape.columns[column].name}
        >
          <span className="clip">{shape.columns[column].name}</span>
        </th>
      )}
      number={(row) => (block?.lines[row - block.top] ? block.lines[row - block.top].line + 1 : "…")}
      cell={cell}
      onKeyDown={onKey}
    >
      {hover && (
        <div className="tooltip" role="tooltip" style={hover.style}>
          <TooltipRows rows={hover.rows} />
        </div>
      )}
    </VirtualGrid>
  );
}
