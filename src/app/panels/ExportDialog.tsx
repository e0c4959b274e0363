import { type ReactElement, useState } from "react";
import type { ExportOptions } from "../../engine/results/formats.ts";
import { rulingsFor } from "../../engine/saved/project.ts";
import { messageOf } from "../../errors.ts";
import { FILLED_TABLE_ADVICE, IMPROPER_DRAWS, POOLING_ADVICE } from "../../report/advice.ts";
import { classAuditOf } from "../../report/record.ts";
import { counted } from "../../table/wording.ts";
import { downloadClasses } from "../state/classes.ts";
import { changeExport as change, useExportOptions } from "../state/export-options.ts";
import { lab } from "../state/lab.ts";
import { downloadReport } from "../state/report.ts";
import { layRulings } from "../state/rulings.ts";
import { shownRun, useModel } from "../state/selectors.ts";
import { useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { download, stemOf } from "../ui/download.ts";
import { type Choice, SelectField, SwitchField } from "../ui/fields.tsx";

const WORDS = {
  impute: {
    file: "filled",
    button: "Download the filled table",
    about: "Your table as it came, with only its gaps filled",
  },
  forecast: {
    file: "forecast",
    button: "Download the forecast",
    about: "The rows after your table's end, as forecast",
  },
  generate: {
    file: "synthetic",
    button: "Download the synthetic rows",
    about: "New rows in your table's layout, generated",
  },
};

const BANDS = [0.5, 0.8, 0.9, 0.95].map((value) => ({ value, label: `${100 * value}%` }));

const FORMATS: Choice<Required<ExportOptions>["format"]>[] = [
  { value: "csv", label: "Text (CSV)" },
  { value: "parquet", label: "Parquet" },
];

export function ExportDialog({ onClose }: { onClose(): void }): ReactElement | null {
  const run = useStore(shownRun);
  const stem = useStore((state) => stemOf(state.source?.name ?? "data"));
  const hiddenCount = useStore((state) => state.hidden?.count ?? 0);
  const question = useStore((state) => state.file?.summary.questions[0]);
  const model = useModel(run?.setup.experiment.model);
  const isParquet = useStore((state) => state.file?.summary.format === "parquet");
  const options = useExportOptions(run);
  const ruled = useStore((state) => (run ? rulingsFor(state.rulings, run.setup).length : 0));
  const across = useStore((state) => Boolean(state.file?.summary.timeAcross));
  const [notes, setNotes] = useState<string[]>([]);
  if (!run || !model) return null;
  const { task } = run.setup.experiment;
  const attempt = (work: () => Promise<void>) => (): void =>
    void layRulings([run.id])
      .then(work)
      .catch((error) => setNotes([messageOf(error)]));
  const saveTable = attempt(async () => {
    const written = await lab.exportTable(run.id, options);
    download(`${stem}-${WORDS[task].file}.${written.extension}`, written.bytes);
    setNotes(written.notes);
  });
  const saveDraws = attempt(async () => download(`${stem}-draws.csv`, await lab.exportDraws(run.id, options)));
  const saveReport = attempt(() => downloadReport([run.id]));
  return (
    <Dialog title="Export" onClose={onClose}>
      <p className="muted">
        {WORDS[task].about} by {run.title}.{ruled > 0 && ` It follows your ${counted(ruled, "ruling")}.`}
      </p>
      {run.preview && <p className="callout warning">This is only the preview. Press Run for the chosen model.</p>}
      {run.assessment?.task === "impute" && ruled === 0 && run.assessment.audit.keptEmpty && (
        <p className="callout">
          Gaps judged meaningfully missing stay empty. You can overrule that in the Result view.
        </p>
      )}
      {question && (
        <p className="callout warning">
          {question.text} Until you answer in the Data view, it is read as {question.choices[0].label}.
        </p>
      )}
      {task !== "generate" && (
        <div>
          {task === "forecast" && (
            <SwitchField
              label="Begin with the table's own rows"
              value={!!options.withHistory}
              onChange={(withHistory) => change({ withHistory })}
            />
          )}
          {task === "forecast" && !across && (
            <SwitchField
              label="Add a column that marks the new rows"
              value={!!options.markNew}
              onChange={(markNew) => change({ markNew })}
            />
          )}
          <SwitchField
            label="Add a column that flags each filled cell"
            value={!!options.flags}
            onChange={(flags) => change({ flags })}
          />
          {model.draws && (
            <SwitchField
              label="Add columns for the band"
              value={!!options.interval}
              onChange={(on) => change({ interval: on ? 0.9 : undefined })}
            />
          )}
          {options.interval && (
            <SelectField
              label="The band holds"
              value={options.interval}
              options={BANDS}
              onChange={(interval) => change({ interval })}
            />
          )}
          {hiddenCount > 0 && (
            <SwitchField
              label="Replace the cells hidden for scoring too"
              value={!!options.replaceHidden}
              onChange={(replaceHidden) => change({ replaceHidden })}
            />
          )}
        </div>
      )}
      <SelectField
        label="Format"
        value={options.format ?? (isParquet ? "parquet" : "csv")}
        options={FORMATS}
        onChange={(format) => change({ format })}
      />
      <button type="button" className="button primary" onClick={saveTable}>
        {WORDS[task].button}
      </button>
      {task === "impute" && <p className="muted small">{FILLED_TABLE_ADVICE}</p>}
      {notes.map((note) => (
        <p key={note} className="callout" role="status">
          {note}
        </p>
      ))}
      {run.assessment && classAuditOf(run.assessment) !== undefined && (
        <button type="button" className="button" onClick={attempt(() => downloadClasses(run.id))}>
          Download the class probabilities
        </button>
      )}
      {task !== "generate" && (
        <SwitchField
          label="Begin the draws with the incomplete table, as mice needs"
          value={!!options.withOriginal}
          onChange={(withOriginal) => change({ withOriginal })}
        />
      )}
      <button type="button" className="button" onClick={saveDraws}>
        Download every draw
      </button>
      <p className="muted small">Draws come as CSV in the long layout of R's mice. {POOLING_ADVICE}</p>
      {model.draws && run.assessment?.task === "impute" && !run.assessment.properDraws && (
        <p className="callout warning small">{IMPROPER_DRAWS}</p>
      )}
      <button type="button" className="button" disabled={!run.assessment} onClick={saveReport}>
        Download the report
      </button>
    </Dialog>
  );
}
