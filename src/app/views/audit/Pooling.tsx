import { type ReactElement, useMemo, useState } from "react";
import { type Analysis, shiftable } from "../../../audit/inference/analysis.ts";
import { deviation } from "../../../numeric/summary.ts";
import { pooledTable, shiftSentence, signed } from "../../../report/pooled-table.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { Figure } from "../../charts/Figure.tsx";
import { TextRows } from "../../charts/TableFigure.tsx";
import { lab } from "../../state/lab.ts";
import { useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { Segmented, SelectField, SliderField } from "../../ui/fields.tsx";

const KINDS: { value: Analysis["kind"]; label: string }[] = [
  { value: "means", label: "Means" },
  { value: "regression", label: "Regression" },
];
/** The slider goes about two standard deviations each way. */
const SHIFT_STEPS = 20;

interface ShiftProps {
  data: Dataset;
  features: number[];
  shift: Analysis["shift"];
  onChange(shift: Analysis["shift"]): void;
}

function ShiftControls({ data, features, shift, onChange }: ShiftProps): ReactElement {
  const { feature, by } = shift ?? { feature: features[0], by: 0 };
  const step = useMemo(() => Number(((deviation(columnOf(data, feature)) || 1) / 10).toPrecision(1)), [data, feature]);
  return (
    <div className="pooling-controls">
      <SelectField
        label="Shift the filled values of"
        value={feature}
        options={features.map((value) => ({ value, label: data.features[value].name }))}
        onChange={(feature) => onChange({ feature, by: 0 })}
      />
      <SliderField
        label="Shift by"
        value={Math.round(by / step)}
        min={-SHIFT_STEPS}
        max={SHIFT_STEPS}
        step={1}
        text={`${signed(by)} ${data.features[feature].unit ?? ""}`}
        onChange={(steps) => onChange({ feature, by: steps * step })}
      />
    </div>
  );
}

/** Means and regressions of the file's own values and the draws of its own gaps, by Rubin's rules. */
export function Pooling({ run, data }: { run: number; data: Dataset }): ReactElement {
  const shown = useStore((state) => state.feature);
  const [chosenOutcome, setOutcome] = useState<number>();
  const [kind, setKind] = useState<Analysis["kind"]>("means");
  const [chosen, setChosen] = useState<Record<Analysis["kind"], number[]>>({ means: [], regression: [] });
  const [shift, setShift] = useState<Analysis["shift"]>();
  const outcome = chosenOutcome ?? shown;
  const predictors = chosen[kind].filter((feature) => feature !== outcome);
  const analysis: Analysis = { kind, outcome, predictors, shift: shift?.by ? shift : undefined };
  const { value: pooled, error } = useAnswer(`${run} ${JSON.stringify(analysis)}`, () => lab.pooled(run, analysis));
  const gappy = useMemo(() => data.features.map((_, at) => columnOf(data, at).some(Number.isNaN)), [data]);

  const choose = (next: Partial<Analysis>): void => {
    setShift(undefined);
    setOutcome(next.outcome ?? outcome);
    setKind(next.kind ?? kind);
    if (next.predictors) setChosen({ ...chosen, [kind]: next.predictors });
  };
  const columns = data.features.map(({ name }, value) => ({ value, label: name }));
  const others = columns.filter(({ value }) => value !== outcome);
  const free = others.filter(({ value }) => !predictors.includes(value));
  const movable = pooled ? shiftable(data, analysis, pooled.model).filter((feature) => gappy[feature]) : [];
  const table = pooled && pooledTable(pooled);
  return (
    <Figure title="Pooled analysis" span={12} hint={table?.hint}>
      <div className="pooling-controls">
        <Segmented label="Analysis" value={kind} options={KINDS} onChange={(kind) => choose({ kind })} />
        <SelectField label="Outcome" value={outcome} options={columns} onChange={(outcome) => choose({ outcome })} />
        {kind === "means" && (
          <SelectField
            label="Group by"
            value={predictors[0] ?? -1}
            options={[
              { value: -1, label: "Nothing" },
              ...others.filter(({ value }) => data.features[value].kind !== "number"),
            ]}
            onChange={(feature) => choose({ predictors: feature < 0 ? [] : [feature] })}
          />
        )}
        {kind === "regression" && free.length > 0 && (
          <SelectField
            label="Regress on"
            value={-1}
            options={[{ value: -1, label: "Add a column" }, ...free]}
            onChange={(feature) => choose({ predictors: [...predictors, feature] })}
          />
        )}
        {kind === "regression" &&
          predictors.map((feature) => (
            <button
              key={feature}
              type="button"
              className="chip"
              aria-label={`Remove ${columns[feature].label}`}
              onClick={() => choose({ predictors: predictors.filter((other) => other !== feature) })}
            >
              {columns[feature].label} ×
            </button>
          ))}
      </div>
      {error && <p className="callout">{error}</p>}
      {pooled?.cautions.map((text) => (
        <p key={text} className="callout warning">
          {text}
        </p>
      ))}
      {pooled && movable.length > 0 && (
        <div className="shift">
          <ShiftControls data={data} features={movable} shift={shift} onChange={setShift} />
          <p className={pooled.shift ? undefined : "muted"} aria-live="polite">
            {shiftSentence(pooled) ??
              "The draws take values to be missing at random. Move them, to see how much hangs on that."}
          </p>
        </div>
      )}
      {table && <TextRows {...table} head={[table.title, ...table.head.slice(1)]} />}
    </Figure>
  );
}
