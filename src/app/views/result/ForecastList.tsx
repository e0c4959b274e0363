import type { ReactElement } from "react";
import { formatPercent } from "../../../chart/format.ts";
import { stampText, valueText } from "../../../report/gap-words.ts";
import { bandLabel, type Lane } from "../../../report/lanes.ts";
import { positionFrom, positionOf } from "../../../table/draws.ts";
import { featureLabel } from "../../charts/data-axes.ts";
import { Figure } from "../../charts/Figure.tsx";
import { select, useResultView } from "../../state/result-view.ts";
import { RowList } from "./RowList.tsx";

/** One series' forecast in numbers, or its backtests beside what happened. */
export function ForecastList({ lane: { filled, feature, group, drawn } }: { lane: Lane }): ReactElement {
  const [own, column] = [filled.features[feature], filled.columns[feature]];
  const selected = useResultView((state) => state.selected);
  const [first, end] = [positionFrom(column.rows, group.start), positionFrom(column.rows, group.end)];
  const text = (value: number): string => valueText(own, value);
  const band = own.categories
    ? { title: "Draws that agree", width: "1.2fr", of: (at: number) => formatPercent(1 - column.doubt[at]) }
    : {
        title: bandLabel(filled),
        width: "1.7fr",
        of: (at: number) => `${text(column.low[at])} to ${text(column.high[at])}`,
      };
  const parts = [
    { title: "When", width: "1.5fr", of: (at: number) => stampText(filled, column.rows[at]) },
    { title: "Forecast", width: "0.9fr", of: (at: number) => <b>{text(column.value[at])}</b> },
    ...(filled.draws > 1 ? [band] : []),
    ...(drawn === "Backtest"
      ? [{ title: "Observed", width: "0.9fr", of: (at: number) => text(column.replaced[at]) }]
      : []),
  ];
  const title = `${drawn === "Backtest" ? "Backtests" : "Forecast"} of ${featureLabel(own)}${group.name && `, ${group.name}`}`;
  const none =
    drawn === "Backtest"
      ? "No backtest was made of this series and column."
      : "The file gives this column ahead, so it is not forecast.";
  return (
    <Figure title={title} hint="">
      {end > first ? (
        <RowList
          label="Forecast"
          count={end - first}
          columns={parts.map(({ width }) => `minmax(0, ${width})`).join(" ")}
          head={parts.map(({ title }) => <th key={title}>{title}</th>)}
          current={selected?.feature === feature ? positionOf(column.rows.subarray(first, end), selected.start) : -1}
          cellsOf={(index) => parts.map(({ of }) => of(first + index))}
          onChoose={(index) =>
            select(filled, {
              feature,
              start: column.rows[first + index],
              end: column.rows[first + index] + 1,
              by: "list",
            })
          }
        />
      ) : (
        <p className="nothing muted">{none}</p>
      )}
    </Figure>
  );
}
