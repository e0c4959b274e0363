import { expect, it } from "vitest";
import { datasetOf } from "../../../table/dataset.ts";
import { channelsOf } from "../../../table/sensors.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { inverseDistance } from "./index.ts";

const gap = Number.NaN;

function onEquator(names, longitudes, values) {
  return { ...datasetOf("series", names, values), places: longitudes.map((longitude) => ({ latitude: 0, longitude })) };
}

async function filled(data) {
  return [...(await fitAndFill(inverseDistance, data, { draws: 1 })).values].map((value) => Number(value.toFixed(6)));
}

it("weighs by the inverse square of the distance, across the date line too, and bridges silent rows", async () => {
  const data = onEquator(["a", "b", "c"], [179.5, -179.5, 177.5], [gap, 10, 60, gap, gap, gap, gap, gap, 40]);
  // Row 0: (10 / 1 + 60 / 4) / (1 + 1 / 4). Row 2 has one sensor, and row 1 lies halfway.
  expect(await filled(data)).toEqual([20, 30, 25, 50, 40, 40]);
});

it("keeps a sensor's channels apart", async () => {
  const names = ["north_wind_speed", "north_heat", "south_wind_speed", "south_heat"];
  const data = onEquator(names, [0, 0, 1, 1], [gap, 300, 2, gap, 3, 310, 4, 305]);
  expect(channelsOf(data)).toEqual(["wind_speed", "heat"]);
  expect(await filled(data)).toEqual([2, 300]);
});

it("takes two instruments on one spot for two sensors", async () => {
  const data = onEquator(["site_1", "site_2", "site_3"], [0, 0, 1], [gap, 5, 90, 1, 2, 3]);
  expect(channelsOf(data)).toEqual([""]);
  expect(await filled(data)).toEqual([5]);
});
