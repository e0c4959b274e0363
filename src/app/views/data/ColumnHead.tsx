import { type ReactElement, useState } from "react";
import type { ColumnSummary } from "../../../table/describe.ts";
import { counted } from "../../../table/wording.ts";
import { changeReading } from "../../state/files.ts";
import { assign, type ColumnUse, type ReadingProps, rename } from "./overrides.ts";

const USES = {
  number: "Number",
  integer: "Whole number",
  category: "Category",
  text: "Text",
  time: "Time",
  id: "Series name",
  label: "Label",
  out: "Left out",
};

/** What the column is now, in the words of `USES` where a user could have chosen that. */
function titleOf({ name, kind, role }: ColumnSummary, { summary, options }: ReadingProps): string {
  if (role === "time" || role === "label") return USES[role];
  if (role === "id") return summary.idColumns.includes(name) ? USES.id : "Row name";
  if (role === "variable") return "Variable name";
  if (options.ignore?.includes(name)) return USES.out;
  if (Object.hasOwn(options.kinds ?? {}, name) && options.kinds) return USES[options.kinds[name]];
  return kind === "empty" ? "Empty" : kind === "time" ? "Date" : USES[kind];
}

function ColumnName({ column, summary, options, disabled }: ReadingProps & { column: ColumnSummary }): ReactElement {
  const { name, unit, reason } = column;
  const [draft, setDraft] = useState<string | null>(null);
  const [edited, setEdited] = useState(false);
  if (draft === null) {
    return (
      <button
        type="button"
        className="clip name"
        title={`${name}. ${reason} Click to rename it.`}
        aria-label={`Rename ${name}`}
        disabled={disabled}
        // biome-ignore lint/a11y/noAutofocus: the focus comes back from the field that stood here.
        autoFocus={edited}
        onClick={() => setDraft(name)}
      >
        {name} {unit && <span className="muted">{unit}</span>}
      </button>
    );
  }
  const fresh = draft.trim();
  const taken = fresh !== name && summary.columns.some((other) => other.name === fresh);
  const finish = (keep: boolean): void => {
    setDraft(null);
    if (keep && fresh && fresh !== name && !taken)
      void changeReading(rename(name, fresh, summary, options), (each) => (each === name ? fresh : each));
  };
  return (
    <input
      className="name"
      aria-label={`New name for ${name}`}
      value={draft}
      // biome-ignore lint/a11y/noAutofocus: it takes the place of the button that was just pressed.
      autoFocus
      ref={(input) => input?.setCustomValidity(taken ? "Another column has this name." : "")}
      onFocus={({ target }) => target.select()}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={() => finish(true)}
      onKeyDown={(event) => {
        if (event.key !== "Escape" && (event.key !== "Enter" || !event.currentTarget.reportValidity())) return;
        event.preventDefault();
        setEdited(true);
        finish(event.key === "Enter");
      }}
    />
  );
}

export function ColumnHead({ column, ...reading }: ReadingProps & { column: ColumnSummary }): ReactElement {
  const { name, missing, constant } = column;
  const { summary, options, disabled } = reading;
  const title = titleOf(column, reading);
  const gaps = missing === 0 ? "no gaps" : counted(missing, "gap");
  return (
    <>
      <ColumnName key={name} column={column} {...reading} />
      <select
        aria-label={`Read ${name} as`}
        value=""
        disabled={disabled}
        onChange={({ target }) => changeReading(assign(column, target.value as ColumnUse, summary, options))}
      >
        <option value="">{title}</option>
        {Object.entries(USES).map(
          ([use, other]) =>
            other !== title && (
              <option key={use} value={use}>
                {other}
              </option>
            ),
        )}
        {Object.hasOwn(options.kinds ?? {}, name) && <option value="guess">As guessed</option>}
      </select>
      <span className="clip tally">{constant ? `constant, ${gaps}` : gaps}</span>
    </>
  );
}
