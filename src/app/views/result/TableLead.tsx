/** The leading pictures of a table: each column's fills among its observed values, and any two columns together. */
import { memo, type ReactElement, useMemo, useState } from "react";
import { formatNumber } from "../../../chart/format.ts";
import { extentOf } from "../../../chart/layout.ts";
import type { Axis, Mark } from "../../../chart/spec.ts";
import { range } from "../../../numeric/summary.ts";
import { spreadChart, writtenFills } from "../../../report/spread-chart.ts";
import { positionOf } from "../../../table/draws.ts";
import { type Filled, writtenColumn } from "../../../table/filled.ts";
import { Legend } from "../../charts/Chart.tsx";
import { featureLabel } from "../../charts/data-axes.ts";
import { Figure } from "../../charts/Figure.tsx";
import { Plot } from "../../charts/Plot.tsx";
import { select, useResultView } from "../../state/result-view.ts";
import { setState, useStore } from "../../state/store.ts";
import { SelectField } from "../../ui/fields.tsx";
import { Tiles } from "./Tiles.tsx";

interface Versions {
  filled: Filled;
  /** Where the observed values are: the same, unless the rows are generated. */
  real: Filled;
  label: "Filled" | "Generated";
}

const MOST_DOTS = 1200;
/** A press this near to a dot, as a share of the axes, picks it. */
const REACH = 0.04;

const Spread = memo(function Spread({ filled, real, label, feature }: Versions & { feature: number }) {
  const own = filled.features[feature];
  const drawn = writtenFills(filled.columns[feature]);
  return (
    <div className="tile-body">
      <span className="row">
        <strong className="grow clip" title={own.name}>
          {featureLabel(own)}
        </strong>
        {label === "Filled" && (
          <span className="muted">{drawn.length > 0 ? `${formatNumber(drawn.length)} filled` : "None filled"}</span>
        )}
      </span>
      <Plot name={own.name} height={0} {...spreadChart(own, real.columns[feature].observed, drawn, label)} />
    </div>
  );
});

function Spreads(versions: Versions): ReactElement {
  const { columns } = versions.filled;
  const order = range(columns.length).sort(
    (a, b) => Math.sign(columns[b].rows.length) - Math.sign(columns[a].rows.length),
  );
  const keys: Mark[] = [
    { type: "spans", from: [], to: [], ink: "observed", label: "Observed" },
    { type: "bars", x: [], y: [], ink: "imputed", label: versions.label },
  ];
  const hint =
    versions.label === "Filled"
      ? "Shares of each. A best guess lies nearer the middle than real values do."
      : "Shares of each. They should have one shape.";
  return (
    <Figure title={`Observed and ${versions.label.toLowerCase()} values`} hint={hint} actions={<Legend marks={keys} />}>
      <Tiles count={order.length} width={124} height={88} tile={(at) => <Spread {...versions} feature={order[at]} />} />
    </Figure>
  );
}

function evenly(count: number): number[] {
  const step = Math.max(count / MOST_DOTS, 1);
  return range(Math.min(count, MOST_DOTS)).map((at) => Math.floor(at * step));
}

