import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import type { GapOrder, GapList as Gaps } from "../../../audit/gap-list.ts";
import { formatNumber } from "../../../chart/format.ts";
import { clamp } from "../../../numeric/summary.ts";
import { doubtText, gapStatus, lengthText, stretchText, unitOf } from "../../../report/gap-words.ts";
import { FATES, type Filled } from "../../../table/filled.ts";
import { maxGapOf } from "../../../table/rulings.ts";
import { Figure } from "../../charts/Figure.tsx";
import { select, useResultView } from "../../state/result-view.ts";
import { ruleMaxGap } from "../../state/rulings.ts";
import { useStore } from "../../state/store.ts";
import { NumberField } from "../../ui/fields.tsx";
import { RowList } from "./RowList.tsx";

const HEADINGS: Record<GapOrder, { title: string; hint?: string; falls?: boolean }> = {
  column: { title: "Column" },
  place: { title: "Where" },
  length: { title: "Length", falls: true },
  doubt: {
    title: "Doubt",
    hint: "Half the band's width, in the column's units. It sorts by that against the column's spread.",
    falls: true,
  },
  tested: { title: "Status", hint: "Tested: the model was scored on hidden gaps about this long, in this column." },
};

function MaxGap({ filled }: { filled: Filled }): ReactElement {
  const most = useStore((state) => maxGapOf(state.rulings));
  const span = most ? lengthText(filled, most) : "";
  return (
    <span className="max-gap">
      <NumberField
        label="Keep empty if over"
        value={most ?? null}
        min={0}
        whole
        onChange={ruleMaxGap}
        onClear={() => ruleMaxGap(null)}
      />
      rows{span && !span.includes("row") && ` (${span})`}
    </span>
  );
}

export function GapList({ filled, gaps }: { filled: Filled; gaps: Gaps }): ReactElement {
  const series = filled.kind === "series";
  const [{ by, reversed }, setOrder] = useState({ by: (series ? "length" : "doubt") as GapOrder, reversed: false });
  const selected = useResultView((state) => state.selected);
  const order = useMemo(() => (reversed ? gaps.orders[by].toReversed() : gaps.orders[by]), [gaps, by, reversed]);
  const current = useMemo(
    () =>
      selected
        ? order.findIndex(
            (gap) =>
              gaps.feature[gap] === selected.feature &&
              selected.start >= gaps.start[gap] &&
              selected.start < gaps.start[gap] + gaps.length[gap],
          )
        : -1,
    [gaps, order, selected],
  );
  const count = order.length;
  const shown: GapOrder[] = [
    ...(filled.features.length > 1 ? ["column" as const] : []),
    "place",
    ...(series ? ["length" as const] : []),
    "doubt",
    "tested",
  ];
  const gappy = filled.features.filter((_, at) => filled.columns[at].rows.length > 0);
  const share = (letters: number): string => `minmax(0, ${clamp(letters, 7, 26)}fr)`;
  const widths: Record<GapOrder, string> = {
    column: share(Math.min(Math.max(...gappy.map(({ name }) => name.length)), 18)),
    place: share(stretchText(filled, filled.rows - 1).length),
    length: share(8),
    doubt: share(Math.max(...gappy.map((feature) => 6 + unitOf(feature).length), 8)),
    tested: "70px",
  };
  const cellsOf = (index: number): ReactNode[] => {
    const gap = order[index];
    const [feature, status] = [filled.features[gaps.feature[gap]], gapStatus(gaps, gap)];
    const cells: Record<GapOrder, ReactNode> = {
      column: feature.name,
      place: stretchText(filled, gaps.start[gap]),
      length: lengthText(filled, gaps.length[gap]),
      doubt: FATES[gaps.fate[gap]] === "typed" ? "–" : doubtText(feature, gaps.margin[gap], gaps.doubt[gap]),
      tested: <span className={{ Untested: "untested", Tested: "muted" }[status] ?? "ruled"}>{status}</span>,
    };
    return shown.map((name) => cells[name]);
  };
  const choose = (index: number): void => {
    const [start, feature] = [gaps.start[order[index]], gaps.feature[order[index]]];
    select(filled, { feature, start, end: start + gaps.length[order[index]], by: "list" });
  };
  const head = shown.map((name) => (
    <th
      key={name}
      title={HEADINGS[name].hint}
      aria-sort={name !== by ? "none" : reversed === !!HEADINGS[name].falls ? "ascending" : "descending"}
    >
      <button type="button" className="sort" onClick={() => setOrder({ by: name, reversed: name === by && !reversed })}>
        {HEADINGS[name].title}
      </button>
    </th>
  ));
  return (
    <Figure
      title="Gaps"
      hint=""
      caption={
        <h3>
          Gaps <span className="muted">{count > 0 && formatNumber(count)}</span>
        </h3>
      }
      actions={series && count > 0 && <MaxGap filled={filled} />}
    >
      {count > 0 ? (
        <RowList
          label="Gaps"
          count={count}
          columns={shown.map((name) => widths[name]).join(" ")}
          head={head}
          current={current}
          cellsOf={cellsOf}
          onChoose={choose}
        />
      ) : (
        <p className="nothing muted">
          This file has no gaps. Values that were hidden to score the model are back in place.
        </p>
      )}
    </Figure>
  );
}
