/** A stretch of one filled series as marks, thinned to the pixels there are. */
import { bisectLeft, bisectRight } from "d3";
import { extentOf } from "../chart/layout.ts";
import type { Ink, Mark } from "../chart/spec.ts";
import { positionFrom } from "../table/draws.ts";
import { FATES, type FilledColumn } from "../table/filled.ts";
import { bandLabel, type Extent, extentOfRows, type Lane, positionsOf } from "./lanes.ts";

const [KEPT, TYPED] = [FATES.indexOf("kept"), FATES.indexOf("typed")];
/** With so many pixels to a row, each value gets a dot. */
const DOTTED = 9;
/** With more rows than this to a pixel, only their extremes are drawn. */
const DENSE = 1.5;
const MOST_DOTS = 2500;

class Path {
  readonly x: number[] = [];
  readonly low: number[] = [];
  readonly high: number[] = [];

  add(x: number, low: number, high = low): void {
    this.x.push(x);
    this.low.push(low);
    this.high.push(high);
  }

  lift(): void {
    if (this.x.length > 0 && !Number.isNaN(this.low.at(-1))) this.add(this.x[this.x.length - 1], Number.NaN);
  }

  line(): { type: "line"; x: number[]; y: number[] } {
    return { type: "line", x: this.x, y: this.low };
  }

  dots(): { type: "dots"; x: number[]; y: number[] } {
    return { type: "dots", x: this.x, y: this.low };
  }

  /** As a band that is nowhere thinner than a line. */
  envelope(thickness: number): ReturnType<Path["band"]> {
    const [low, high] = [this.low.map((own) => own - thickness / 2), this.high.map((own) => own + thickness / 2)];
    return { type: "band", x: this.x, low, high };
  }

  band(): { type: "band"; x: number[]; low: number[]; high: number[] } {
    return { type: "band", x: this.x, low: this.low, high: this.high };
  }
}

class Stripes {
  readonly type = "spans";
  readonly from: number[] = [];
  readonly to: number[] = [];

  add(from: number, to: number): void {
    if (this.to.length > 0 && from <= this.to[this.to.length - 1]) this.to[this.to.length - 1] = to;
    else {
      this.from.push(from);
      this.to.push(to);
    }
  }
}

const LAYERS = ["observed", "fills", "specks", "outer", "inner", "typed", "replaced"] as const;
type Layers = Record<(typeof LAYERS)[number], Path> & Record<"filledStripes" | "keptStripes", Stripes>;

/** Every row. A fill's line and bands start from the observed value before it, and end on the one after. */
function traceRows(lane: Lane, column: FilledColumn, start: number, end: number, layers: Layers): void {
  const { observed, rows, value, fate, replaced } = column;
  const x = positionsOf(lane.filled);
  const { fills, outer, inner } = layers;
  const banded = lane.filled.draws > 1;
  const anchor = (row: number): void => {
    if (row < start || row >= end || Number.isNaN(observed[row])) return;
    for (const path of banded ? [fills, outer, inner] : [fills]) path.add(x[row], observed[row]);
  };
  const isShown = (at: number, row: number): boolean => rows[at] === row && fate[at] !== KEPT;
  for (let row = start, at = positionFrom(rows, start); row < end; row++) {
    const drawn = rows[at] === row;
    layers.observed.add(x[row], drawn && lane.drawn === "Backtest" ? replaced[at] : observed[row]);
    if (!drawn) continue;
    (fate[at] === KEPT ? layers.keptStripes : layers.filledStripes).add(...extentOfRows(lane, row, row + 1));
    if (lane.drawn !== "Backtest" && !Number.isNaN(replaced[at])) layers.replaced.add(x[row], replaced[at]);
    if (fate[at] !== KEPT) {
      if (!isShown(at - 1, row - 1)) anchor(row - 1);
      fills.add(x[row], value[at]);
      (fate[at] === TYPED ? layers.typed : layers.specks).add(x[row], value[at]);
      if (banded) outer.add(x[row], column.low[at], column.high[at]);
      if (banded) inner.add(x[row], column.innerLow[at], column.innerHigh[at]);
      if (!isShown(at + 1, row + 1)) {
        if (lane.drawn !== "Backtest") anchor(row + 1);
        for (const path of [fills, outer, inner]) path.lift();
      }
    }
    at++;
  }
}

