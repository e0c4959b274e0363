import { expect, it } from "vitest";
import * as library from "../index.ts";
import { csvOf } from "../synthetic/csv.ts";
import { waves, withGaps } from "../testing/data.ts";

const { audit, forecast, generate, impute, LacunaError } = library;
const model = "gaussian";
const text = csvOf(withGaps(waves(200), 0.1));

it("exports what it promises, and no more", () => {
  expect(Object.keys(library).sort()).toEqual(["LacunaError", "audit", "forecast", "generate", "impute"]);
});

it.each([
  [() => impute("data/sensors.csv"), /looks like a path.*readFile\("data\/sensors.csv"\)/],
  [() => impute([{ a: 1 }]), /text or its bytes/],
  [() => impute(text, { modle: model }), /no option "modle"; did you mean "model"/],
  [() => impute(text, { model: "gausian" }), /did you mean "gaussian"/],
  [() => impute(text, { model, settings: { windwo: 4 } }), /did you mean "window"/],
  [() => impute(text, { preset: "fast" }), /preset.*quick/],
  [() => impute(text, { interval: 90 }), /interval/],
  [() => impute(text, { load: "model.lacuna" }), /load.*bytes/],
  [() => impute(text, { bounds: { x0: { low: 0 } } }), /bounds\.x0.*low/],
  [() => forecast(text), /horizon: 24/],
  [() => generate(text, {}), /rows: 500/],
  [() => audit(text, { load: new Uint8Array() }), /audit has no option "load"/],
])("names the cause of a wrong call: %#", async (call, cause) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LacunaError);
  expect(error.message).toMatch(cause);
});

it("writes the history first, and takes the sensors' places", async () => {
  const rows = (await forecast(text, { model, horizon: 3, withHistory: true })).text().trim().split("\n");
  expect(rows).toHaveLength(1 + 200 + 3);
  const places = "name,latitude,longitude\nx0,40,116\nx1,40.1,116\nx2,40,116.1\n";
  expect((await impute(text, { model: "inverse-distance", places })).text()).not.toMatch(/,[,\n]/);
});

it("gives calls that overlap the results that they have alone", async () => {
  const settings = { trainSteps: 3, sampleSteps: 2, width: 8, window: 12 };
  const fill = async (seed) => (await impute(text, { model: "diffusion-ts", settings, draws: 1, seed })).text();
  const together = await Promise.all([fill(1), fill(2)]);
  expect(together).toEqual([await fill(1), await fill(2)]);
  expect(together[0]).not.toBe(together[1]);
});

it("fills other rows from a saved model", async () => {
  const saved = (await impute(text, { model })).save();
  const phases = new Set();
  const other = csvOf(withGaps(waves(50, 3, 7), 0.1));
  const filled = await impute(other, { load: saved, onProgress: ({ phase }) => phases.add(phase) });
  expect(other).toMatch(/,,/);
  expect(filled.text()).not.toMatch(/,[,\n]/);
  expect([...phases]).toEqual(["Drawing"]);
  await expect(impute(other, { load: saved, model: "csdi" })).rejects.toThrow("is gaussian, not csdi");
});

it("generates, imputes and forecasts from one fit of Diffusion-TS, and from no other model's", async () => {
  const settings = { trainSteps: 2, sampleSteps: 2, width: 8, window: 12 };
  const load = (await generate(text, { model: "diffusion-ts", settings, rows: 12 })).save();
  expect((await impute(text, { load, draws: 1 })).text()).not.toMatch(/,[,\n]/);
  expect((await forecast(text, { load, draws: 1, horizon: 4 })).text()).toMatch(/^time.*(\n20[0-3],[-\d.,]+){4}\n$/);
  await expect(forecast(text, { load, horizon: 12 })).rejects.toThrow("too short");
  const other = (await impute(text, { model })).save();
  await expect(forecast(text, { load: other, horizon: 4 })).rejects.toThrow("fitted to impute");
});

it("stops when aborted, and refuses with its own kind of error", async () => {
  await expect(impute(text, { model, signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
  await expect(forecast(text, { horizon: 0 })).rejects.toBeInstanceOf(LacunaError);
});

it("records a backtest's split and scaling", async () => {
  const { backtest, scales, runs } = await audit(text, { model, horizon: 6 });
  expect(backtest).toMatchObject({ horizon: 6, trainingRows: 160 });
  expect(Math.min(...backtest.origins)).toBeGreaterThan(160);
  expect(scales).toHaveLength(3);
  expect(runs[0].baseline.title).toBe("Ridge regression");
});

it("shows that the Gaussian is worse without its window", async () => {
  const { leaderboard } = await audit(text, { model, mask: "point:0.2", ablation: true });
  const order = leaderboard.standings.map(({ title }) => title);
  expect(order.indexOf("Gaussian diffusion")).toBeLessThan(order.indexOf("Gaussian diffusion, ablated"));
});

it.each([{ mask: "point" }, { horizon: 6 }, { rows: 200 }])(
  "keeps markup in names out of the report for %o",
  async (task) => {
    const html = (await audit(text.replace("x0", "<img src=x onerror=alert(1)>"), { model, ...task })).html();
    expect(html).toContain("<svg");
    expect(html).toMatch(/&(lt|#60);img src=x/);
    expect(html).not.toMatch(/<(img|script|link)|NaN|undefined/);
  },
);
