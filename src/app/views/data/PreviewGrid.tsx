/** The whole table, of which only the cells in sight are fetched from the lab and drawn. */
import { type ReactElement, useEffect, useMemo, useRef } from "react";
import { clamp } from "../../../numeric/summary.ts";
import type { ColumnSummary, PreviewCell } from "../../../table/describe.ts";
import { lab } from "../../state/lab.ts";
import { useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { useGrid, VirtualGrid } from "../../ui/VirtualGrid.tsx";
import { ColumnHead } from "./ColumnHead.tsx";
import type { ReadingProps } from "./overrides.ts";
import { serialOf } from "./serial.ts";

function widthOf({ name, unit, kind }: ColumnSummary): number {
  return clamp(
    24 + 7.4 * (name.length + (unit?.length ?? -1) + 1),
    kind === "time" ? 172 : kind === "number" ? 100 : 124,
    220,
  );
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
  const id = serialOf(summary);
  const widths = useMemo(() => columns.map(widthOf), [columns]);
  const grid = useGrid({ rows, widths, rowHeight: 26, headHeight: 68, lastNumber: rows });
  const followed = useRef(selected);
  useEffect(() => {
    const index = columns.findIndex(({ name }) => name === selected);
    if (followed.current !== selected && index >= 0) grid.seek(null, index);
    followed.current = selected;
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new request moves the table.
  useEffect(() => {
    if (!sought) return;
    grid.seek(sought.row, sought.column);
    grid.scroller.current?.scrollIntoView({ block: "center" });
  }, [sought]);
  const { top, count, columns: span } = grid.block;
  const { value: block } = useAnswer(`${id} ${top} ${count} ${span}`, async () => ({
    id,
    top,
    left: span[0],
    cells: await lab.preview(unread, top, count, span),
  }));
  return (
    <VirtualGrid
      grid={grid}
      label="Preview"
      head={(index, place) => (
        <th key={index} scope="col" aria-colindex={index + 2} className={classOf(columns[index])} style={place}>
          <ColumnHead column={columns[index]} {...reading} />
        </th>
      )}
      number={(row) => row + 1}
      cell={(row, index, place) => {
        const cell = block?.id === id ? block.cells[row - block.top]?.[index - block.left] : undefined;
        const suspect = marked?.has(row * columns.length + index);
        return (
          <td
            key={index}
            className={classOf(columns[index], cell) + (suspect ? " suspect" : "")}
            style={place}
            title={suspect ? `${cell?.text}: suspect` : cell?.text}
          >
            {asWritten ? cell?.text : (cell?.read ?? (cell?.text && <s>{cell.text}</s>))}
          </td>
        );
      }}
    />
  );
}
