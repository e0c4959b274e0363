import type { ReactElement } from "react";
import { formatNumber, formatPercent } from "../../chart/format.ts";
import type { MaskKind, MaskSpec } from "../../mask/spec.ts";
import type { DataKind } from "../../table/dataset.ts";
import type { ViewName } from "../state/names.ts";
import { useLocked } from "../state/selectors.ts";
import { setState, useStore } from "../state/store.ts";
import { type Choice, SelectField, SliderField } from "../ui/fields.tsx";
import { Step } from "./Step.tsx";

const PATTERNS: (Choice<MaskKind> & { hint: string })[] = [
  { value: "none", label: "Nothing", hint: "Only the file's own gaps are filled." },
  { value: "point", label: "Cells at random", hint: "Each cell is as likely to go (MCAR)." },
  { value: "block", label: "Blocks", hint: "Runs of rows in one column at a time." },
  { value: "blackout", label: "Blackouts", hint: "Runs of rows in every column at once." },
  { value: "tail", label: "The tail", hint: "The last rows." },
  { value: "like-gaps", label: "Like the file's gaps", hint: "Shaped like the gaps that the file has." },
  { value: "mar", label: "By another column", hint: "Another column's value sets the odds (MAR)." },
  { value: "mnar", label: "By their own value", hint: "A cell's own value sets the odds (MNAR)." },
];

const SIDES: Choice<MaskSpec["side"]>[] = [
  { value: "high", label: "High values" },
  { value: "low", label: "Low values" },
];

const USUAL_SHARE = 0.2;
const RUN_LENGTHS = [2, 3, 5, 7, 12, 24, 48, 96, 168];

function brushHint(kind: DataKind, view: ViewName): string {
  if (view === "data") return "Drag over the matrix to hide more.";
  if (kind === "table") return "Hide more by hand in the Data view.";
  return view === "diffusion" ? "Drag over the chart to hide more." : "Hide more by hand in Diffusion.";
}

export function HidePanel(): ReactElement {
  const mask = useStore((state) => state.mask);
  const strokes = useStore((state) => state.strokes);
  const hidden = useStore((state) => state.hidden);
  const data = useStore((state) => state.file?.data);
  const view = useStore((state) => state.view);
  const disabled = useLocked();
  const change = (changes: Partial<MaskSpec>): void => setState({ mask: { ...mask, ...changes } });
  const drivers = (data?.features ?? [])
    .filter(({ kind }) => kind !== "category")
    .map(({ name }) => ({ value: name, label: name }));
  const lengths = [...new Set([undefined, ...RUN_LENGTHS.filter((rows) => rows < (data?.rows ?? 0)), mask.length])].map(
    (value) => ({ value, label: String(value ?? "Varied") }),
  );
  const undo = (
    <button
      type="button"
      className="link small"
      disabled={disabled}
      onClick={() => setState({ strokes: strokes.slice(0, -1) })}
    >
      Undo brush
    </button>
  );
  return (
    <Step number={2} title="Hide" action={strokes.length > 0 && undo}>
      <SelectField
        label="Pattern"
        value={mask.kind}
        options={PATTERNS}
        disabled={disabled}
        onChange={(kind) => setState({ mask: { kind, share: kind === "none" ? 0 : mask.share || USUAL_SHARE } })}
      />
      {mask.kind === "mar" && (
        <SelectField
          label="Decided by"
          value={mask.column ?? drivers[0]?.value}
          options={drivers}
          disabled={disabled}
          onChange={(column) => change({ column })}
        />
      )}
      {(mask.kind === "mar" || mask.kind === "mnar") && (
        <SelectField
          label="More often at"
          value={mask.side ?? "high"}
          options={SIDES}
          disabled={disabled}
          onChange={(side) => change({ side })}
        />
      )}
      {(mask.kind === "block" || mask.kind === "blackout") && (
        <SelectField
          label="Rows per run"
          value={mask.length}
          options={lengths}
          disabled={disabled}
          onChange={(length) => change({ length })}
        />
      )}
      {mask.kind !== "none" && (
        <SliderField
          label="Share"
          value={mask.share}
          min={0}
          max={0.9}
          step={0.01}
          text={formatPercent(mask.share)}
          disabled={disabled}
          onChange={(share) => change({ share })}
        />
      )}
      <p className="muted small">
        <span className="tall-only">{PATTERNS.find(({ value }) => value === mask.kind)?.hint} </span>
        {hidden && (
          <span role="status">
            {formatNumber(hidden.count)} values ({formatPercent(hidden.count / hidden.observed, 1)}) are hidden, to
            score the model on.
          </span>
        )}
        {data && ` ${brushHint(data.kind, view)}`}
      </p>
    </Step>
  );
}