/** The least and the greatest in each column of pixels. Where few of its rows are fills, one speck stands for them. */
function traceColumns(
  lane: Lane,
  column: FilledColumn,
  start: number,
  end: number,
  step: number,
  layers: Layers,
): void {
  const { observed, rows, value, fate, replaced } = column;
  const x = positionsOf(lane.filled);
  const beside = lane.drawn === "Backtest";
  for (let row = start, at = positionFrom(rows, start); row < end; ) {
    // The columns are fixed along the axis, so that the picture does not shimmer as it is panned.
    const left = Math.floor(x[row] / step) * step;
    const [first, next] = [row, Math.max(bisectLeft(x, left + step, row, end), row + 1)];
    let [least, most] = [Infinity, -Infinity];
    for (row = Math.max(first - 1, start); row < next; row++) {
      if (observed[row] < least) least = observed[row];
      if (observed[row] > most) most = observed[row];
    }
    let [count, kept, speck, low, high, bandLow, bandHigh] = [0, 0, 0, Infinity, -Infinity, Infinity, -Infinity];
    const firstFill = at;
    for (; at < rows.length && rows[at] < next; at++) {
      if (beside && replaced[at] < least) least = replaced[at];
      if (beside && replaced[at] > most) most = replaced[at];
      if (fate[at] === KEPT) kept++;
      else {
        if (fate[at] === TYPED && layers.typed.x.at(-1) !== left + step / 2)
          layers.typed.add(left + step / 2, value[at]);
        speck = value[at];
        count++;
        if (speck < low) low = speck;
        if (speck > high) high = speck;
        if (column.low[at] < bandLow) bandLow = column.low[at];
        if (column.high[at] > bandHigh) bandHigh = column.high[at];
      }
    }
    const middle = left + step / 2;
    if (least <= most) layers.observed.add(middle, least, most);
    else layers.observed.lift();
    if (2 * kept >= next - first) layers.keptStripes.add(left, left + 1.001 * step);
    if (2 * count >= next - first) {
      layers.filledStripes.add(left, left + 1.001 * step);
      // It reaches back to the fill before it, so that a steep one has no holes.
      const before = rows[firstFill - 1] === first - 1 && fate[firstFill - 1] !== KEPT ? value[firstFill - 1] : low;
      layers.fills.add(middle, Math.min(low, before), Math.max(high, before));
      if (bandLow <= bandHigh) layers.outer.add(middle, bandLow, bandHigh);
      continue;
    }
    if (count > 0) layers.specks.add(middle, speck);
    layers.fills.lift();
    layers.outer.lift();
  }
}

/** Categories have no order to draw a line through, so an even sample of them are dots. */
function traceCategories(lane: Lane, column: FilledColumn, start: number, end: number, layers: Layers): void {
  const { observed, rows, value, fate } = column;
  const x = positionsOf(lane.filled);
  const [first, last] = [positionFrom(rows, start), positionFrom(rows, end)];
  for (let row = start; row < end; row += Math.ceil((end - start) / MOST_DOTS))
    layers.observed.add(x[row], observed[row]);
  for (let at = first; at < last; at += Math.ceil((last - first) / MOST_DOTS)) {
    if (fate[at] === KEPT) layers.keptStripes.add(...extentOfRows(lane, rows[at], rows[at] + 1));
    else (fate[at] === TYPED ? layers.typed : layers.specks).add(x[rows[at]], value[at]);
  }
}

function isEmpty(mark: Mark): boolean {
  if (mark.type === "spans") return mark.from.length === 0;
  if (mark.type === "band") return mark.x.length === 0;
  return (mark.type === "line" || mark.type === "dots") && Array.from(mark.y).every(Number.isNaN);
}

/** `pixels` are those across the chart, and `height` about those up it. */
export function seriesMarks(lane: Lane, [from, to]: Extent, pixels: number, height: number): Mark[] {
  const { filled, feature, group } = lane;
  const [column, x] = [filled.columns[feature], positionsOf(filled)];
  const start = Math.max(bisectLeft(x, from, group.start, group.end) - 1, group.start);
  const end = Math.min(bisectRight(x, to, group.start, group.end) + 1, group.end);
  const layers = {
    ...Object.fromEntries(LAYERS.map((name) => [name, new Path()])),
    filledStripes: new Stripes(),
    keptStripes: new Stripes(),
  } as Layers;
  const categories = filled.features[feature].kind === "category";
  const dense = !categories && end - start > DENSE * pixels && to > from;
  if (categories) traceCategories(lane, column, start, end, layers);
  else if (dense) traceColumns(lane, column, start, end, (to - from) / pixels, layers);
  else traceRows(lane, column, start, end, layers);

  const room = pixels / (end - start);
  const dotted = categories || room >= DOTTED;
  const width = room < 2.5 ? 1 : 1.5;
  const observed = { ink: "observed" as Ink, label: "Observed" };
  const drawn = { ink: "imputed" as Ink, label: lane.drawn };
  const [least, most] = dense
    ? extentOf([layers.observed, layers.fills, layers.outer].flatMap(({ low, high }) => [low, high]))
    : [0, 0];
  const thinnest = (most - least) / height;
  // Beside an envelope, a line is there for the legend alone.
  const line = (path: Path): ReturnType<Path["line"]> =>
    dense ? { type: "line", x: [Number.NaN], y: path.low.slice(0, 1) } : path.line();
  const marks: (Mark | false)[] = [
    { ...layers.keptStripes, ink: "guide", opacity: 0.18, label: "Kept empty" },
    lane.drawn !== "Generated" && { ...layers.filledStripes, ink: "imputed", opacity: 0.05 },
    { ...layers.outer.band(), ink: "imputed", opacity: 0.17, label: bandLabel(filled) },
    { ...layers.inner.band(), ink: "imputed", opacity: 0.2 },
    dense && { ...layers.observed.envelope(thinnest), ink: "observed", opacity: 0.6 },
    dotted && { ...layers.observed.dots(), ...observed, radius: categories ? 1.8 : 2.2 },
    !categories && { ...line(layers.observed), ...observed, width },
    dense && { ...layers.fills.envelope(1.5 * thinnest), ink: "imputed", opacity: 1 },
    (dotted || dense) && { ...layers.specks.dots(), ...drawn, radius: dense ? 1.5 : 2.6 },
    { ...line(layers.fills), ...drawn, width: width > 1 ? 1.9 : 1.3 },
    { ...layers.replaced.dots(), ink: "guide", hollow: true, radius: dotted ? 2.6 : 1.6, label: "Replaced" },
    { ...layers.typed.dots(), ink: "typed", radius: 3.2, label: "Typed" },
  ];
  return marks.filter((mark): mark is Mark => mark !== false && !isEmpty(mark));
}
