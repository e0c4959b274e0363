/** The joint state of a row: its coded values at a deviation of 0.5, then one flag for each of the user's columns. */
import type { Random } from "../../../numeric/random.ts";
import { range, sorted } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { emptyRows, type Rows } from "../../common/rows/batches.ts";
import { blocksOf, categoryOf, extentsOf, type Scaling } from "../../common/rows/columns.ts";
import { type Evidence, isFlagged, summarise, thresholdOf } from "./flags.ts";
import type { DiffJointSettings, FlagRule, JointColumn, JointLayout } from "./types.ts";

export const DATA_SPREAD = 0.5;
/** A column of whole numbers with more values than this counts as continuous. */
const MOST_LEVELS = 20;

/** A gap with its decoded samples: z-scores, or the indices of categories. */
export interface SampledGap extends Evidence {
  row: number;
  column: number;
  samples: number[];
  fill: number;
}

function distinctValues(data: Dataset, feature: number): number[] {
  return [...new Set(sorted(columnOf(data, feature)))];
}

export function layoutOf(data: Dataset, candidates: DiffJointSettings["candidates"]): JointLayout {
  const columns = blocksOf(data.features).map((block): JointColumn => {
    const levels = data.features[block.start].kind === "integer" ? distinctValues(data, block.start) : null;
    const candidate = candidates === "all" || block.category === (candidates === "categories");
    return { ...block, candidate, levels: levels && levels.length <= MOST_LEVELS ? levels : null };
  });
  return { columns, extents: extentsOf(data) };
}

export function jointWidth({ columns, extents }: JointLayout): number {
  return extents.length + columns.length;
}

export function valueScaling({ extents }: JointLayout): Scaling {
  return { offset: extents.map(() => 0), scale: extents.map(() => 1 / DATA_SPREAD) };
}

/** A flag is known, and 0, where its cell is observed or its column is no candidate. */
export function jointRows(layout: JointLayout, { shape: [count, features], values, observed }: Rows): Rows {
  const width = jointWidth(layout);
  const joint = emptyRows(count, width);
  for (let row = 0; row < count; row++) {
    joint.values.set(values.subarray(row * features, (row + 1) * features), row * width);
    joint.observed.set(observed.subarray(row * features, (row + 1) * features), row * width);
    layout.columns.forEach(({ start, candidate }, column) => {
      joint.observed[row * width + features + column] = candidate ? observed[row * features + start] : 1;
    });
  }
  return joint;
}

/** Joint states without their flags. */
export function valuesIn(layout: JointLayout, states: Float32Array): Float32Array {
  const width = jointWidth(layout);
  return states.filter((_, at) => at % width < layout.extents.length);
}

function gapsIn(layout: JointLayout, joint: Rows): { row: number; column: number }[] {
  return range(joint.shape[0]).flatMap((row) =>
    layout.columns.flatMap(({ start }, column) =>
      joint.observed[row * joint.shape[1] + start] ? [] : [{ row, column }],
    ),
  );
}

function writeValue(layout: JointLayout, states: Float32Array, row: number, column: number, value: number): void {
  const { start, size, category } = layout.columns[column];
  for (let part = 0; part < size; part++) {
    const { low, high } = layout.extents[start + part];
    states[row * jointWidth(layout) + start + part] = DATA_SPREAD * (category ? (part === value ? high : low) : value);
  }
}

/** Each gap gets one of its column's distinct values, all equally likely, and no flag is raised. */
export function firstStates(layout: JointLayout, data: Dataset, joint: Rows, random: Random): Float32Array {
  const choices = layout.columns.map(({ start, size, category }) =>
    category ? range(size).filter((part) => layout.extents[start + part].high > 0) : distinctValues(data, start),
  );
  const states = joint.values.slice();
  for (const { row, column } of gapsIn(layout, joint)) {
    writeValue(layout, states, row, column, choices[column][random.integer(choices[column].length)] ?? 0);
  }
  return states;
}

/** `drawn` is [samples or more, rows, joint width]. */
export function sampledGaps(layout: JointLayout, joint: Rows, drawn: Float32Array, count: number): SampledGap[] {
  return gapsIn(layout, joint).map(({ row, column }) => {
    const block = layout.columns[column];
    const starts = range(count).map((sample) => sample * joint.values.length + row * joint.shape[1]);
    const samples = starts.map((first) => {
      if (block.category) return categoryOf(block, layout.extents, (at) => drawn[first + at] / DATA_SPREAD);
      const value = drawn[first + block.start] / DATA_SPREAD;
      return block.levels?.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a)) ?? value;
    });
    const votes = starts.filter((first) => drawn[first + layout.extents.length + column] > 0.5).length / count;
    return { row, column, samples, votes, ...summarise(samples, block.category || block.levels !== null) };
  });
}

/** Each candidate column's gaps are split on their own. */
export function thresholdsOf({ columns }: JointLayout, gaps: SampledGap[]): (number | null)[] {
  return columns.map(({ candidate }, column) =>
    candidate ? thresholdOf(gaps.filter((gap) => gap.column === column).map(({ scatter }) => scatter)) : null,
  );
}

/** Flags are raised afresh, so one can be withdrawn. A flagged gap keeps its fill. */
export function nextStates(
  layout: JointLayout,
  joint: Rows,
  gaps: SampledGap[],
  thresholds: (number | null)[],
  rule: FlagRule,
): Float32Array {
  const states = joint.values.slice();
  for (const gap of gaps) {
    writeValue(layout, states, gap.row, gap.column, gap.fill);
    const flagged = layout.columns[gap.column].candidate && isFlagged(gap, thresholds[gap.column], rule);
    states[gap.row * joint.shape[1] + layout.extents.length + gap.column] = Number(flagged);
  }
  return states;
}
