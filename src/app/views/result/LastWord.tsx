/** What is selected, and what the user can rule on it. */
import { type FormEvent, type ReactElement, useState } from "react";
import { fitKey, rulingsFor } from "../../../engine/saved/project.ts";
import { mean } from "../../../numeric/summary.ts";
import { doubtText, lengthText, stretchText, valueText } from "../../../report/gap-words.ts";
import { parseDressed } from "../../../table/columns/parse-number.ts";
import type { Feature } from "../../../table/dataset.ts";
import { positionFrom } from "../../../table/draws.ts";
import { FATES, type Fate, type Filled } from "../../../table/filled.ts";
import type { Stretch } from "../../../table/rulings.ts";
import { counted } from "../../../table/wording.ts";
import { useResultView } from "../../state/result-view.ts";
import { isRuled, ruleRows } from "../../state/rulings.ts";
import { type Run, useStore } from "../../state/store.ts";
import { IconButton } from "../../ui/Icon.tsx";
import { VALUE_FIELD } from "./SheetGrid.tsx";

interface ValueProps {
  feature: Feature;
  onValue(value: number | string): void;
}

function CategoryField({ feature, onValue }: ValueProps): ReactElement {
  return (
    <select
      id={VALUE_FIELD}
      className="input"
      aria-label="Choose a value"
      value={-1}
      onChange={({ target }) => onValue(feature.categories?.[Number(target.value)] ?? "")}
    >
      <option value={-1}>Choose a value</option>
      {feature.categories?.map((name, at) => (
        <option key={name} value={at}>
          {name}
        </option>
      ))}
    </select>
  );
}

function NumberForm({ feature, onValue }: ValueProps): ReactElement {
  const decimal = useStore((state) => state.file?.summary.decimal ?? ".");
  const [text, setText] = useState("");
  const [refusal, setRefusal] = useState("");
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    const value = (parseDressed(text.trim(), decimal) ?? parseDressed(text.trim(), "."))?.value;
    const whole = feature.kind === "integer";
    if (value === undefined || (whole && !Number.isInteger(value))) {
      setRefusal(whole ? `${feature.name} holds whole numbers.` : `Type a number, such as 12${decimal}5.`);
      return;
    }
    onValue(value);
    setText("");
    // The keys go back to the grid, for the next cell.
    event.currentTarget
      .closest(".result")
      ?.querySelector<HTMLElement>(".preview-scroll")
      ?.focus({ preventScroll: true });
  };
  return (
    <form className="row" onSubmit={submit}>
      {refusal && (
        <span className="field-error" role="alert">
          {refusal}
        </span>
      )}
      <input
        id={VALUE_FIELD}
        className="input"
        aria-label="Type a value"
        aria-invalid={refusal !== ""}
        placeholder="Type a value"
        autoComplete="off"
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setRefusal("");
        }}
      />
      {text.trim() && (
        <button type="submit" className="button primary">
          Set
        </button>
      )}
    </form>
  );
}

/** What the selected cells hold, in a few words. */
function summaryOf(filled: Filled, { feature, start, end }: Stretch, [from, to]: number[], fates: Set<Fate>): string {
  const [own, column] = [filled.features[feature], filled.columns[feature]];
  const single = end - start === 1;
  if (from === to) return single ? `Observed: ${valueText(own, column.observed[start])}.` : "All observed.";
  if (to - from < end - start) return `${counted(end - start - (to - from), "observed value")} among them.`;
  if (fates.size > (fates.has("refilled") && fates.has("filled") ? 2 : 1)) return "Partly edited.";
  if (fates.has("kept")) return "Kept empty.";
  const value = single || fates.has("typed") ? ` ${valueText(own, column.value[from])}` : "";
  const was =
    single && !Number.isNaN(column.replaced[from]) ? `; the file has ${valueText(own, column.replaced[from])}` : "";
  if (fates.has("typed"))
    return `Typed${column.value.subarray(from, to).every((other) => other === column.value[from]) ? `:${value}` : ""}${was}.`;
  const [low, high, doubt] = [column.low, column.high, column.doubt].map((all) => mean(all.subarray(from, to)));
  const margin = Number.isNaN(doubt)
    ? ""
    : `${value && !own.categories ? "" : ","} ${doubtText(own, (high - low) / 2, doubt)}`;
  return `${fates.has("refilled") ? "Refilled" : fates.has("chosen") ? "One draw" : "Filled"}${value && `:${value}`}${margin}${was}.`;
}

