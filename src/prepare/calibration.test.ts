import { describe, expect, it } from "vitest";
import { scoreDraws } from "../audit/scores.ts";
import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { datasetOf } from "../table/dataset.ts";
import { applyCalibration, fitCalibration } from "./calibration.ts";

function trial(seed, spread, count, shape = (value) => value) {
  const random = createRandom(seed);
  const truth = datasetOf(
    "table",
    ["x"],
    range(1000).map(() => shape(random.normal())),
  );
  const values = Float64Array.from({ length: 1000 * count }, () => shape(spread * random.normal()));
  return { truth, draws: { cells: Int32Array.from(range(1000)), count, values } };
}

describe("calibration", () => {
  it.each([0.03, 0.5, 1, 2])("mends a spread %f times the right one, for another number of draws", (spread) => {
    const held = trial(1, spread, 10);
    const { truth, draws } = trial(2, spread, 50);
    const after = scoreDraws(truth, applyCalibration(fitCalibration(held.truth, held.draws), truth, draws));
    expect(Math.abs((after.coverage ?? 0) - 0.9)).toBeLessThan(0.04);
    expect(after.crps).toBeLessThan(1.01 * (scoreDraws(truth, draws).crps ?? 0));
  });

  it("keeps counts whole and not negative, and does not crush a column of mostly zeros", () => {
    const { truth, draws } = trial(3, 1, 19, (value) => Math.max(0, Math.round(4 * (value - 0.8))));
    truth.features[0].kind = "integer";
    const after = applyCalibration(fitCalibration(truth, draws), truth, draws);
    expect(after.values.every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
    expect(scoreDraws(truth, after).crps).toBeLessThan(1.03 * (scoreDraws(truth, draws).crps ?? 0));
  });

  it("leaves categories and single values alone", () => {
    const { truth, draws } = trial(4, 0.3, 1);
    expect(fitCalibration(truth, draws).factors).toEqual([1]);
    truth.features[0].kind = "category";
    const many = trial(4, 0.3, 5).draws;
    expect(applyCalibration({ factors: [2], pooled: 2, cells: 9 }, truth, many)).toEqual(many);
  });
});
