/** The whole table, of which only the cells in sight are fetched from the lab and drawn. */
import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { clamp, range } from "../../../numeric/summary.ts";
import type { ColumnSummary, PreviewCell } from "../../../table/describe.ts";
import { useSize } from "../../charts/use-size.ts";
import { lab } from "../../state/lab.ts";
import { useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { ColumnHead } from "./ColumnHead.tsx";
import type { ReadingProps } from "./overrides.ts";
import { serialOf } from "./serial.ts";

const ROW_HEIGHT = 26;
const HEAD_HEIGHT = 68;
/** Browsers cap an element's height, so in a longer table a pixel of scrolling passes more rows. */
const MOST_HEIGHT = 8e6;
/** Cells are fetched in blocks, with one more on each side, so that scrolling seldom waits. */
const BLOCK = { rows: 40, columns: 8 };

function widthOf({ name, unit, kind }: ColumnSummary): number {
  return clamp(
    24 + 7.4 * (name.length + (unit?.length ?? -1) + 1),
    kind === "time" ? 172 : kind === "number" ? 100 : 124,
    220,
  );
}

function blocksAround(first: number, last: number, size: number): [number, number] {
  return [Math.max(0, Math.floor(first / size) - 1) * size, (Math.floor(last / size) + 2) * size];
}

function classOf({ kind, modelled }: ColumnSummary, cell?: PreviewCell): string {
  return [
    (kind === "number" || kind === "integer") && "numeric",
    !modelled && "unmodelled",
    cell?.read === null && "gap",
  ]
    .filter(Boolean)
    .join(" ");
}

export interface PreviewProps extends ReadingProps {
  /** Suspect cells, each as row × columns + column. */
  marked?: Set<number>;
  /** A cell to bring into sight, anew for each object given. */
  sought?: { row: number; column: number };
}

export function PreviewGrid({
  asWritten,
  marked,
  sought,
  ...reading
}: PreviewProps & { asWritten: boolean }): ReactElement {
  const { summary } = reading;
  const { rows, columns } = summary;
  const unread = useStore((state) => state.unread !== null);
  const selected = useStore((state) => state.file?.data.features[state.feature].name);
  const [frame, size] = useSize();
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const gutter = 22 + 7 * String(rows).length;
  const id = serialOf(summary);
  const widths = useMemo(() => columns.map(widthOf), [columns]);
  const room = (scroller.current?.clientWidth ?? size.width) - gutter;
  const stretch = Math.max(1, room / widths.reduce((sum, width) => sum + width, 0));
  const across = useVirtualizer({
    horizontal: true,
    count: columns.length,
    paddingStart: gutter,
    scrollPaddingStart: gutter,
    overscan: 2,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => Math.floor(widths[index] * stretch),
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are what the sizes are estimated from.
  useEffect(() => across.measure(), [widths, stretch]);
  const followed = useRef(selected);
  useEffect(() => {
    const index = columns.findIndex(({ name }) => name === selected);
    if (followed.current !== selected && index >= 0) across.scrollToIndex(index);
    followed.current = selected;
  }, [selected, columns, across]);

  const inSight = Math.max(1, Math.floor((size.height - HEAD_HEIGHT - 16) / ROW_HEIGHT));
  const beyond = Math.max(0, rows - inSight);
  const travel = Math.min(beyond * ROW_HEIGHT, MOST_HEIGHT);
  const first = Math.round(clamp(scrolled / (travel || 1), 0, 1) * beyond);
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new request moves the table.
  useEffect(() => {
    if (!sought || !scroller.current) return;
    scroller.current.scrollTop = ((sought.row - inSight / 2) / (beyond || 1)) * travel;
    scroller.current.scrollIntoView({ block: "center" });
    across.scrollToIndex(sought.column);
  }, [sought]);
  const items = across.getVirtualItems().filter(({ index }) => index < columns.length);
  const [top, bottom] = blocksAround(first, first + inSight, BLOCK.rows);
  const span = blocksAround(items[0]?.index ?? 0, items.at(-1)?.index ?? 0, BLOCK.columns);
  const { value: block } = useAnswer(`${id} ${top} ${bottom} ${span}`, async () => ({
    id,
    top,
    left: span[0],
    cells: await lab.preview(unread, top, bottom - top, span),
  }));
  const cellAt = (row: number, column: number): PreviewCell | undefined =>
    block?.id === id ? block.cells[row - block.top]?.[column - block.left] : undefined;
  return (
    <div className="preview" ref={frame}>
      <div
        className="preview-scroll"
        ref={scroller}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
        tabIndex={0}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      >
        <div style={{ width: across.getTotalSize(), minWidth: "100%", height: `calc(100% + ${travel}px)` }}>
          <table
            className="preview-grid"
            style={{ maxHeight: size.height - 2 }}
            aria-label="Preview"
            aria-rowcount={rows + 1}
            aria-colcount={columns.length + 1}
          >
            <thead>
              <tr style={{ height: HEAD_HEIGHT }}>
                <td className="gutter" style={{ width: gutter }} />
                {items.map(({ index, start, size: width }) => (
                  <th
                    key={index}
                    scope="col"
                    aria-colindex={index + 2}
                    className={classOf(columns[index])}
                    style={{ left: start, width }}
                  >
                    <ColumnHead column={columns[index]} {...reading} />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {range(Math.min(inSight + 2, rows - first)).map((offset) => (
                <tr key={offset} aria-rowindex={first + offset + 2} style={{ height: ROW_HEIGHT }}>
                  <th scope="row" className="gutter" style={{ width: gutter }}>
                    {first + offset + 1}
                  </th>
                  {items.map(({ index, start, size: width }) => {
                    const cell = cellAt(first + offset, index);
                    const suspect = marked?.has((first + offset) * columns.length + index);
                    return (
                      <td
                        key={index}
                        className={classOf(columns[index], cell) + (suspect ? " suspect" : "")}
                        style={{ left: start, width }}
                        title={suspect ? `${cell?.text}: suspect` : cell?.text}
                      >
                        {asWritten ? cell?.text : (cell?.read ?? (cell?.text && <s>{cell.text}</s>))}
                      </td>
                    );
                  })}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </div>
    </div>
  );
}
