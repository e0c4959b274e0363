import { type ReactElement, useMemo, useState } from "react";
import { formatNumber } from "../../../chart/format.ts";
import type { SheetOrder } from "../../../engine/lab/result.ts";
import type { Lane } from "../../../report/lanes.ts";
import { gapsOf } from "../../../table/dataset.ts";
import { positionFrom } from "../../../table/draws.ts";
import type { Filled } from "../../../table/filled.ts";
import { counted } from "../../../table/wording.ts";
import { Figure } from "../../charts/Figure.tsx";
import { useExportOptions } from "../../state/export-options.ts";
import { changeReading } from "../../state/files.ts";
import { lab } from "../../state/lab.ts";
import { useResultView } from "../../state/result-view.ts";
import { useLocked } from "../../state/selectors.ts";
import { type Run, useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { SwitchField } from "../../ui/fields.tsx";
import { serialOf } from "../data/serial.ts";
import { SheetGrid } from "./SheetGrid.tsx";

const WORDS = {
  Filled: { title: "The filled table", only: "Only rows with fills" },
  Forecast: { title: "The table to export", only: "Only the new rows" },
  Generated: { title: "Generated rows", only: null },
  Real: { title: "Real rows", only: null },
};

interface SheetFigureProps {
  run: Run;
  filled: Filled;
  kind: Exclude<Lane["drawn"], "Backtest"> | "Real";
  /** False while the chart shows other rows than these. */
  linked?: boolean;
  /** Where there are several series, the grid opens on this one. */
  series?: number;
}

/** What the export lacks because the file has no row for it. */
function AbsentRows(): ReactElement | null {
  const file = useStore((state) => state.file);
  const added = useStore((state) => state.source?.options.addAbsentRows);
  const locked = useLocked();
  const lacking = useMemo(() => {
    if (!file?.summary.long) return file?.summary.absentRows ?? 0;
    const { data, summary } = file;
    const empty = summary.columns.reduce((sum, { modelled, missing }) => sum + (modelled ? missing : 0), 0);
    return gapsOf(data).length - empty + summary.absentRows * data.features.length;
  }, [file]);
  if (added || lacking <= 0) return null;
  return (
    <p className="muted small">
      The file skips {counted(lacking, "row")}, and so does this.{" "}
      <button type="button" className="link" disabled={locked} onClick={() => changeReading({ addAbsentRows: true })}>
        Add them as gaps
      </button>
    </p>
  );
}

/** The export as a grid, or the file as it came. */
export function SheetFigure({ run, filled, kind, linked = true, series }: SheetFigureProps): ReactElement {
  const options = useExportOptions(run);
  const [drawnOnly, setDrawnOnly] = useState(kind === "Forecast");
  const wanted: SheetOrder = { options: kind === "Real" ? null : options, drawnOnly };
  const { value: sheet, error } = useAnswer(`${serialOf(filled)} ${JSON.stringify(wanted)}`, async () => ({
    run: run.id,
    order: wanted,
    shape: await lab.sheetShape(run.id, wanted),
  }));
  const { title, only } = WORDS[kind];
  const { lines = 0, allLines = 0 } = sheet?.shape ?? {};
  const tally = sheet && `${lines < allLines ? `${formatNumber(lines)} of ` : ""}${counted(allLines, "row")}`;
  const group = series !== undefined && filled.groups.length > 1 ? filled.groups[series] : null;
  const firstDrawn = group && filled.columns.map(({ rows }) => rows[positionFrom(rows, group.start)] ?? Infinity);
  const row = group && firstDrawn && (drawnOnly ? Math.min(...firstDrawn, group.end - 1) : group.start);
  const home = row === null ? undefined : row * filled.features.length + Math.max(firstDrawn?.indexOf(row) ?? 0, 0);
  const onMissed = (): void => {
    // A row that the user went to in the chart should be found here too.
    if (kind === "Filled" && useResultView.getState().selected?.by === "chart") setDrawnOnly(false);
  };
  return (
    <Figure
      title={title}
      hint=""
      caption={
        <h3>
          {title} <span className="muted">{tally}</span>
        </h3>
      }
      actions={only && <SwitchField label={only} value={drawnOnly} onChange={setDrawnOnly} />}
    >
      {error && <p className="callout warning">{error}</p>}
      {sheet && (
        <SheetGrid
          label={title}
          {...sheet}
          result={kind === "Real" || !linked ? undefined : { filled, drawn: kind }}
          home={home}
          onMissed={onMissed}
        />
      )}
      {kind === "Filled" && <AbsentRows />}
    </Figure>
  );
}
