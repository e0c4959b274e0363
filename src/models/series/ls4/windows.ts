/** Windows as LS4 reads them: [windows, rows, features], with a mask and no filling. */
import type { Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import type { WindowBatch } from "../../../table/windows.ts";
import { visibleScale, type WindowScale } from "../../common/windows/scale.ts";
import type { Task } from "../../contract.ts";
import type { Sizes } from "./network.ts";

export interface ScaledWindows extends WindowBatch, WindowScale {
  shape: [windows: number, rows: number, features: number];
  /** The observed cells that the encoder may see. */
  visible: Float32Array;
}

/** After a level stretch any change is many deviations; these bound what the network meets. */
const LIMIT = 10;
const LEAST_VARIANCE = 0.003;

/** Only visible cells of the first `basis` rows set a window's scale, so a forecast's does not depend on its future. */
export function scaled(
  cut: WindowBatch,
  visible: Float32Array,
  rows: number,
  basis: number,
  sizes: Sizes,
): ScaledWindows {
  const { features } = sizes;
  const size = rows * features;
  const counted = visible.map((flag, cell) => (sizes.scaleByHistory && cell % size < basis * features ? flag : 0));
  const { offset, scale } = visibleScale({ ...cut, observed: counted }, rows, features, { floor: LEAST_VARIANCE });
  const values = cut.values.map((value, cell) => {
    const series = Math.floor(cell / size) * features + (cell % features);
    return cut.observed[cell] * clamp((value - offset[series]) / scale[series], -LIMIT, LIMIT);
  });
  return { values, observed: cut.observed, visible, offset, scale, shape: [values.length / size, rows, features] };
}

/** The rows that may set a window's scale. Generated windows have none to go by. */
export function scaleBasis(task: Task, { window }: Sizes): number {
  return task === "generate" ? 0 : window;
}

/** In `chance` of the windows, hides scattered cells, a stretch of some columns and a stretch of all, about `share` in all. */
export function withExtraGaps(
  observed: Float32Array,
  rows: number,
  features: number,
  { share, chance }: Record<"share" | "chance", number>,
  random: Random,
): Float32Array {
  const visible = observed.slice();
  const stretch = (odds: number): ((row: number) => boolean) => {
    const length = random.uniform() < odds ? 1 + random.integer(Math.ceil(rows / 2)) : 0;
    const from = random.integer(rows - length + 1);
    return (row) => row >= from && row < from + length;
  };
  for (let first = 0; first < visible.length; first += rows * features) {
    if (random.uniform() >= chance) continue;
    const [scattered, ofAll] = [share * random.uniform(), stretch(share / 2)];
    for (let feature = 0; feature < features; feature++) {
      const own = stretch(1.5 * share);
      for (let row = 0; row < rows; row++) {
        if (random.uniform() < scattered || own(row) || ofAll(row)) visible[first + row * features + feature] = 0;
      }
    }
  }
  return visible;
}
