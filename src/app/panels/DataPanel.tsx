import type { ReactElement } from "react";
import { formatNumber } from "../../chart/format.ts";
import type { OpenedFile } from "../../engine/lab/lab.ts";
import { SAMPLES } from "../samples.ts";
import { changeReading, openFile, openSample } from "../state/files.ts";
import { useLocked } from "../state/selectors.ts";
import { useStore } from "../state/store.ts";
import { FileButton } from "../ui/FileButton.tsx";
import { SelectField } from "../ui/fields.tsx";
import { Step } from "./Step.tsx";

function shapeOf({ summary, data }: OpenedFile): string {
  const gaps = summary.columns.reduce((sum, column) => sum + (column.modelled ? column.missing : 0), 0);
  const series = data.groups.length > 1 ? ` in ${formatNumber(data.groups.length)} series` : "";
  const pace = summary.time
    ? `, ${summary.time.step
        .replace(/^(?=\D)/, "one a ")
        .replace(/^(?=\d)/, "every ")
        .replace("a hour", "an hour")}`
    : "";
  return `${formatNumber(data.rows)} rows${series}${pace}; ${gaps === 0 ? "no" : formatNumber(gaps)} ${gaps === 1 ? "gap" : "gaps"}.`;
}

function ColumnChoice({ file }: { file: OpenedFile }): ReactElement {
  const ignored = useStore((state) => state.source?.options.ignore) ?? [];
  const locked = useLocked();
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

export function DataPanel(): ReactElement {
  const file = useStore((state) => state.file);
  const opening = useStore((state) => state.opening);
  const sample = SAMPLES.find((candidate) => candidate.file === file?.summary.name);
  const own = sample ? [] : [{ value: undefined, label: "Choose a sample" }];
  return (
    <Step number={1} title="Data">
      <p className="drop-zone">
        Drop a CSV anywhere, or{" "}
        <FileButton label="Data file" onFile={openFile}>
          choose a file
        </FileButton>
      </p>
      <SelectField
        label="Sample"
        value={sample}
        options={[...own, ...SAMPLES.map((value) => ({ value, label: value.title }))]}
        onChange={(chosen) => chosen && openSample(chosen)}
      />
      <p className="muted small" role="status">
        {opening ? `Reading ${opening}…` : file && `${shapeOf(file)}${sample ? ` Source: ${sample.credit}.` : ""}`}
      </p>
      {file && <ColumnChoice file={file} />}
    </Step>
  );
}
