import { LacunaError } from "../errors.ts";
import { columnTexts } from "./columns/read-columns.ts";
import type { Feature, Place } from "./dataset.ts";
import { isNamed } from "./structure/names.ts";
import type { Table } from "./table.ts";
import { listed, quoted } from "./wording.ts";

function comparable(name: string): string {
  return name.toLowerCase().replace(/^0+(?=\d)/, "");
}

/** Each feature's place, from the column of the second table that names the most features. */
export function placesOf(features: Feature[], table: Table): (Place | null)[] {
  const [latitude, longitude] = (["latitude", "longitude"] as const).map((part) =>
    table.columns.find(({ name, style }) => style && isNamed(part, name)),
  );
  if (!latitude || !longitude) {
    throw new LacunaError(
      `${table.name} needs a column of sensor names and number columns named latitude and longitude.`,
    );
  }
  const matches = table.columns.map(({ index }) => {
    const rowOf = new Map(columnTexts(table.grid, table.layout, index).map((name, row) => [comparable(name), row]));
    return features.map(({ name }) => rowOf.get(comparable(name)) ?? -1);
  });
  const found = matches.map((rows) => rows.filter((row) => row >= 0).length);
  if (Math.max(...found) === 0) {
    throw new LacunaError(
      `${table.name} names none of the columns ${listed(features.map(({ name }) => name))}; give it one row for each.`,
    );
  }
  return matches[found.indexOf(Math.max(...found))].map((row, feature) => {
    const place = { latitude: latitude.values[row], longitude: longitude.values[row] };
    if (Math.abs(place.latitude) > 90 || Math.abs(place.longitude) > 360) {
      throw new LacunaError(
        `${table.name} puts ${quoted(features[feature].name)} at ${place.latitude}, ${place.longitude}; use degrees, latitude from -90 to 90.`,
      );
    }
    return Number.isFinite(place.latitude + place.longitude) ? place : null;
  });
}
