import { expect, it } from "vitest";
import { impute } from "../index.ts";
import { createRandom } from "../numeric/random.ts";
import { correlation, deviation, mean, range } from "../numeric/summary.ts";
import { csvOf, gappy, hourAt, rowsOf } from "../testing/everyday.ts";

const DRAWS = 40;

async function drawsOf(file, model, settings = model === "auto" ? { effort: 0.1 } : {}) {
  const rows = rowsOf((await impute(file, { model, settings, draws: DRAWS })).draws());
  return range(DRAWS).map((draw) => rows.filter((row) => row[".imp"] === draw + 1));
}

// With 40 values seen and 200 drawn, the drawn values' mean has a deviation of sqrt(1/40 + 1/200) = 0.17, and from one
// shared fit only sqrt(1/200) = 0.07.
it.each(["gaussian", "auto", "mice-cart", "mice-drf", "mice-pmm"])(
  "lets %s's draws differ as its fit could",
  async (model) => {
    const random = createRandom(1);
    const file = csvOf("x,y", 240, (row) => {
      const x = random.normal();
      return [x.toFixed(2), row % 6 ? "" : (x + random.normal()).toFixed(2)];
    });
    const means = (await drawsOf(file, model)).map((rows) => mean(rows.filter((_, row) => row % 6).map(({ y }) => y)));
    expect(deviation(means)).toBeGreaterThan(0.11);
    expect(deviation(means)).toBeLessThan(0.3);
  },
);

it("lets the Gaussian's draws of a series differ as its fit could", async () => {
  const random = createRandom(2);
  const file = csvOf("time,y", 1000, (row) => [hourAt(row), row < 60 ? random.normal().toFixed(2) : ""]);
  const drawn = (await drawsOf(file, "gaussian")).map((rows) => rows.slice(60).map(({ y }) => y));
  expect(mean(drawn.map(deviation))).toBeGreaterThan(0.7);
  expect(deviation(drawn.map(mean))).toBeGreaterThan(1.5 / Math.sqrt(940));
});

it("keeps a category's effect in auto's draws, also where both it and the outcome are drawn", async () => {
  const random = createRandom(3);
  const file = csvOf("arm,y,noise", 300, () => {
    const arm = random.integer(3);
    return [...gappy(random, 0.35, "abc"[arm], (2 * arm + random.normal()).toFixed(2)), random.normal().toFixed(2)];
  });
  const given = rowsOf(file);
  const drawn = await drawsOf(file, "auto");
  const strengthIn = (lacks) => {
    const rows = drawn.flatMap((own) => own.filter((_, row) => lacks(given[row])));
    return correlation(
      rows.map(({ arm }) => "abc".indexOf(arm)),
      rows.map(({ y }) => y),
    );
  };
  // The true correlation is 0.85.
  expect(strengthIn(({ arm, y }) => arm !== null && y === null)).toBeGreaterThan(0.78);
  expect(strengthIn(({ arm, y }) => arm === null && y === null)).toBeGreaterThan(0.7);
});
