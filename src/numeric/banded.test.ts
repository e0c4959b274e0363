import { expect, it } from "vitest";
import { factorBanded, inverseWithinBand } from "./banded.ts";
import { cholesky, solveCholesky } from "./cholesky.ts";
import { addCrossProducts } from "./cross-products.ts";
import { createRandom } from "./random.ts";
import { range } from "./summary.ts";

it.each([
  [1, 1],
  [3, 3],
  [37, 2],
  [62, 13],
  [45, 45],
])("factors and inverts %i rows with a ragged band of up to %i as the dense routines do", (size, widest) => {
  const random = createRandom(size);
  const dense = new Float64Array(size * size);
  const [offsets, entries, places] = [[0], [], []];
  for (let row = 0, end = 0; row < size; row++) {
    end = Math.min(size, Math.max(end, row + 1 + random.integer(widest)));
    for (let column = row; column < end; column++) {
      const entry = column === row ? 2 * widest : random.uniform() - 0.5;
      dense[row * size + column] = dense[column * size + row] = entry;
      entries.push(entry);
      places.push([row, column]);
    }
    offsets.push(entries.length);
  }
  const lower = cholesky(dense, size);
  const columns = range(size).map((column) =>
    solveCholesky(
      lower,
      Float64Array.from(range(size), (row) => Number(row === column)),
    ),
  );
  const factor = factorBanded({ offsets: Int32Array.from(offsets), entries: Float64Array.from(entries) });
  const inverse = inverseWithinBand(factor);
  places.forEach(([row, column], at) => {
    expect(factor.entries[at]).toBeCloseTo(lower[column * size + row], 12);
    expect(inverse.entries[at]).toBeCloseTo(columns[column][row], 12);
  });
});

it.each([
  [3, 9],
  [5, 2],
])("sums the products of %i columns with the %i values from their row's start", (width, span) => {
  const random = createRandom(1);
  const values = Float64Array.from(range(20 * width), () => random.normal());
  const sums = new Float64Array(width * span).fill(1);
  addCrossProducts(sums, values, width, span, 11);
  sums.forEach((sum, at) => {
    const terms = range(11).map(
      (row) => values[row * width + Math.floor(at / span)] * values[row * width + (at % span)],
    );
    expect(sum).toBeCloseTo(1 + terms.reduce((a, b) => a + b), 12);
  });
});
