/** How a column's drawn values lie among its observed ones. */
import { extentOf } from "../chart/layout.ts";
import type { ChartSpec, Mark } from "../chart/spec.ts";
import { range } from "../numeric/summary.ts";
import type { Feature } from "../table/dataset.ts";
import { FATES, type FilledColumn } from "../table/filled.ts";

const BINS = 24;
/** Fewer values than this have no shape to speak of, so each is a tick. */
const FEWEST_FOR_BARS = 30;
const MOST_CATEGORIES = 12;

/** The drawn values that are written. */
export function writtenFills({ value, fate }: FilledColumn): Float64Array {
  return value.filter((_, at) => FATES[fate[at]] !== "kept");
}

function sharesOf(values: Float64Array, bins: number, binOf: (value: number) => number): number[] {
  const counts = new Array<number>(bins).fill(0);
  let total = 0;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    counts[binOf(value)]++;
    total++;
  }
  return counts.map((count) => count / (total || 1));
}

function categoryChart(names: string[], observed: Float64Array, drawn: Float64Array, label: string): ChartSpec {
  const [own, others] = [observed, drawn].map((values) => sharesOf(values, names.length, Math.round));
  const shown = range(names.length)
    .sort((a, b) => (names.length > MOST_CATEGORIES ? own[b] + others[b] - own[a] - others[a] : 0))
    .slice(0, MOST_CATEGORIES);
  const paired = drawn.length > 0;
  const bars = (shares: number[], shift: number): Extract<Mark, { type: "bars" }> => ({
    type: "bars",
    x: shown.map((_, at) => at + shift),
    y: shown.map((category) => shares[category]),
    width: paired ? 0.36 : 0.7,
    ink: "observed",
  });
  const marks: Mark[] = [{ ...bars(own, paired ? -0.19 : 0), opacity: 0.3, label: "Observed" }];
  if (paired) marks.push({ ...bars(others, 0.19), ink: "imputed", label });
  return {
    x: { names: shown.map((category) => names[category]), room: 40 },
    y: { percent: true, hidden: true },
    marks,
  };
}

export function spreadChart(feature: Feature, observed: Float64Array, drawn: Float64Array, label: string): ChartSpec {
  if (feature.categories) return categoryChart(feature.categories, observed, drawn, label);
  const [low, high] = extentOf([observed, drawn]);
  const whole = feature.kind === "integer";
  const step = whole ? Math.ceil((high - low + 1) / BINS) : (high - low) / BINS;
  const [first, bins] = whole ? [low - 0.5, Math.ceil((high - low + 1) / step)] : [low, BINS];
  const binOf = (value: number): number => Math.min(Math.floor((value - first) / step), bins - 1);
  const x = range(bins).map((bin) => first + (bin + 0.5) * step);
  const own = sharesOf(observed, bins, binOf);
  const marks: Mark[] = [
    { type: "bars", x, y: own, width: 0.92 * step, ink: "observed", opacity: 0.3, label: "Observed" },
  ];
  if (drawn.length >= FEWEST_FOR_BARS)
    marks.push({ type: "bars", x, y: sharesOf(drawn, bins, binOf), width: 0.45 * step, ink: "imputed", label });
  else if (drawn.length > 0) {
    const [y, toY] = [0, 0.4 * Math.max(...own)].map((height) => drawn.map(() => height));
    marks.push({ type: "segments", x: drawn, y, toX: drawn, toY, width: 2, ink: "imputed", label });
  }
  return { x: { whole }, y: { percent: true, hidden: true }, marks };
}
