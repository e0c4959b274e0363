/** Coordinates as the network sees them. */
import { mean } from "../../../numeric/summary.ts";
import type { Place } from "../../../table/dataset.ts";
import { degreesEast, kilometresBetween } from "../../../table/sensors.ts";
import type { MapFrame } from "./types.ts";

const KILOMETRES_PER_DEGREE = 111.195;
/** In radii. It keeps the logarithm finite for two sensors on one spot. */
const NEAR = 0.02;

export function frameOf(places: Place[]): MapFrame {
  const meridian = places[0].longitude;
  const middle = {
    latitude: mean(places.map(({ latitude }) => latitude)),
    longitude: meridian + mean(places.map(({ longitude }) => degreesEast(longitude, meridian))),
  };
  const radius = Math.sqrt(mean(places.map((place) => kilometresBetween(place, middle) ** 2)));
  return { ...middle, radius: Math.max(radius, 1e-3) };
}

function eastAndNorth(place: Place, from: Place, { radius }: MapFrame): number[] {
  const east = degreesEast(place.longitude, from.longitude) * Math.cos((from.latitude * Math.PI) / 180);
  return [east, place.latitude - from.latitude].map((degrees) => (degrees * KILOMETRES_PER_DEGREE) / radius);
}

export function coordinateCount(relative: boolean): number {
  return relative ? 5 : 2;
}

/** Standardised coordinates; if `relative`, also the offset from the target and the logarithm of its length. */
export function coordinatesOf(place: Place, target: Place, frame: MapFrame, relative: boolean): number[] {
  const own = eastAndNorth(place, frame, frame);
  if (!relative) return own;
  const distance = kilometresBetween(place, target) / frame.radius;
  return [...own, ...eastAndNorth(place, target, frame), 2 * Math.log(distance + NEAR) + 2];
}
