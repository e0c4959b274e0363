/** Categories as the Gaussian sees them: a z-scored indicator for each of the commoner ones. */
import { range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";

/** A feature's first indicator stands in the feature's own column, and the others after the last feature. */
export interface Indicator {
  feature: number;
  category: number;
  share: number;
  column: number;
}

const FEWEST_ROWS = 5;
/** Further columns would split a table's Gaussian into blocks, or shorten a series' window. */
const WIDEST_TABLE = 48;
const MOST_ADDED = { table: 8, series: 2 };

export function sharesOf(data: Dataset, feature: number): number[] {
  const seen = columnOf(data, feature).filter((value) => !Number.isNaN(value));
  const shares = (data.features[feature].categories ?? []).map(() => 0);
  for (const category of seen) shares[category] += 1 / seen.length;
  return shares;
}

/** The commonest category of each feature needs none. */
export function indicatorsOf(data: Dataset): Indicator[] {
  const width = data.features.length;
  const ranked = range(width).map((feature) =>
    (data.features[feature].categories ? sharesOf(data, feature) : [])
      .map((share, category) => ({ feature, category, share, column: feature }))
      .filter(({ share }) => share * data.rows >= FEWEST_ROWS)
      .sort((a, b) => b.share - a.share)
      .slice(1),
  );
  const room = data.kind === "table" ? Math.max(WIDEST_TABLE - width, MOST_ADDED.table) : MOST_ADDED.series;
  const added = ranked.flatMap((own) => own.slice(1)).sort((a, b) => b.share - a.share);
  return [
    ...ranked.flatMap((own) => own.slice(0, 1)),
    ...added.slice(0, room).map((each, at) => ({ ...each, column: width + at })),
  ];
}

function scoreOf({ share }: Indicator, chance: number): number {
  return (chance - share) / Math.sqrt(share * (1 - share));
}

export function chanceOf({ share }: Indicator, score: number): number {
  return share + score * Math.sqrt(share * (1 - share));
}

/** A category column with no indicator reads as a constant. */
export function withIndicators(data: Dataset, indicators: Indicator[]): Dataset {
  const width = data.features.length;
  const added = indicators.filter(({ column }) => column >= width).map(({ feature }) => data.features[feature]);
  const wider = width + added.length;
  const values = new Float64Array(data.rows * wider);
  for (let row = 0; row < data.rows; row++) {
    for (let feature = 0; feature < width; feature++)
      if (data.features[feature].kind !== "category")
        values[row * wider + feature] = data.values[row * width + feature];
    for (const indicator of indicators) {
      const value = data.values[row * width + indicator.feature];
      values[row * wider + indicator.column] = Number.isNaN(value)
        ? value
        : scoreOf(indicator, +(value === indicator.category));
    }
  }
  return { ...data, values, features: [...data.features, ...added] };
}
