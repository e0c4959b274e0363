import { type ReactElement, useState } from "react";
import { formatNumber, formatPercent } from "../../../chart/format.ts";
import type { Feature } from "../../../table/dataset.ts";
import { TableFigure } from "../../charts/TableFigure.tsx";
import { lab } from "../../state/lab.ts";
import { useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { SelectField } from "../../ui/fields.tsx";

const HINT =
  "Each draw is analysed alone and the results are pooled, so the intervals include the doubt about the gaps. Hidden cells count as gaps. Missing information is the share of the variance that the gaps cause.";

/** Rubin's rules for the chosen column's mean, and for its regression on others. */
export function Pooling({
  run,
  features,
  series,
}: {
  run: number;
  features: Feature[];
  series: boolean;
}): ReactElement {
  const outcome = useStore((state) => state.feature);
  const [chosen, setChosen] = useState<number[]>([]);
  const predictors = chosen.filter((feature) => feature !== outcome);
  const { value = [], error } = useAnswer(`${run} ${outcome} ${predictors}`, () =>
    lab.pooled(run, outcome, predictors),
  );
  const free = features.flatMap(({ name }, value) =>
    value === outcome || predictors.includes(value) ? [] : [{ value, label: name }],
  );
  const actions = (
    <>
      {predictors.map((feature) => (
        <button
          key={feature}
          type="button"
          className="chip"
          aria-label={`Remove ${features[feature].name}`}
          onClick={() => setChosen(predictors.filter((other) => other !== feature))}
        >
          {features[feature].name} ×
        </button>
      ))}
      {free.length > 0 && (
        <SelectField
          label="Regress on"
          value={-1}
          options={[{ value: -1, label: "Add a column" }, ...free]}
          onChange={(feature) => setChosen([...predictors, feature])}
        />
      )}
    </>
  );
  return (
    <TableFigure
      title={`Pooled analysis of ${features[outcome].name}`}
      hint={
        error ??
        `${HINT}${series ? " Rows are taken as independent, so on a series the intervals are too narrow." : ""}`
      }
      actions={actions}
      head={["Term", "Estimate", "Standard error", "95% interval", "Missing information"]}
      rows={value.map((row) => [
        row.term,
        formatNumber(row.estimate),
        formatNumber(row.standardError),
        row.interval.map((end) => formatNumber(end)).join(" to "),
        formatPercent(row.missingInformation),
      ])}
    />
  );
}
