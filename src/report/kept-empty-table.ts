import type { KeptEmptyColumn } from "../audit/kept-empty.ts";
import { formatNumber } from "../chart/format.ts";
import type { TextTable } from "./score-tables.ts";

export function keptEmptyTable(columns: KeptEmptyColumn[]): TextTable {
  return {
    title: "Gaps kept empty",
    hint: "A gap kept empty is taken to mean “not applicable”. False alarms are cells hidden for scoring, which do have a value, that the model would keep empty. Scores count every hidden cell.",
    head: ["Column", "Gaps", "Filled", "Kept empty", "Overruled", "False alarms"],
    rows: columns.map(({ column, gaps, kept, overruled, hidden, hiddenKept }) => [
      column,
      ...[gaps, gaps - kept, kept, overruled].map((count) => formatNumber(count)),
      hidden > 0 ? `${formatNumber(hiddenKept)} of ${formatNumber(hidden)}` : "–",
    ]),
  };
}
