import { type ReactElement, useEffect, useState } from "react";
import type { KeptEmptyColumn } from "../../../audit/kept-empty.ts";
import { formatNumber } from "../../../chart/format.ts";
import { keptEmptyTable } from "../../../report/kept-empty-table.ts";
import type { Feature } from "../../../table/dataset.ts";
import { Figure } from "../../charts/Figure.tsx";
import { TableFigure } from "../../charts/TableFigure.tsx";
import { lab } from "../../state/lab.ts";
import { ruleColumn, ruleRows } from "../../state/rulings.ts";
import { shownRun } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { Segmented, SelectField } from "../../ui/fields.tsx";
import { serialOf } from "../data/serial.ts";

const PAGE = 100;
const CHOICES = [
  { value: "model", label: "As the model says" },
  { value: "fill", label: "Fill all" },
  { value: "keep", label: "Keep all empty" },
];

/** The gaps that the model would leave empty, and the controls to overrule it by column or by cell. */
export function KeptEmpty({
  run,
  proposed,
  features,
}: {
  run: number;
  proposed: KeptEmptyColumn[];
  features: Feature[];
}): ReactElement {
  const gappy = proposed.filter(({ gaps }) => gaps > 0);
  const [{ column, shown }, setPlace] = useState({ column: gappy[0]?.column ?? "", shown: PAGE });
  // Ticks show at once, since the lab may be busy drawing.
  const [ticks, setTicks] = useState<Record<number, boolean>>({});
  const ruled = useStore((state) => shownRun(state)?.ruledBy);
  const { value: review, error } = useAnswer(`${run} ${column} ${shown} ${ruled && serialOf(ruled)}`, () =>
    lab.keptEmpty(run, column, shown),
  );
  // biome-ignore lint/correctness/useExhaustiveDependencies: the lab's answer takes the place of the ticks.
  useEffect(() => setTicks({}), [review]);
  const table = <TableFigure {...keptEmptyTable(review?.columns ?? proposed)} span={gappy.length > 0 ? 6 : 12} />;
  if (gappy.length === 0) return table;

  const rule = (row: number | undefined, keepEmpty: boolean | null): void => {
    setTicks(row === undefined ? {} : { ...ticks, [row]: keepEmpty === true });
    if (row === undefined) ruleColumn(column, keepEmpty);
    else ruleRows(column, row, row + 1, { keepEmpty: keepEmpty === true });
  };
  const onColumn = review?.rulings.find((ruling) => ruling.column === column && ruling.row === undefined);
  const categories = features.find(({ name }) => name === review?.column)?.categories;
  return (
    <>
      {table}
      <Figure
        title="Overrule the model"
        hint={error ?? "The export and the report follow what is ticked here, and the project keeps it."}
      >
        <SelectField
          label="Gaps of"
          value={column}
          options={gappy.map(({ column }) => ({ value: column, label: column }))}
          onChange={(column) => {
            setPlace({ column, shown: PAGE });
            setTicks({});
          }}
        />
        <Segmented
          label={`All gaps of ${column}`}
          value={onColumn ? (onColumn.keepEmpty ? "keep" : "fill") : "model"}
          options={CHOICES}
          onChange={(choice) => rule(undefined, choice === "model" ? null : choice === "keep")}
        />
        <div className="table-scroll short">
          <table className="table">
            <thead>
              <tr>
                <th>Where</th>
                <th>The model says</th>
                <th>Value if filled</th>
                <th>Keep empty</th>
              </tr>
            </thead>
            <tbody>
              {review?.gaps.map(({ row, label, value, proposed, kept }) => (
                <tr key={row}>
                  <th scope="row">{label}</th>
                  <td>{proposed ? "Keep empty" : "Fill"}</td>
                  <td className={kept ? "muted" : undefined}>{categories?.[value] ?? formatNumber(value)}</td>
                  <td>
                    <input
                      type="checkbox"
                      aria-label={`Keep ${label} empty`}
                      checked={ticks[row] ?? kept}
                      disabled={review.column !== column}
                      onChange={(event) => rule(row, event.target.checked)}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          {shown < (gappy.find((each) => each.column === column)?.gaps ?? 0) && (
            <button type="button" className="link" onClick={() => setPlace({ column, shown: shown + PAGE })}>
              Show more gaps
            </button>
          )}
        </div>
      </Figure>
    </>
  );
}