function Scatter({ filled, real, label }: Versions): ReactElement {
  const { features, columns } = filled;
  const numbers = [useStore((state) => state.feature), useStore((state) => state.otherFeature)];
  // The other views draw numbers only, so a category on an axis is this picture's own choice.
  const [categories, setCategories] = useState<(number | undefined)[]>([]);
  const [across, up] = numbers.map((feature, axis) => categories[axis] ?? feature);
  const selected = useResultView((state) => state.selected);
  const { pointsOf, rows, marks, x, y } = useMemo(() => {
    const spreadOut = (feature: number, value: number, row: number): number =>
      features[feature].categories
        ? value + 0.5 * (((row * (feature === across ? 0.618034 : 0.754878)) % 1) - 0.5)
        : value;
    const pointsIn = ([xs, ys]: Float64Array[], rows: number[]): { x: number[]; y: number[] } => ({
      x: rows.map((row) => spreadOut(across, xs[row], row)),
      y: rows.map((row) => spreadOut(up, ys[row], row)),
    });
    const written = [across, up].map((feature) => writtenColumn(columns[feature]));
    const rows = [
      ...new Set(
        [across, up].flatMap((feature) => evenly(columns[feature].rows.length).map((at) => columns[feature].rows[at])),
      ),
    ];
    const observed = pointsIn(
      [across, up].map((feature) => real.columns[feature].observed),
      evenly(real.rows),
    );
    const drawn = pointsIn(written, rows);
    const radius = real.rows > 600 ? 1.8 : 2.4;
    const marks: Mark[] = [
      { type: "dots", ...observed, ink: "observed", opacity: 0.25, radius, label: "Observed" },
      {
        type: "dots",
        ...drawn,
        ink: "imputed",
        opacity: rows.length > 200 ? 0.6 : 0.95,
        radius: rows.length > 200 ? radius : 3.2,
        label,
      },
    ];
    const axis = (feature: number, values: number[][]): Axis => {
      const { categories: names } = features[feature];
      return names ? { names, room: 60 } : { domain: extentOf(values, 0.05) };
    };
    const pointsOf = (rows: number[]): { x: number[]; y: number[] } => pointsIn(written, rows);
    return { pointsOf, rows, marks, x: axis(across, [observed.x, drawn.x]), y: axis(up, [observed.y, drawn.y]) };
  }, [features, columns, real, label, across, up]);

  const pick = (atX: number, atY: number, pressed: boolean): void => {
    const [wide, high] = [x, y].map(({ domain, names = [] }) => (domain ? domain[1] - domain[0] : names.length));
    const points = pointsOf(rows);
    const distances = rows
      .map((_, at) => Math.hypot((points.x[at] - atX) / wide, (points.y[at] - atY) / high))
      .map((own) => (Number.isNaN(own) ? 1 : own));
    const nearest = Math.min(...distances);
    if (!pressed || nearest > REACH) return;
    const row = rows[distances.indexOf(nearest)];
    select(filled, {
      feature: positionOf(columns[across].rows, row) >= 0 ? across : up,
      start: row,
      end: row + 1,
      by: "chart",
    });
  };
  const choose = (axis: number, feature: number): void => {
    const isCategory = features[feature].kind === "category";
    setCategories([0, 1].map((other) => (other !== axis ? categories[other] : isCategory ? feature : undefined)));
    if (!isCategory) setState(axis === 0 ? { feature } : { otherFeature: feature });
  };
  const options = features.map(({ name }, value) => ({ value, label: name }));
  const ring: Mark[] = selected
    ? [{ type: "dots", ...pointsOf([selected.start]), ink: "imputed", hollow: true, radius: 7 }]
    : [];
  return (
    <Figure
      title="Two columns"
      chart={{ title: `${features[up].name} against ${features[across].name}`, hint: "", x, y, marks }}
      hint={
        label === "Filled"
          ? "A row with either value filled is blue. Press one to find it."
          : "Generated rows should fall where real ones do."
      }
      actions={
        <>
          <SelectField label="Up" value={up} options={options} onChange={(feature) => choose(1, feature)} />
          <SelectField label="Across" value={across} options={options} onChange={(feature) => choose(0, feature)} />
        </>
      }
    >
      <Plot
        name="Two columns"
        height={0}
        x={{ ...x, label: featureLabel(features[across]) }}
        y={{ ...y, label: featureLabel(features[up]) }}
        marks={[...marks, ...ring]}
        onPick={pick}
      />
    </Figure>
  );
}

export function TableLead(versions: Versions): ReactElement {
  return (
    <>
      <Spreads {...versions} />
      {versions.filled.features.length > 1 && <Scatter {...versions} />}
    </>
  );
}
