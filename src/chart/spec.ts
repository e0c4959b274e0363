/** A chart as plain data, which the app draws on canvas and the report writes as SVG. NaN in a mark is a break. */

/** A colour means one thing everywhere. The numbered ones tell apart things that have no meaning of their own. */
export type Ink =
  | "observed"
  | "truth"
  | "imputed"
  | "typed"
  | "noise"
  | "baseline"
  | "guide"
  | "warning"
  | `series${1 | 2 | 3 | 4 | 5 | 6}`;

export function seriesInk(index: number): Ink {
  return `series${(index % 6) + 1}` as Ink;
}

export type Numbers = ArrayLike<number>;

interface Styled {
  ink: Ink;
  opacity?: number;
  /** A mark with a label is in the legend and in hover values. Marks may share one. */
  label?: string;
  /** Leaves a labelled mark out of the hover values. */
  silent?: boolean;
}

export type Mark = Styled &
  /** `x` ascends. A point between two breaks is drawn as a dot. Of the lines that `lifts`, the one under the pointer stands out. */
  (
    | { type: "line"; x: Numbers; y: Numbers; width?: number; dashed?: boolean; lifts?: boolean }
    | { type: "band"; x: Numbers; low: Numbers; high: Numbers }
    | { type: "dots"; x: Numbers; y: Numbers; radius?: number; hollow?: boolean }
    /** Centred on `x`, `width` wide in its units (default 0.8), from `base` (default 0) to `y`. */
    | { type: "bars"; x: Numbers; y: Numbers; width?: number; base?: number }
    | { type: "segments"; x: Numbers; y: Numbers; toX: Numbers; toY: Numbers; width?: number; dashed?: boolean }
    /** Across the whole plot, at one value of x or of y. */
    | { type: "rule"; x?: number; y?: number; dashed?: boolean }
    /** Full-height stripes. */
    | { type: "spans"; from: Numbers; to: Numbers }
  );

export interface Axis {
  label?: string;
  /** Defaults to the extent of the marks. */
  domain?: [number, number];
  scale?: "linear" | "log" | "time";
  /** Names for the positions 0, 1, 2, ... */
  names?: readonly string[];
  /** In pixels, the least room for each name along x, or for the ticks' words beside y. */
  room?: number;
  /** Ticks at whole numbers only. */
  whole?: boolean;
  percent?: boolean;
  hidden?: boolean;
}

/** Words at a point, in the data's coordinates. */
export interface Note {
  x: number;
  y: number;
  text: string;
  ink: Ink;
  /** By default above. A callout goes above or below, wherever there is room. */
  side?: "above" | "below" | "left" | "right";
  opacity?: number;
  /** Rings the point, and stands out from the labels. */
  callout?: boolean;
}

export interface ChartSpec {
  x: Axis;
  y: Axis;
  marks: Mark[];
  /** Labels on the marks themselves. A chart that has them needs no legend. */
  notes?: Note[];
}

export interface TitledChart extends ChartSpec {
  title: string;
  /** One line on how to read it. */
  hint: string;
}
