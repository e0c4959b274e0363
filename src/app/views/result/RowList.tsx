import { useVirtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, type ReactElement, type ReactNode, useEffect, useRef } from "react";
import { clamp } from "../../../numeric/summary.ts";

interface RowListProps {
  label: string;
  count: number;
  /** As `grid-template-columns` takes them. */
  columns: string;
  head: ReactNode;
  /** The selected row, or -1. It is brought into sight. */
  current: number;
  /** The first is what a screen reader and a press take for the row's name. */
  cellsOf(index: number): ReactNode[];
  onChoose(index: number): void;
}

const ROW_HEIGHT = 25;
/** Browsers cap an element's height. The rest of so long a list is reached by sorting it. */
const MOST_ROWS = 300_000;

/** A list of any length in which one row can be chosen, by a press or with the arrow keys. */
export function RowList({ label, count, columns, head, current, cellsOf, onChoose }: RowListProps): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const listed = Math.min(count, MOST_ROWS);
  const rows = useVirtualizer({
    count: listed,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
    overscan: 3,
  });
  useEffect(() => {
    if (current >= 0 && current < listed) rows.scrollToIndex(current);
  }, [current, listed, rows]);
  const onKey = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    scroller.current?.focus();
    onChoose(clamp(current + step, 0, listed - 1));
  };
  return (
    <div className="row-list">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to walk it. */}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the arrow keys are a short cut to its buttons. */}
      <div ref={scroller} tabIndex={0} onKeyDown={onKey}>
        <table aria-label={label} aria-rowcount={listed + 1} style={{ height: rows.getTotalSize() }}>
          <thead>
            <tr style={{ gridTemplateColumns: columns }}>{head}</tr>
          </thead>
          <tbody>
            {rows.getVirtualItems().map(({ index, start }) => {
              const [name, ...cells] = cellsOf(index);
              return (
                <tr
                  key={index}
                  aria-rowindex={index + 2}
                  aria-current={index === current}
                  style={{ top: start, gridTemplateColumns: columns }}
                >
                  <th scope="row">
                    <button type="button" onClick={() => onChoose(index)}>
                      {name}
                    </button>
                  </th>
                  {cells.map((cell, at) => (
                    // biome-ignore lint/suspicious/noArrayIndexKey: a row's cells never change places.
                    <td key={at}>{cell}</td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </div>
  );
}
