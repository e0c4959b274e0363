/** Shepard's method (1968), row by row. */
import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { channelsOf, kilometresBetween, type Sensor } from "../../../table/sensors.ts";
import { checkedSensors, type SpatialState } from "../../common/spatial.ts";
import type { FitEvent, Implementation } from "../../contract.ts";
import { fillAtOnce } from "../single-job.ts";
import type { InverseDistanceSettings } from "./types.ts";

/** A sensor on the very spot outweighs the rest, with no division by zero. */
const LEAST_KILOMETRES = 1e-6;

/** A feature with its gaps filled. Rows in which no sensor reads are bridged by a straight line. */
function weighted(data: Dataset, sensors: Sensor[], feature: number, power: number): Float64Array {
  const width = data.features.length;
  const own = sensors.find(({ features }) => features.includes(feature)) as Sensor;
  const channel = own.features.indexOf(feature);
  const others = sensors.filter(({ features }) => features[channel] >= 0);
  const weights = others.map(({ place }) => Math.max(kilometresBetween(place, own.place), LEAST_KILOMETRES) ** -power);
  const values = Float64Array.from({ length: data.rows }, (_, row) => {
    if (!Number.isNaN(data.values[row * width + feature])) return data.values[row * width + feature];
    let [sum, total] = [0, 0];
    others.forEach(({ features }, at) => {
      const value = data.values[row * width + features[channel]];
      if (Number.isNaN(value)) return;
      sum += weights[at] * value;
      total += weights[at];
    });
    return sum / total;
  });
  return interpolated({ ...data, features: [data.features[feature]], values }, () => 0);
}

export const implementation: Implementation<InverseDistanceSettings, SpatialState> = {
  async *fit(data): AsyncGenerator<FitEvent<SpatialState>, SpatialState> {
    yield { type: "progress", stage: "Placing the sensors", done: 1 };
    return { channels: channelsOf(data) };
  },
  open: (state, { power }) => ({
    window: 1,
    fill: (request) =>
      fillAtOnce(request, () => {
        const { data } = request;
        const sensors = checkedSensors(data, state);
        const columns: Float64Array[] = [];
        return (cell) => {
          const feature = cell % data.features.length;
          columns[feature] ??= weighted(data, sensors, feature, power);
          return columns[feature][Math.floor(cell / data.features.length)];
        };
      }),
  }),
};
