import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { WindowBatch } from "../../../table/windows.ts";
import { extentsOf } from "../../common/rows/columns.ts";
import { historyScale, type WindowScale } from "../../common/windows/scale.ts";
import type { DiffusionTsState, Scaling } from "./types.ts";

export function fitScaling(data: Dataset, toUnitRange: boolean): Scaling {
  const scaling: Scaling = { offset: [], scale: [], low: [], high: [] };
  for (const { low: least, high: most } of extentsOf(data)) {
    const [offset, scale] = toUnitRange ? [(least + most) / 2, (most - least) / 2 || 1] : [0, 1];
    scaling.offset.push(offset);
    scaling.scale.push(scale);
    scaling.low.push((least - offset) / scale);
    scaling.high.push((most - offset) / scale);
  }
  return scaling;
}

export function scaled(data: Dataset, { offset, scale }: Scaling): Dataset {
  const width = offset.length;
  return { ...data, values: data.values.map((value, cell) => (value - offset[cell % width]) / scale[cell % width]) };
}

/** Each window's own scale: its history's to forecast, else that of its values. An empty one takes a training window's. */
export function ownScales(
  { rows, features, windowScales }: Omit<DiffusionTsState, "checkpoint">,
  windows: WindowBatch,
  horizon: number,
  random: Random,
): WindowScale {
  const history = windowScales ? rows - horizon : 0;
  const own = historyScale({ ...windows, shape: [0, rows, features] }, history);
  for (let at = 0; windowScales && at < own.offset.length; at += features) {
    if (windows.observed.subarray(at * rows, (at + features) * rows).includes(1)) continue;
    const from = features * random.integer(windowScales.offset.length / features);
    for (const part of ["offset", "scale"] as const)
      own[part].set(windowScales[part].subarray(from, from + features), at);
  }
  return own;
}
