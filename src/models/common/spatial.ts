/** What the models that work from coordinates share. */
import { LacunaError } from "../../errors.ts";
import type { Dataset } from "../../table/dataset.ts";
import { channelsOf, placedFeatures, type Sensor, sensorsOf } from "../../table/sensors.ts";
import { listed } from "../../table/wording.ts";

/** A spatial model's state names no sensor, so it serves any set of them that measures these channels. */
export interface SpatialState {
  channels: string[];
}

export function lacksPlaces(data: Dataset): string | null {
  const placed = placedFeatures(data);
  if (placed.length === 0) {
    return 'It needs a second file with each column\'s name, latitude and longitude: add it under "Sensor coordinates" in the Data view, or with --places.';
  }
  const others = data.features.filter((_, feature) => !placed.includes(feature)).map(({ name }) => name);
  if (others.length > 0) {
    return `It takes only number columns with coordinates; place or leave out ${listed(others)}.`;
  }
  return sensorsOf(data, channelsOf(data)).length < 2 ? "It needs at least two sensors." : null;
}

/** A saved model meets data that no `misfit` has looked at. */
export function checkedSensors(data: Dataset, { channels }: SpatialState): Sensor[] {
  const reason = placedFeatures(data).length < data.features.length && lacksPlaces(data);
  if (reason) throw new LacunaError(`The saved model does not suit this run. ${reason}`);
  return sensorsOf(data, channels);
}
