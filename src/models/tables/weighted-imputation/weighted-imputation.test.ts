import { expect, it, vi } from "vitest";
import { numberResponse } from "../../../numeric/forest/response.ts";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { nonlinearColumns, shiftedGaps } from "../../../synthetic/shifted-mask.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear } from "../../../testing/networks.ts";
import { Design } from "./design.ts";
import { forestRegressor } from "./forest.ts";
import { ColumnProblem } from "./imputer.ts";
import { weightedImputation } from "./index.ts";
import { linearRegressor } from "./regressors.ts";
import { crossValidate, gammasToTry, reweighsIn, weightedRisk } from "./tempering.ts";
import { clipped, effectiveSize, imbalance, importanceWeights, maskClassifier, tempered } from "./weights.ts";

const GAMMAS = [0, 0.5, 1];

/** Ten rows at each of x = 0, 1, 2, of which `seen` have y. */
function worked(seen = [8, 5, 2], curve = (x) => x * x) {
  const x = Float64Array.from(range(30), (row) => Math.floor(row / 10));
  const [observed, missing] = [true, false].map((side) =>
    Int32Array.from(range(30).filter((row) => row % 10 < seen[x[row]] === side)),
  );
  const design = new Design({ columns: [x], categorical: [false] }, 30);
  const y = numberResponse(x.map(curve));
  const weights = importanceWeights(design, observed, maskClassifier(design, { observed, missing })(0));
  const fits = GAMMAS.map((gamma) => linearRegressor(design, y).fit(observed, tempered(weights, observed, gamma)));
  const lines = fits.flatMap((predict) => [predict(10)[0] - predict(0)[0], predict(0)[0]]);
  return { design, observed, missing, y, weights, fits, lines };
}

it("weighs observed rows by the odds of being missing, which balances the two sides", () => {
  const { design, weights, ...sides } = worked();
  expectNear([weights[0], weights[10], weights[20]], [0.25, 1, 4]);
  expect(imbalance(design, sides)()[0]).toBeGreaterThan(1);
  expectNear(imbalance(design, sides)(weights), [0]);
});

it("fits the worked lines", () => {
  const { lines, weights, observed } = worked();
  expectNear(lines, [1.736842, -0.175439, 2, -0.384615, 2.263158, -0.701754]);
  expectNear(
    GAMMAS.map((gamma) => effectiveSize(tempered(weights, observed, gamma), observed)),
    [15, 11.27, 6],
    0.01,
  );
});

it("scores a fit by its error on the missing rows", () => {
  const { design, y, weights, observed, missing, fits } = worked();
  const errors = (own, rows) => fits.map((predict) => Math.sqrt(weightedRisk(y, own, [rows], [predict])));
  const even = new Float64Array(30).fill(1);
  expectNear(errors(even, missing), [0.60976, 0.474186, 0.43259]);
  expectNear(errors(weights, observed), [0.60976, 0.474186, 0.43259]);
  expectNear(errors(even, observed), [0.43259, 0.474186, 0.60976]);
  // Each row five times in a run makes every fold the whole table.
  const rows = Int32Array.from([...observed].flatMap((row) => range(5).fill(row)));
  const scores = crossValidate(linearRegressor(design, y), y, weights, rows, GAMMAS);
  expectNear(scores.map(Math.sqrt), [0.60976, 0.474186, 0.43259]);
});

it("changes nothing without a shift, or when the line is right", () => {
  expectNear(
    worked([5, 5, 5]).lines,
    GAMMAS.flatMap(() => [2, -1 / 3]),
  );
  expectNear(
    worked(undefined, (x) => 2 * x + 1).lines,
    GAMMAS.flatMap(() => [2, 1]),
  );
});

it("clips the weights, narrows the search, and weighs a forest in two sweeps only", async () => {
  const weights = clipped(Float64Array.from(range(21), (at) => at + 1));
  expect([Math.min(...weights), Math.max(...weights)]).toEqual([2, 20]);
  expect(gammasToTry("linear", 0.6)).toEqual([0.55, 0.6, 0.65]);
  expect([1, 2, 3, 4].filter((sweep) => reweighsIn(sweep, "forest"))).toEqual([2, 3]);
  const weigh = vi.spyOn(ColumnProblem.prototype, "weigh");
  const settings = { regressor: "forest", trees: 2, sweeps: 5, tolerance: 0 };
  await fitAndFill(weightedImputation, shiftedGaps(100), { draws: 1, settings });
  expect(weigh).toHaveBeenCalledTimes(2 * 2);
});

it("weighs the rows in a forest's leaves", () => {
  const x = { columns: [new Float64Array(200)], categorical: [false] };
  const y = Float64Array.from(range(200), (row) => row % 2);
  const forest = forestRegressor(x, numberResponse(y), 20, createRandom(1));
  expect(
    forest.fit(
      Int32Array.from(range(200)),
      y.map((value) => 1 + 8 * value),
    )(0)[0],
  ).toBeCloseTo(0.9, 1);
});

it("beats plain regression under a shift, on other rows too, and equals it without one", async () => {
  const ratio = async (strength, seed) => {
    const [truth, asked] = [nonlinearColumns(2000, seed), shiftedGaps(2000, seed, strength)];
    const error = async (weighting) => {
      const order = { draws: 1, settings: { weighting }, asked };
      const { cells, values } = await fitAndFill(weightedImputation, shiftedGaps(2000, 1, strength), order);
      return Math.sqrt(mean(values.map((value, at) => (value - truth.values[cells[at]]) ** 2)));
    };
    return (await error(true)) / (await error(false));
  };
  expect(await ratio(1, 1)).toBeLessThan(0.9);
  expect(await ratio(1, 2)).toBeLessThan(0.9);
  expect(await ratio(0, 1)).toBeCloseTo(1, 1);
});

it("fills a lone column with its mean", async () => {
  const { values } = await fitAndFill(weightedImputation, datasetOf("table", ["x"], [1, 2, 6, Number.NaN]), {
    draws: 1,
  });
  expectNear(values, [3]);
});
