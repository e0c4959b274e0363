import { expect, it } from "vitest";
import { audit, impute, sweep } from "../index.ts";
import { findModel } from "../models/registry.ts";
import { csvOf } from "../synthetic/csv.ts";
import { waves, withGaps } from "../testing/data.ts";

const file = csvOf(withGaps(waves(120, 2), 0.03));
const fitsIn = async (call, input, options) => {
  let [fits, before] = [0, ""];
  const onProgress = ({ phase }) => {
    fits += Number(phase === "Fitting" && before !== phase);
    before = phase;
  };
  return [await call(input, { ...options, onProgress }), fits];
};

it("scores each value as the audit does, and finds the better one", async () => {
  const asked = { model: "gaussian", mask: "point:0.2" };
  const result = await sweep(file, { ...asked, setting: "window", values: [1, "8"], seeds: 2 });
  expect(result.points.map(({ value, standing }) => [value, standing])).toEqual([
    [1, "worse"],
    [8, "best"],
  ]);
  const [{ scores }] = (await audit(file, { ...asked, settings: { window: 8 } })).runs;
  const { bySeed, crps, interval } = result.points[1];
  expect(bySeed[0]).toBeCloseTo(scores.overall.crps.value, 10);
  expect(bySeed[1]).not.toBe(bySeed[0]);
  expect(interval[0] < crps && crps < interval[1]).toBe(true);
  expect(result.csv()).toMatch(
    /^model,setting,value,seeds,crps,crps_low,crps_high,.*\ngaussian,window,1,2,.*\ngaussian,window,8,2,.*\n$/,
  );
});

it("fits once for each seed when the setting is one of sampling", async () => {
  const options = { model: "gaussian", setting: "sampler", values: ["exact", "ddim", "ddpm"], seeds: 2, draws: 3 };
  expect((await fitsIn(sweep, file, options))[1]).toBe(2);
});

it.each([
  [{ setting: "windo", values: [1, 2] }, /no setting "windo"/],
  [{ setting: "window", values: [2, "2"] }, /at least two different values/],
  [{ setting: "window", values: [1, 2000] }, /cannot be "2000"/],
  [{ setting: "window", values: [1, 2], mask: "none" }, /nothing to score/],
  [{}, /Say what to sweep/],
])("refuses %o", async (options, message) => {
  await expect(sweep(file, { model: "gaussian", ...options })).rejects.toThrow(message);
});

it("trains a saved model longer, and only redraws it for another sampler", async () => {
  const load = (await impute(file, { model: "csdi", settings: findModel("csdi").tiny, draws: 2 })).save();
  const [longer, fits] = await fitsIn(impute, file, { load, trainLonger: 3, draws: 2 });
  expect([fits, longer.notes.join()]).toEqual([1, expect.stringContaining("from step 4 to 7")]);
  expect((await fitsIn(impute, file, { load, settings: { sampler: "dpm2" }, draws: 2 }))[1]).toBe(0);
  await expect(impute(file, { trainLonger: 3 })).rejects.toThrow(/no fit to train longer/);
});

it("reports the coverage before calibration, and an anchor's own score", async () => {
  const asked = { model: "stats", horizon: 4, settings: findModel("stats").tiny };
  const [plain] = (await audit(file, asked)).runs;
  expect(plain.coverageBefore).toBeLessThan(plain.scores.overall.coverage.value);
  expect(plain.verdict).toMatch(/Before calibration they held \d+%/);
  const [anchored] = (await audit(file, { ...asked, settings: { ...asked.settings, anchor: true } })).runs;
  expect(anchored.title).toBe("Anchored StaTS");
  expect(anchored.anchor.crpsAlone).toBeLessThan(plain.scores.overall.crps.value);
});
