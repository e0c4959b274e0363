/** The result itself, for the report: where the gaps are, and what went into them. */
import type { GapList } from "../audit/gap-list.ts";
import { formatNumber } from "../chart/format.ts";
import type { Ink, Mark, TitledChart } from "../chart/spec.ts";
import { range } from "../numeric/summary.ts";
import { positionOf } from "../table/draws.ts";
import { FATES, type Filled } from "../table/filled.ts";
import { counted } from "../table/wording.ts";
import { doubtText, gapStatus, lengthText, stampText, stretchText, unitOf, valueText } from "./gap-words.ts";
import {
  around,
  bandLabel,
  type Extent,
  type Lane,
  leastCertainFirst,
  openingExtent,
  positionsOf,
  timeAxis,
} from "./lanes.ts";
import type { TextCell, TextTable } from "./score-tables.ts";
import { seriesMarks } from "./series-chart.ts";
import { spreadChart, writtenFills } from "./spread-chart.ts";

const MAP = { bins: 300, columns: 60, shades: [0.3, 0.6, 1] };
const MAP_LAYERS: { label: string; ink: Ink; fates: string[] }[] = [
  { label: "Filled", ink: "imputed", fates: ["filled"] },
  { label: "Kept empty", ink: "guide", fates: ["kept"] },
  { label: "Edited by the user", ink: "typed", fates: ["typed", "chosen", "refilled"] },
];
/** Columns of pixels to a series, which keeps the file small. */
const DETAIL = 900;
const LISTED_GAPS = 8;
const LISTED_ROWS = 14;

/** The columns in which anything was drawn. */
export function drawnFeatures({ columns }: Filled): number[] {
  return range(columns.length).filter((feature) => columns[feature].rows.length > 0);
}

/** A lane for each column with gaps, shaded by how much of each stretch of rows they take. Null if there are none. */
export function gapMap(filled: Filled): TitledChart | null {
  const gappy = drawnFeatures(filled);
  const shown = gappy.slice(0, MAP.columns);
  if (shown.length === 0) return null;
  const timed = filled.time !== null && filled.groups.length === 1;
  const x = timed ? positionsOf(filled) : new Float64Array(filled.rows).map((_, row) => row + 1);
  const bins = Math.min(MAP.bins, filled.rows);
  const step = ((x[filled.rows - 1] - x[0]) * filled.rows) / (filled.rows - 1) / bins;
  const binOf = (row: number): number => Math.min(Math.floor((x[row] - x[0]) / step + 1e-9), bins - 1);
  const sizes = new Int32Array(bins);
  for (let row = 0; row < filled.rows; row++) sizes[binOf(row)]++;
  const marks = MAP_LAYERS.flatMap(({ fates, ...style }) => {
    const shades = MAP.shades.map((opacity) => ({ opacity, x: [] as number[], y: [] as number[] }));
    shown.forEach((feature, lane) => {
      const { rows, fate } = filled.columns[feature];
      const counts = new Int32Array(bins);
      for (const [at, row] of rows.entries()) if (fates.includes(FATES[fate[at]])) counts[binOf(row)]++;
      counts.forEach((count, bin) => {
        const shade = shades[Math.ceil((count / sizes[bin]) * shades.length) - 1];
        shade?.x.push(x[0] + bin * step);
        shade?.y.push(lane);
      });
    });
    return shades
      .filter((shade) => shade.x.length > 0)
      .map(
        (shade): Mark => ({
          type: "segments",
          ...shade,
          toX: shade.x.map((from) => from + step),
          toY: shade.y,
          width: 11,
          ...style,
        }),
      );
  });
  const domain: Extent = [x[0], x[0] + bins * step];
  const names = shown.map(
    (feature) => `${filled.features[feature].name} (${formatNumber(filled.columns[feature].rows.length)})`,
  );
  const others = filled.columns.length - gappy.length;
  return {
    title: "Where the gaps are",
    hint: [
      "Beside each column is its number of cells without a value of their own. Paler stretches are only partly gaps.",
      others > 0 && `${counted(others, "other column")} had none.`,
      gappy.length > shown.length && `Only the first ${shown.length} of ${gappy.length} are shown.`,
    ]
      .filter(Boolean)
      .join(" "),
    x: timed ? timeAxis(filled, domain) : { domain, whole: true, label: "Row" },
    y: { names, domain: [shown.length - 0.5, -0.5] },
    marks,
  };
}

