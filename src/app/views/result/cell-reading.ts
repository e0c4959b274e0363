import { formatNumber, formatPercent } from "../../../chart/format.ts";
import type { Reading } from "../../../chart/hover.ts";
import { FATE_WORDS, valueText } from "../../../report/gap-words.ts";
import { bandLabel, type Lane } from "../../../report/lanes.ts";
import { positionOf } from "../../../table/draws.ts";
import { FATES, type Filled } from "../../../table/filled.ts";

/** All that is known of one cell, as the lines of a tooltip. */
export function cellReading(filled: Filled, feature: number, row: number, drawn: Lane["drawn"]): Reading["rows"] {
  const [column, own] = [filled.columns[feature], filled.features[feature]];
  const at = positionOf(column.rows, row);
  if (at < 0) return [{ label: "Observed", ink: "observed", text: valueText(own, column.observed[row]) }];
  const fate = FATES[column.fate[at]];
  const text = valueText(own, column.value[at]);
  const lines: Reading["rows"] = [
    fate === "kept"
      ? { label: FATE_WORDS.kept, ink: "guide", text: "" }
      : { label: fate === "filled" ? drawn : FATE_WORDS[fate], ink: fate === "typed" ? "typed" : "imputed", text },
  ];
  if (fate !== "kept" && fate !== "typed" && filled.draws > 1) {
    const band = `${formatNumber(column.low[at])} to ${formatNumber(column.high[at])}`;
    lines.push(
      own.categories
        ? { label: "Draws that agree", ink: "imputed", text: formatPercent(1 - column.doubt[at]) }
        : { label: bandLabel(filled), ink: "imputed", text: band },
    );
  }
  if (!Number.isNaN(column.replaced[at])) {
    const was = valueText(own, column.replaced[at]);
    lines.push(
      drawn === "Backtest"
        ? { label: "Observed", ink: "observed", text: was }
        : { label: "In the file", ink: "guide", text: was },
    );
  }
  return lines;
}
