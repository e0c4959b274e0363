import type { ReactElement } from "react";
import type { ColumnSummary } from "../../../table/describe.ts";
import { counted } from "../../../table/wording.ts";
import { changeReading } from "../../state/files.ts";
import { assign, type ColumnUse, type ReadingProps } from "./overrides.ts";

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
  return kind === "empty" ? "Empty" : kind === "time" ? "Date" : USES[kind];
}

export function ColumnHead({ column, ...reading }: ReadingProps & { column: ColumnSummary }): ReactElement {
  const { name, unit, missing, constant, reason } = column;
  const { summary, options, disabled } = reading;
  const title = titleOf(column, reading);
  const gaps = missing === 0 ? "no gaps" : counted(missing, "gap");
  return (
    <>
      <span className="clip name" title={`${name}. ${reason}`}>
        {name} {unit && <span className="muted">{unit}</span>}
      </span>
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