function Rulings({ run, filled, selected }: { run: Run; filled: Filled; selected: Stretch }): ReactElement {
  const { feature, start, end } = selected;
  const [own, column] = [filled.features[feature], filled.columns[feature]];
  const rulings = useStore((state) => state.rulings);
  const [from, to] = [positionFrom(column.rows, start), positionFrom(column.rows, end)];
  const fates = new Set(FATES.filter((_, fate) => column.fate.subarray(from, to).includes(fate)));
  const said = rulingsFor(rulings, run.setup).filter(
    ({ column: name, row, rows = 1 }) => name === own.name && row !== undefined && row < end && row + rows > start,
  );
  const draw = said.at(-1)?.draw;
  const rule = (word: Parameters<typeof ruleRows>[3]): void => ruleRows(own.name, start, end, word);
  const chooseDraw = (step: number): void =>
    rule({ keepEmpty: false, draw: ((draw ?? -1) + step + filled.draws) % filled.draws, fit: fitKey(run.setup) });
  const [allDrawn, kept] = [to - from === end - start, fates.size === 1 && fates.has("kept")];
  const ownGaps = allDrawn && (!fates.has("typed") || column.replaced.subarray(from, to).every(Number.isNaN));
  const waiting = !isRuled(run, rulings) && said.at(-1)?.refill;
  const Field = own.categories ? CategoryField : NumberForm;
  const length = filled.kind === "series" ? lengthText(filled, end - start) : counted(end - start, "row");
  return (
    <>
      <p className="grow" role="status">
        <strong>{own.name}</strong>, {stretchText(filled, start, end)}
        {end - start > 1 && ` (${length})`}.{" "}
        <span className="muted">
          {waiting ? "Drawing new values…" : summaryOf(filled, selected, [from, to], fates)}
        </span>
      </p>
      <div className="row rulings">
        {!ownGaps && (
          <button
            type="button"
            className="button"
            title="These values are wrong: draw them as if they were gaps."
            onClick={() => rule({ keepEmpty: false, refill: true })}
          >
            Refill
          </button>
        )}
        {ownGaps && (
          <button type="button" className="button" onClick={() => rule({ keepEmpty: !kept })}>
            {kept ? "Fill it" : "Keep empty"}
          </button>
        )}
        {ownGaps && !kept && filled.draws > 1 && (
          <span className="row draws">
            {draw !== undefined && <IconButton name="back" label="The draw before" onClick={() => chooseDraw(-1)} />}
            <button
              type="button"
              className="button"
              title="One of the model's draws, in place of their middle."
              onClick={() => chooseDraw(1)}
            >
              Another draw{draw !== undefined && <span className="muted">{`${draw + 1} of ${filled.draws}`}</span>}
            </button>
          </span>
        )}
        <Field
          key={`${feature} ${start} ${end}`}
          feature={own}
          onValue={(value) => rule({ keepEmpty: false, value })}
        />
        {said.length > 0 && (
          <button
            type="button"
            className="button"
            title="Withdraws all that you ruled on these cells."
            onClick={() => rule(null)}
          >
            Reset
          </button>
        )}
      </div>
      <IconButton name="close" label="Select nothing" onClick={() => useResultView.setState({ selected: null })} />
    </>
  );
}

export function LastWord({ run, filled }: { run: Run; filled: Filled }): ReactElement {
  const selected = useResultView((state) => state.selected);
  return (
    <section className={selected ? "last-word chosen" : "last-word"} aria-label="The last word">
      {selected ? (
        <Rulings run={run} filled={filled} selected={selected} />
      ) : (
        <p className="muted">
          <strong>You have the last word.</strong> Press a gap or a cell to keep it empty, type a value or choose
          another draw.
          {filled.kind === "series" && " Shift-drag over bad values to have them refilled."}
        </p>
      )}
    </section>
  );
}
