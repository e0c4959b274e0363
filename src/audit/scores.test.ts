import { describe, expect, it } from "vitest";
import { createRandom } from "../numeric/random.ts";
import { correlation, range } from "../numeric/summary.ts";
import { datasetOf } from "../table/dataset.ts";
import { clusterGaps, estimateMean, runsOf } from "./bootstrap.ts";
import { autocorrelation, meanSpectrum } from "./dynamics.ts";
import { energyDistance } from "./energy.ts";
import { energyScore } from "./i-score.ts";
import { crpsSum, normalisedCrps, quantileLoss } from "./quantile-crps.ts";
import { scoreDraws } from "./scores.ts";

const drawsOf = (cells, rows) => ({
  cells: Int32Array.from(cells),
  count: rows[0].length,
  values: Float64Array.from(rows.flat()),
});

// Unless a source is named, the expected values were worked by hand.
describe("scores", () => {
  it("scores numbers in standard deviations, and categories by their vote", () => {
    const truth = datasetOf("table", ["x", "kind"], [1, 0, 5, 1, Number.NaN, 1]);
    truth.features[1] = { name: "kind", kind: "category", categories: ["a", "b"] };
    const draws = drawsOf(
      [0, 1, 2, 3, 4],
      [
        [0, 1, 2],
        [0, 0, 1],
        [0, 1, 2],
        [0, 0, 1],
        [7, 7, 7],
      ],
    );
    const scores = scoreDraws(truth, draws);
    expect(scores).toMatchObject({ cells: 4, mae: 1, coverage: 0.5, accuracy: 0.5 });
    expect(scores.rmse).toBeCloseTo(Math.SQRT2, 12);
    expect(scores.crps).toBeCloseTo((0 + 10 / 3) / 2 / 2, 12);
    expect(scoreDraws(truth, drawsOf([0], [[2]]))).toMatchObject({ crps: 0.5, coverage: null, accuracy: null });
    expect(scoreDraws(truth, drawsOf([4], [[2]]))).toMatchObject({ cells: 0, mae: null, rmse: null, crps: null });
  });

  it("gives an energy distance that prefers a flipped column to a flattened one", () => {
    const truth = datasetOf("table", ["a", "b"], [0, 0, 1, 0, 0, 1, 1, 1]);
    const distance = (column) =>
      energyDistance(
        truth,
        drawsOf(
          [1, 3, 5, 7],
          column.map((value) => [value]),
        ),
        [1, 1],
        createRandom(1),
      )?.value;
    expect(distance([0.5, 0.5, 0.5, 0.5])).toBeCloseTo(0.264481, 6);
    expect(distance([1, 1, 0, 0])).toBeCloseTo(0, 12);
    const line = datasetOf("table", ["a"], [0, 1, 2, 3]);
    expect(energyDistance(line, drawsOf([3], [[5]]), [1], createRandom(1))?.value).toBeCloseTo(0.25, 12);
  });

  it("gives the energy score", () => {
    expect(energyScore([0, 1, 2], 1)).toBeCloseTo(-0.222222, 6);
    expect(energyScore([0, 1, 2], 3)).toBeCloseTo(-1.555556, 6);
  });

  it("gives CSDI's quantile CRPS and CRPS-sum", () => {
    const [up, down] = [range(5), range(5).reverse()];
    expect(quantileLoss(up, 3)).toBeCloseTo(0.610526, 6);
    expect(normalisedCrps(datasetOf("series", ["a"], [3]), drawsOf([0], [up]))).toBeCloseTo(0.203509, 6);
    expect(normalisedCrps(datasetOf("series", ["a"], [4]), drawsOf([0], [[1, 1]]))).toBeCloseTo(0.75, 12);
    expect(normalisedCrps(datasetOf("series", ["a"], [0]), drawsOf([0], [up]))).toBeNull();
    const truth = datasetOf("series", ["a", "b"], [3, 1]);
    expect(normalisedCrps(truth, drawsOf([0, 1], [up, down]))).toBeCloseTo(0.305263, 6);
    expect(crpsSum(truth, drawsOf([0, 1], [up, down]))).toBe(0);
    expect(crpsSum(truth, drawsOf([0, 1], [up, up]))).toBeCloseTo(0.173684, 6);
  });

  it("widens intervals when the errors along a run move together", () => {
    const random = createRandom(1);
    const series = datasetOf("series", ["a"], range(1300));
    const cells = Int32Array.from(range(1300).filter((row) => row % 26 < 25));
    const levels = range(50).map(() => random.normal());
    const errors = Float64Array.from(cells, (cell) => levels[Math.floor(cell / 26)]);
    const [low, high] = estimateMean(errors, clusterGaps(series, cells))?.interval ?? [0, 0];
    expect((high - low) / ((2 * 1.96) / Math.sqrt(50))).toBeCloseTo(1, 0);
    series.groups = [
      { name: "p", start: 0, end: 2 },
      { name: "q", start: 2, end: 1300 },
    ];
    expect([...runsOf(series, Int32Array.of(0, 1, 2, 3, 4, 6)).length]).toEqual([2, 2, 3, 3, 3, 1]);
  });

  it("gives autocorrelations, spectra and correlations", () => {
    const whole = (end) => [{ name: "", start: 0, end }];
    expect(autocorrelation(Float64Array.of(1, 2, 3, 4, 5), whole(5), 2)).toEqual([1, 0.4, -0.1]);
    const power = meanSpectrum(
      Float64Array.from(range(96), (t) => Math.sin((Math.PI * t) / 4)),
      whole(96),
      24,
    );
    expect(power[2]).toBeCloseTo(24 / 6, 9);
    expect(power[6]).toBeCloseTo(0, 9);
    expect(correlation(Float64Array.of(1, 2, 3, Number.NaN), Float64Array.of(1, 3, 2, 9))).toBeCloseTo(0.5, 12);
  });
});
