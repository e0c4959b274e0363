import type { Dataset } from "../../../table/dataset.ts";
import { extentsOf } from "../../common/rows/columns.ts";
import type { Scaling } from "./types.ts";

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
