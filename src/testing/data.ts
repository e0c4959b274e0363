/** Small seeded data sets for tests and benchmarks. */
import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

/** Daily waves with a shared slow drift and a little noise, each column on its own scale. */
export function waves(rows: number, columns = 3, seed = 1): Dataset {
  const random = createRandom(seed);
  const values = new Float64Array(rows * columns);
  for (let row = 0, drift = 0; row < rows; row++) {
    drift = 0.95 * drift + 0.15 * random.normal();
    for (let column = 0; column < columns; column++) {
      const signal = Math.sin((2 * Math.PI * row) / 24 + column) + drift + 0.1 * random.normal();
      values[row * columns + column] = 10 * column + (1 + column) * signal;
    }
  }
  return datasetOf(
    "series",
    range(columns).map((column) => `x${column}`),
    values,
  );
}

/** Independent rows: two related numbers, a whole number and a category. */
export function mixedRows(rows: number, seed = 1): Dataset {
  const random = createRandom(seed);
  const values = range(rows).flatMap(() => {
    const size = random.normal();
    const kind = Number(size + 0.3 * random.normal() > 0);
    return [100 + 10 * size, size + 0.3 * random.normal(), Math.round(3 + size + random.normal()), kind];
  });
  const data = datasetOf("table", ["weight", "length", "count", "kind"], values);
  data.features[2].kind = "integer";
  data.features[3] = { name: "kind", kind: "category", categories: ["small", "large"] };
  return data;
}

/** A copy with about this share of its cells emptied at random. */
export function withGaps(data: Dataset, share: number, seed = 2): Dataset {
  const random = createRandom(seed);
  return { ...data, values: data.values.map((value) => (random.uniform() < share ? Number.NaN : value)) };
}

/** A copy cut into series of `rows` rows, labelled "a" and "b" in turn. */
export function withLabels(data: Dataset, rows: number): Dataset {
  const groups = range(Math.ceil(data.rows / rows)).map((at) => ({
    name: `s${at + 1}`,
    start: at * rows,
    end: Math.min((at + 1) * rows, data.rows),
    label: "ab"[at % 2],
  }));
  return { ...data, groups };
}

/** A copy whose columns are sensors on a spiral, a few kilometres apart. */
export function withPlaces(data: Dataset): Dataset {
  const places = data.features.map((_, at) => ({
    latitude: 50 + 0.03 * Math.sqrt(at) * Math.sin(2.4 * at),
    longitude: 8 + 0.05 * Math.sqrt(at) * Math.cos(2.4 * at),
  }));
  return { ...data, places };
}
