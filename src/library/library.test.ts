import { expect, it } from "vitest";
import * as library from "../index.ts";
import { csvOf } from "../synthetic/csv.ts";
import { waves, withGaps } from "../testing/data.ts";

const { audit, classify, convert, forecast, generate, impute, inspect, interpolate, LacunaError } = library;
const model = "gaussian";
const text = csvOf(withGaps(waves(200), 0.1));

it("exports what it promises, and no more", () => {
  expect(Object.keys(library).sort()).toEqual([
    "LacunaError",
    "audit",
    "classify",
    "convert",
    "describeModel",
    "forecast",
    "generate",
    "impute",
    "inspect",
    "interpolate",
    "listModels",
    "sweep",
  ]);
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
  [
    () => audit(text, { load: new Uint8Array(), ablation: true }),
    /leave out the option models and the option ablation/,
  ],
  [() => inspect(text, { model }), /inspect has no option "model"/],
  [() => classify(text), /read as one.*the option read.idColumns/],
  [() => interpolate(text), /at: \{ latitude/],
  [() => interpolate(text, { at: { latitude: 116, longitude: 40 } }), /at.latitude/],
  [() => interpolate(text, { at: { latitude: 40, longitude: 116 } }), /with the option places/],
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

it("inspects a file with an open question, which stops a conversion", async () => {
  const doubtful = "date;x\n01/02/2024;1,5\n01/03/2024;\n";
  expect(await inspect(doubtful)).toMatchObject({ rows: 2, separator: ";", questions: [{ topic: "date-order" }] });
  await expect(convert(doubtful)).rejects.toThrow('{"dateOrder":"dmy"}');
  expect((await convert(doubtful, { read: { dateOrder: "dmy" } })).text()).toBe(
    "date,x\n2024-02-01,1.5\n2024-03-01,\n",
  );
});

it("gives the series halfway between two sensors", async () => {
  const places = "name,latitude,longitude\na,40,116\nb,40,116.2\n";
  const options = { model: "inverse-distance", places, at: { latitude: 40, longitude: 116.1 } };
  const { text, notes } = await interpolate("t,a,b,c\n1,1.5,3.5,0\n2,2.5,6.5,1\n3,4.5,5.5,0\n", options);
  expect(text()).toBe("time,value\n1,2.5\n2,4.5\n3,5\n");
  expect(notes).toContain('Left out "c": no numbers with coordinates.');
});

it("classifies series, scores the held labels, and repeats itself from the saved model", async () => {
  const rows = Array.from({ length: 240 }, (_, at) => [
    `s${Math.floor(at / 6)}`,
    at % 6,
    Math.sin(at),
    at < 120 ? "a" : "b",
  ]);
  const stays = `stay,t,x,outcome\n${rows.join("\n")}\n`;
  const result = await classify(stays, {
    read: { labelColumn: "outcome" },
    settings: { trainSteps: 2 },
    holdout: 0.25,
  });
  expect(result.text()).toMatch(/^series,label,split,predicted,p_a,p_b\n(s\d+,.*\n){40}$/);
  expect(result.scores.counts).toEqual([5, 5]);
  expect((await classify(stays, { load: result.save() })).text()).toBe(result.text());
});

it("saves a project with its rulings, and fills from it without training", async () => {
  const first = await impute({ name: "waves.csv", bytes: Buffer.from(text) }, { model, keepEmpty: ["x1"] });
  const phases = new Set();
  const again = await impute(first.saveProject(), { onProgress: ({ phase }) => phases.add(phase) });
  expect(again.text()).toBe(first.text());
  expect(again.text()).toMatch(/,,/);
  expect([...phases]).toEqual(["Drawing"]);
  expect((await inspect(first.saveProject())).name).toBe("waves.csv");
  expect((await impute(first.saveProject(), { read: { fill: ["x1"] } })).text()).not.toMatch(/,,/);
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
  await expect(impute(other, { load: saved, model: "csdi" })).rejects.toThrow("holds the model gaussian, not csdi");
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
  expect(runs[0].baseline.title).toBe("Exponential smoothing");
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
