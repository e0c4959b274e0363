/** A made-up network of air-quality sensors. */
import Papa from "papaparse";
import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

const HOUR = 3_600_000;
/** The field spans this many degrees each way from a spot in the open sea, so that it is no real town's. */
const [MIDDLE, REACH] = [
  { latitude: 45, longitude: -30 },
  { latitude: 0.1, longitude: 0.14 },
];

/** Hourly readings: a daily cycle that is strongest in the middle, plumes that drift east, noise and outages. */
export function sensorField(rows = 720, sensors = 20, seed = 1): Dataset {
  const random = createRandom(seed);
  const spots = range(sensors).map((at) => {
    const [radius, angle] = [Math.sqrt((at + 0.5) / sensors), 2.4 * at + 0.5 * random.uniform()];
    return { east: radius * Math.cos(angle), north: radius * Math.sin(angle) };
  });
  const plumes = range(Math.ceil(rows / 8) + 4).map((at) => ({
    passes: 8 * (at - 2 + random.uniform()),
    north: 2 * random.uniform() - 1,
    speed: 0.08 + 0.08 * random.uniform(),
    strength: 15 + 30 * random.uniform(),
  }));
  const silentUntil = spots.map(() => 0);
  let haze = 0;
  const values = range(rows).flatMap((row) => {
    haze = 0.97 * haze + random.normal();
    return spots.map(({ east, north }, at) => {
      if (random.uniform() < 0.004) silentUntil[at] = row + 2 + random.integer(16);
      const daily = 10 * Math.exp(-(east ** 2 + north ** 2)) * (1 + Math.sin((2 * Math.PI * (row - 8)) / 24));
      const smoke = plumes.reduce((sum, plume) => {
        const squared = (east - plume.speed * (row - plume.passes)) ** 2 + (north - plume.north) ** 2;
        return sum + plume.strength * Math.exp(-squared / 0.35);
      }, 0);
      const reading = Math.round(10 * (25 + haze + daily + smoke + random.normal())) / 10;
      return row < silentUntil[at] ? Number.NaN : reading;
    });
  });
  const names = range(sensors).map((at) => `site${String(at + 1).padStart(2, "0")}`);
  return {
    ...datasetOf("series", names, values),
    time: {
      stamps: Float64Array.from(range(rows), (row) => Date.UTC(2024, 2, 1) + row * HOUR),
      step: { unit: "millisecond", size: HOUR },
    },
    places: spots.map(({ east, north }) => ({
      latitude: Number((MIDDLE.latitude + north * REACH.latitude).toFixed(4)),
      longitude: Number((MIDDLE.longitude + east * REACH.longitude).toFixed(4)),
    })),
  };
}

/** The second file, of coordinates, that goes with `csvOf(data)`. */
export function placesCsvOf({ features, places }: Dataset): string {
  const rows = features.map(({ name }, at) => [name, places?.[at]?.latitude, places?.[at]?.longitude]);
  return `${Papa.unparse([["sensor", "latitude", "longitude"], ...rows], { newline: "\n" })}\n`;
}
