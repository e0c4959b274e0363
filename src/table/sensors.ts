/** Columns with coordinates, read as sensors that each measure one or more channels. */
import { geoDistance } from "d3";
import { range } from "../numeric/summary.ts";
import type { Dataset, Place } from "./dataset.ts";

export interface Sensor {
  place: Place;
  /** Per channel, the feature that holds it, or -1. */
  features: number[];
}

type Placed = Pick<Dataset, "features" | "places">;

const EARTH_KILOMETRES = 6371;

export function kilometresBetween(a: Place, b: Place): number {
  return EARTH_KILOMETRES * geoDistance([a.longitude, a.latitude], [b.longitude, b.latitude]);
}

/** Degrees east of a meridian, from -180 to 180, so that a network may straddle the date line. */
export function degreesEast(longitude: number, meridian: number): number {
  return longitude - meridian - 360 * Math.round((longitude - meridian) / 360);
}

/** The number columns that have coordinates. */
export function placedFeatures({ features, places }: Placed): number[] {
  return range(features.length).filter((feature) => places?.[feature] && features[feature].kind !== "category");
}

function wordsOf(name: string): string[] {
  return name.split(/[\s_:/-]+/).filter(Boolean);
}

function keyOf(place: Place | null | undefined): string {
  return `${place?.latitude},${place?.longitude}`;
}

/** Ways to find the channel in a name such as "north_wind_speed" or "ozone Mill Lane". */
const CHANNEL_PARTS = [[1], [0, -1], [-1], [0, 1], [2], [0, -2], [-2], [0, 2]];

/**
 * Columns at one place are one sensor's channels, if their names begin or end in words that recur at other places.
 * Otherwise every column is a sensor of the one channel "".
 */
export function channelsOf(data: Placed): string[] {
  const placed = placedFeatures(data);
  const places = placed.map((feature) => keyOf(data.places?.[feature]));
  if (new Set(places).size === placed.length) return [""];
  for (const part of CHANNEL_PARTS) {
    const names = placed.map((feature) =>
      wordsOf(data.features[feature].name)
        .slice(...part)
        .join("_"),
    );
    const apart = new Set(names.map((name, at) => `${places[at]} ${name}`)).size === placed.length;
    if (apart && names.every((name) => name && names.indexOf(name) < names.lastIndexOf(name)))
      return [...new Set(names)];
  }
  return [""];
}

/** The longest of the channels that ends, or else begins, a column's name; -1 if none does. */
export function channelOf(name: string, channels: readonly string[]): number {
  if (channels[0] === "") return 0;
  const words = `_${wordsOf(name).join("_")}_`;
  const longestFirst = channels.toSorted((a, b) => b.length - a.length);
  const found =
    longestFirst.find((channel) => words.endsWith(`_${channel}_`)) ??
    longestFirst.find((channel) => words.startsWith(`_${channel}_`));
  return found === undefined ? -1 : channels.indexOf(found);
}

export function sensorsOf(data: Placed, channels: readonly string[]): Sensor[] {
  const sensors: Sensor[] = [];
  for (const feature of placedFeatures(data)) {
    const place = data.places?.[feature] as Place;
    const channel = channelOf(data.features[feature].name, channels);
    if (channel < 0) continue;
    const own = sensors.find((other) => other.features[channel] < 0 && keyOf(other.place) === keyOf(place));
    if (own) own.features[channel] = feature;
    else sensors.push({ place, features: channels.map((_, at) => (at === channel ? feature : -1)) });
  }
  return sensors;
}

/** The words that its columns' names share; with one column, that column's name. */
export function sensorName({ features }: Placed, sensor: Sensor): string {
  const names = sensor.features.filter((feature) => feature >= 0).map((feature) => features[feature].name);
  const shared = wordsOf(names[0]).filter((word) => names.every((name) => wordsOf(name).includes(word)));
  return names.length > 1 && shared.length > 0 ? shared.join(" ") : names[0];
}