function laneChart(lane: Lane, extent: Extent, lead = ""): TitledChart {
  const feature = lane.filled.features[lane.feature];
  const unit = unitOf(feature).trim();
  return {
    title:
      lead +
      [feature.name + (unit && ` (${unit})`), lane.filled.groups.length > 1 && lane.group.name]
        .filter(Boolean)
        .join(", "),
    hint: "",
    x: timeAxis(lane.filled, extent),
    y: { names: feature.categories },
    marks: seriesMarks(lane, extent, DETAIL, 130),
  };
}

/** At most `most` whole series: each drawn column, in its least certain series. The longest gap follows, close up. */
export function seriesCharts(filled: Filled, drawn: Lane["drawn"], gaps: GapList | null, most: number): TitledChart[] {
  const features = drawnFeatures(filled).slice(0, most);
  const each = Math.min(Math.floor(most / features.length), 4);
  const charts = features.flatMap((feature) =>
    leastCertainFirst({ filled, feature, drawn })
      .filter(({ count }) => count > 0)
      .slice(0, each)
      .map(({ lane }) => laneChart(lane, openingExtent(lane))),
  );
  const longest = gaps?.orders.length.find((gap) => FATES[gaps.fate[gap]] !== "kept");
  if (!gaps || longest === undefined) return charts;
  const [start, rows] = [gaps.start[longest], gaps.length[longest]];
  const group = filled.groups.find(({ end }) => start < end) ?? filled.groups[0];
  const lane = { filled, feature: gaps.feature[longest], group, drawn };
  return [...charts, laneChart(lane, around(lane, start, start + rows), "The longest filled gap, close up: ")];
}

export function spreadCharts(filled: Filled, most: number): TitledChart[] {
  return drawnFeatures(filled)
    .slice(0, most)
    .map((feature) => {
      const [own, column] = [filled.features[feature], filled.columns[feature]];
      return { title: own.name, hint: "", ...spreadChart(own, column.observed, writtenFills(column), "Filled") };
    });
}

export function gapTable(filled: Filled, gaps: GapList): TextTable {
  const series = filled.kind === "series";
  const order = gaps.orders[series ? "length" : "doubt"];
  return {
    title: `The ${series ? "longest" : "least certain"} gaps${order.length > LISTED_GAPS ? `, of ${formatNumber(order.length)}` : ""}`,
    hint: "Doubt is half the band's width. A gap is tested if the model was scored on hidden gaps about as long, in that column.",
    head: ["Column", "Where", ...(series ? ["Length"] : []), "Doubt", "Status"],
    rows: Array.from(order.subarray(0, LISTED_GAPS), (gap) => {
      const [feature, start, rows] = [filled.features[gaps.feature[gap]], gaps.start[gap], gaps.length[gap]];
      const doubt = FATES[gaps.fate[gap]] === "typed" ? "–" : doubtText(feature, gaps.margin[gap], gaps.doubt[gap]);
      return [
        feature.name,
        stretchText(filled, start, start + rows),
        ...(series ? [lengthText(filled, rows)] : []),
        doubt,
        gapStatus(gaps, gap),
      ];
    }),
  };
}

/** The first rows of the forecast, for the first columns of its least certain series. */
export function forecastTable(filled: Filled): TextTable | null {
  const features = drawnFeatures(filled).slice(0, 5);
  if (features.length === 0) return null;
  const [{ lane }] = leastCertainFirst({ filled, feature: features[0], drawn: "Forecast" });
  const ahead = filled.columns[features[0]].rows.filter((row) => row >= lane.group.start && row < lane.group.end);
  const shown = ahead.subarray(0, LISTED_ROWS);
  const banded = filled.draws > 1;
  return {
    title: `The forecast in numbers${filled.groups.length > 1 ? `, for ${lane.group.name}` : ""}`,
    hint: [
      banded && `Under each is its ${bandLabel(filled)}.`,
      ahead.length > shown.length && `These are the first ${shown.length} of ${ahead.length} rows.`,
    ]
      .filter(Boolean)
      .join(" "),
    head: ["When", ...features.map((feature) => filled.features[feature].name)],
    rows: Array.from(shown, (row) => [
      stampText(filled, row),
      ...features.map((feature): TextCell => {
        const [own, { rows, value, low, high }] = [filled.features[feature], filled.columns[feature]];
        const at = positionOf(rows, row);
        const text = valueText(own, value[at]);
        return banded && !own.categories && at >= 0
          ? [text, `${formatNumber(low[at])} to ${formatNumber(high[at])}`]
          : text;
      }),
    ]),
  };
}
