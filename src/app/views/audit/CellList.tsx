import { type ReactElement, useState } from "react";
import type { Audit } from "../../../audit/audit.ts";
import type { CellReport } from "../../../audit/cells.ts";
import { doubtText, roughly, valueText } from "../../../report/gap-words.ts";
import type { Feature } from "../../../table/dataset.ts";
import { Figure } from "../../charts/Figure.tsx";

type SortKey = "row" | "feature" | "value" | "truth" | "uncertainty" | "error";

const COLUMNS: { key: SortKey; title: string; hint?: string; needsTruth?: boolean }[] = [
  { key: "row", title: "Where" },
  { key: "feature", title: "Column" },
  { key: "value", title: "Value" },
  { key: "truth", title: "Truth", needsTruth: true },
  {
    key: "uncertainty",
    title: "Doubt",
    hint: "Half the band's width, in the column's units. It sorts by that against the column's spread.",
  },
  {
    key: "error",
    title: "Off by",
    hint: "In the column's units. It sorts by that against the column's spread.",
    needsTruth: true,
  },
];

interface Props {
  audit: Audit;
  rowLabels: Record<number, string>;
  features: Feature[];
  chosen: number | undefined;
  onChoose(cell: number): void;
}

export function CellList({ audit, rowLabels, features, chosen, onChoose }: Props): ReactElement {
  const scored = audit.worst.length > 0;
  const [order, setOrder] = useState<{ key: SortKey; sign: number }>({
    key: scored ? "error" : "uncertainty",
    sign: -1,
  });
  const cells = [...new Map([...audit.worst, ...audit.leastCertain].map((report) => [report.cell, report])).values()];
  cells.sort((a, b) => order.sign * ((a[order.key] ?? -Infinity) - (b[order.key] ?? -Infinity)) || a.cell - b.cell);
  const columns = COLUMNS.filter(({ needsTruth }) => scored || !needsTruth);
  const textOf = (report: CellReport, key: SortKey): string => {
    const { value, low, high, truth, uncertainty } = report;
    const feature = features[report.feature];
    if (key === "feature") return feature.name;
    if (key === "uncertainty") return doubtText({ ...feature, unit: undefined }, (high - low) / 2, uncertainty);
    if (key === "value") return valueText(feature, value);
    if (truth === null) return "–";
    if (key === "truth") return valueText(feature, truth);
    return feature.categories ? (value === truth ? "Right" : "Wrong") : roughly(report.miss ?? 0);
  };
  return (
    <Figure
      title={scored ? "Worst and least certain cells" : "Least certain cells"}
      hint="In each column's own units. Sort by any heading, and choose a cell to watch its draws."
    >
      <div className="table-scroll short">
        <table className="table">
          <thead>
            <tr>
              {columns.map(({ key, title, hint }) => (
                <th
                  key={key}
                  title={hint}
                  aria-sort={order.key !== key ? "none" : order.sign > 0 ? "ascending" : "descending"}
                >
                  <button
                    type="button"
                    className="sort"
                    onClick={() => setOrder({ key, sign: order.key === key ? -order.sign : -1 })}
                  >
                    {title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {cells.map((report) => (
              <tr key={report.cell} aria-current={report.cell === chosen}>
                <th scope="row">
                  <button type="button" className="link" onClick={() => onChoose(report.cell)}>
                    {rowLabels[report.row]}
                  </button>
                </th>
                {columns.slice(1).map(({ key }) => (
                  <td key={key}>{textOf(report, key)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Figure>
  );
}
