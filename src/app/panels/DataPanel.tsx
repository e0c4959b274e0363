import { lazy, type ReactElement, Suspense, useState } from "react";
import { formatNumber } from "../../chart/format.ts";
import type { OpenedFile } from "../../engine/lab/reading.ts";
import { gapsOf } from "../../table/dataset.ts";
import { counted } from "../../table/wording.ts";
import { SAMPLES, sampleOf } from "../samples.ts";
import { changeReading, openFile, openSample } from "../state/files.ts";
import { borrowFit } from "../state/fits.ts";
import { useLocked } from "../state/selectors.ts";
import { setState, showProblem, useStore } from "../state/store.ts";
import { FileButton } from "../ui/FileButton.tsx";
import { SelectField } from "../ui/fields.tsx";
import { PasteDialog } from "./PasteDialog.tsx";
import { Step } from "./Step.tsx";
import { StopReading } from "./StopReading.tsx";

const ProjectsDialog = lazy(() => import("./ProjectsDialog.tsx"));

function shapeOf({ summary, data }: OpenedFile): string {
  const listed = summary.columns.reduce((sum, column) => sum + (column.modelled ? column.missing : 0), 0);
  const gaps = summary.blankSeries > 0 || (data.rows < summary.rows && !summary.long) ? gapsOf(data).length : listed;
  const series = data.groups.length > 1 ? ` in ${formatNumber(data.groups.length)} series` : "";
  const pace = summary.time
    ? `, ${summary.time.step
        .replace(/^(?=\D)/, "one a ")
        .replace(/^(?=\d)/, "every ")
        .replace("a hour", "an hour")}`
    : "";
  const size = summary.timeAcross
    ? `${formatNumber(data.groups.length)} series of ${formatNumber(data.groups[0].end)} steps`
    : `${formatNumber(data.rows)} rows${series}`;
  return `${size}${pace.replace(", one a step", summary.timeAcross ? "" : "$&")}; ${gaps === 0 ? "no gaps" : counted(gaps, "missing value")}.`;
}

function ColumnChoice({ file }: { file: OpenedFile }): ReactElement {
  const ignored = useStore((state) => state.source?.options.ignore) ?? [];
  const mending = useStore((state) => state.unread !== null);
  const locked = useLocked() || mending;
  const used = file.data.features.map((feature) => feature.name);
  const order = file.summary.columns.map((column) => column.name);
  const names = [...used, ...ignored].sort((a, b) => order.indexOf(a) - order.indexOf(b));
  return (
    <details className="more">
      <summary>
        Columns: {used.length} of {names.length} used
      </summary>
      <div className="check-list">
        {names.map((name) => (
          <label key={name} className="row">
            <input
              type="checkbox"
              checked={!ignored.includes(name)}
              disabled={locked || (used.length === 1 && used[0] === name)}
              onChange={({ target }) =>
                changeReading({
                  ignore: target.checked ? ignored.filter((other) => other !== name) : [...ignored, name],
                })
              }
            />
            <span className="clip" title={name}>
              {name}
            </span>
          </label>
        ))}
      </div>
    </details>
  );
}

/** Leads to the Data view when the reader has something to say. */
function Doubts({ file }: { file: OpenedFile }): ReactElement | null {
  const unread = useStore((state) => state.unread?.source.name);
  const { questions, notes } = file.summary;
  if (!unread && questions.length + notes.length === 0) return null;
  const asking = `${counted(questions.length, "question")} on how to read it`;
  const text = unread
    ? `${unread} could not be read`
    : questions.length > 0
      ? asking
      : `${counted(notes.length, "note")} on how it was read`;
  return (
    <button
      type="button"
      className={`link small doubts${unread || questions.length > 0 ? " callout warning" : ""}`}
      onClick={() => setState({ view: "data" })}
    >
      {text}
    </button>
  );
}

function Offer(): ReactElement | null {
  const offer = useStore((state) => state.offer);
  const locked = useLocked();
  if (!offer) return null;
  const borrow = async (): Promise<void> => borrowFit(offer.fit, offer.from);
  return (
    <p className="callout small">
      {offer.title} was fitted on the same columns of {offer.from}.{" "}
      <button type="button" className="link" disabled={locked} onClick={() => borrow().catch(showProblem)}>
        Use it without training
      </button>
    </p>
  );
}

export function DataPanel(): ReactElement {
  const file = useStore((state) => state.file);
  const opening = useStore((state) => state.opening);
  const sample = useStore(({ source }) => sampleOf(source));
  const own = sample ? [] : [{ value: undefined, label: "Choose a sample" }];
  const [dialog, setDialog] = useState<"paste" | "projects" | null>(null);
  const close = (): void => setDialog(null);
  const projects = (
    <button type="button" className="link small" onClick={() => setDialog("projects")}>
      Projects
    </button>
  );
  return (
    <Step number={1} title="Data" action={projects}>
      <p className="drop-zone">
        Drop a CSV,{" "}
        <FileButton label="Data file" onFile={openFile}>
          choose a file
        </FileButton>{" "}
        or{" "}
        <button type="button" className="link" onClick={() => setDialog("paste")}>
          paste
        </button>
      </p>
      <SelectField
        label="Sample"
        value={sample}
        options={[
          ...own,
          ...SAMPLES.map((value) => ({
            value,
            label: value.title,
            group: value.credit.startsWith("made up") ? "Made up" : "Real data",
          })),
        ]}
        onChange={(chosen) => chosen && openSample(chosen)}
      />
      <p className="muted small" role="status">
        {opening ? `Reading ${opening}…` : file && `${shapeOf(file)}${sample ? ` Source: ${sample.credit}.` : ""}`}
      </p>
      {opening && <StopReading key={opening} />}
      {file && <Doubts file={file} />}
      <Offer />
      {file && <ColumnChoice file={file} />}
      {dialog === "paste" && <PasteDialog onClose={close} />}
      <Suspense>{dialog === "projects" && <ProjectsDialog onClose={close} />}</Suspense>
    </Step>
  );
}
