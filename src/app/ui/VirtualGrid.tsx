/** A table of any size, of which only the cells in sight are drawn. */
import { useVirtualizer, type VirtualItem } from "@tanstack/react-virtual";
import {
  type HTMLAttributes,
  type ReactElement,
  type ReactNode,
  type RefObject,
  useEffect,
  useRef,
  useState,
} from "react";
import { clamp, range } from "../../numeric/summary.ts";
import { useSize } from "../charts/use-size.ts";

/** Browsers cap an element's height, so in a longer table a pixel of scrolling passes more rows. */
const MOST_HEIGHT = 8e6;
/** Cells are fetched in blocks, with one more on each side, so that scrolling seldom waits. */
const BLOCK = { rows: 40, columns: 8 };

interface GridShape {
  rows: number;
  /** Keep it the same object for as long as it holds. */
  widths: number[];
  rowHeight: number;
  headHeight: number;
  /** The greatest number in the gutter. */
  lastNumber: number;
}

export interface Grid extends GridShape {
  frame: RefObject<HTMLDivElement | null>;
  scroller: RefObject<HTMLDivElement | null>;
  gutter: number;
  size: { width: number; height: number; travel: number };
  /** What is in sight, and the block of cells to fetch for it. */
  shownRows: number[];
  shownColumns: VirtualItem[];
  block: { top: number; count: number; columns: [number, number] };
  onScroll(top: number): void;
  /** Brings a row and a column into sight, with as little movement as will do unless the row is to be `topmost`. */
  seek(row: number | null, column: number | null, topmost?: boolean): void;
}

function blocksAround(first: number, last: number, size: number): [number, number] {
  return [Math.max(0, Math.floor(first / size) - 1) * size, (Math.floor(last / size) + 2) * size];
}

export function useGrid(shape: GridShape): Grid {
  const { rows, widths, rowHeight, headHeight, lastNumber } = shape;
  const [frame, size] = useSize();
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, onScroll] = useState(0);
  const gutter = 22 + 7 * String(lastNumber).length;
  const room = (scroller.current?.clientWidth ?? size.width) - gutter;
  const stretch = Math.max(1, room / widths.reduce((sum, width) => sum + width, 0));
  const across = useVirtualizer({
    horizontal: true,
    count: widths.length,
    paddingStart: gutter,
    scrollPaddingStart: gutter,
    overscan: 2,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => Math.floor(widths[index] * stretch),
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are what the sizes are estimated from.
  useEffect(() => across.measure(), [widths, stretch, gutter]);
  const inSight = Math.max(1, Math.floor((size.height - headHeight - 12) / rowHeight));
  const beyond = Math.max(0, rows - inSight);
  const travel = Math.min(beyond * rowHeight, MOST_HEIGHT);
  const first = Math.round(clamp(scrolled / (travel || 1), 0, 1) * beyond);
  const shownColumns = across.getVirtualItems().filter(({ index }) => index < widths.length);
  const [top, bottom] = blocksAround(first, first + inSight, BLOCK.rows);
  const columns = blocksAround(shownColumns[0]?.index ?? 0, shownColumns.at(-1)?.index ?? 0, BLOCK.columns);
  return {
    ...shape,
    ...{ frame, scroller, gutter, shownColumns, onScroll },
    size: { width: across.getTotalSize(), height: size.height, travel },
    shownRows: range(Math.min(inSight + 2, rows - first)).map((offset) => first + offset),
    block: { top, count: bottom - top, columns },
    seek(row, column, topmost): void {
      if (column !== null) across.scrollToIndex(column);
      if (row === null || !scroller.current || (!topmost && row >= first && row < first + inSight)) return;
      const next =
        topmost || row === first - 1 ? row : row === first + inSight ? first + 1 : row - Math.floor(inSight / 3);
      scroller.current.scrollTop = (next / (beyond || 1)) * travel;
    },
  };
}

interface GridProps extends Pick<HTMLAttributes<HTMLElement>, "onKeyDown" | "onPointerLeave" | "children"> {
  grid: Grid;
  label: string;
  /** A column's heading, a row's number and a cell. `place` must go on the element that each gives. */
  head(column: number, place: Place): ReactElement;
  number(row: number): ReactNode;
  cell(row: number, column: number, place: Place): ReactElement;
}

interface Place {
  left: number;
  width: number;
}

export function VirtualGrid({ grid, label, head, number, cell, children, ...events }: GridProps): ReactElement {
  const { size, gutter, shownColumns } = grid;
  return (
    <div className="preview" ref={grid.frame}>
      <div
        className="preview-scroll"
        ref={grid.scroller}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
        tabIndex={0}
        onScroll={({ currentTarget }) => grid.onScroll(currentTarget.scrollTop)}
        {...events}
      >
        <div style={{ width: size.width, minWidth: "100%", height: `calc(100% + ${size.travel}px)` }}>
          <table
            className="preview-grid"
            style={{ maxHeight: size.height - 2 }}
            aria-label={label}
            aria-rowcount={grid.rows + 1}
            aria-colcount={grid.widths.length + 1}
          >
            <thead>
              <tr style={{ height: grid.headHeight }}>
                <td className="gutter" style={{ width: gutter }} />
                {shownColumns.map(({ index, start, size: width }) => head(index, { left: start, width }))}
              </tr>
            </thead>
            <tbody>
              {grid.shownRows.map((row, offset) => (
                // biome-ignore lint/suspicious/noArrayIndexKey: the rows stay in place, and their contents change.
                <tr key={offset} aria-rowindex={row + 2} style={{ height: grid.rowHeight }}>
                  <th scope="row" className="gutter" style={{ width: gutter }}>
                    {number(row)}
                  </th>
                  {shownColumns.map(({ index, start, size: width }) => cell(row, index, { left: start, width }))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </div>
      {children}
    </div>
  );
}
