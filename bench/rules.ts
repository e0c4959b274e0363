/** Processor time to find a table's rules: `npm run bench:rules`. */

import { createRandom } from "../src/numeric/random.ts";
import { range } from "../src/numeric/summary.ts";
import { NO_CHOICES } from "../src/prepare/choices.ts";
import { findRules } from "../src/prepare/rules/stage.ts";
import { Survey } from "../src/prepare/survey.ts";
import { type Dataset, datasetOf } from "../src/table/dataset.ts";
import { cpuClock } from "./cpu-clock.ts";

/** Correlated positive columns with a tenth of their cells missing. Every 25th is the sum of the two before it. */
function tableOf(columns: number, rows: number): Dataset {
  const random = createRandom(1);
  const values = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const shared = random.normal();
    for (let cell = row * columns; cell < (row + 1) * columns; cell++) {
      const drawn = Math.round(1000 * Math.exp(0.3 * shared + 0.3 * random.normal()));
      values[cell] = (cell % columns) % 25 === 24 ? values[cell - 1] + values[cell - 2] : drawn;
    }
  }
  const gappy = values.map((value) => (random.uniform() < 0.1 ? Number.NaN : value / 100));
  return datasetOf(
    "table",
    range(columns).map((column) => `v${column}`),
    gappy,
  );
}

for (const [columns, rows] of [
  [100, 10_000],
  [2000, 1000],
  [2000, 10_000],
]) {
  const data = tableOf(columns, rows);
  const seconds = cpuClock();
  const sums = findRules(new Survey(data), NO_CHOICES).filter(({ kind }) => kind === "formula").length;
  console.log(`${columns} columns by ${rows} rows: ${seconds().toFixed(2)} s, ${sums} of ${columns / 25} sums found`);
}
