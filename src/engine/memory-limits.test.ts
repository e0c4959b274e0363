import { expect, it, vi } from "vitest";
import { resultOf } from "../models/apply.ts";
import { csdi } from "../models/series/csdi/index.ts";
import { csvOf } from "../synthetic/csv.ts";
import { bytesOf } from "../table/testing.ts";
import { waves, withGaps, withLabels } from "../testing/data.ts";
import { ModelDriver } from "./backend/model-driver.ts";
import { DEFAULT_EXPERIMENT } from "./defaults.ts";
import { heldDrawsChunks } from "./results/export.ts";
import { runExperiment } from "./run/perform.ts";
import { prepareTrial } from "./run/trial.ts";
import { openSource } from "./source.ts";

// A small machine, so that running out costs little.
vi.spyOn(process, "constrainedMemory").mockReturnValue(2 ** 27);

const data = withGaps(waves(600, 40), 0.1);

function run(changes, rows = data) {
  const experiment = { ...DEFAULT_EXPERIMENT, ...changes };
  return resultOf(runExperiment(prepareTrial(rows, experiment).trial, experiment, { backend: "wasm" }));
}

it.each([
  ["rows", { task: "generate", rows: 1e6, draws: 1 }, data, "lower the number of rows to at most 500,000"],
  ["draws of rows", { task: "generate", rows: 1e5, draws: 30 }, data, "at most 25 draws, or lower the number of rows"],
  ["series ahead", { task: "forecast", horizon: 2000 }, withLabels(waves(4000, 1), 2), "horizon to at most 1,000"],
  ["steps ahead", { task: "forecast", horizon: 2000 }, withLabels(data, 2), "lower the horizon to at most 1,666"],
  [
    "backtested steps",
    { task: "forecast", horizon: 140, draws: 1000 },
    data,
    "at most 744 draws, or lower the horizon",
  ],
  ["draws of gaps", { draws: 1000 }, withGaps(waves(5000, 40), 0.9), /at most 55\d draws, or fill fewer columns/],
])("refuses too many %s before anything runs", (_, changes, rows, advice) => {
  expect(() => prepareTrial(rows, { ...DEFAULT_EXPERIMENT, ...changes }, { backtest: true })).toThrow(advice);
});

it("names the sizes that made training run out of memory, and can run a smaller model afterwards", async () => {
  const small = () => run({ model: "csdi", settings: csdi.tiny, draws: 2 }, withGaps(waves(60), 0.1));
  const before = await small();
  const settings = { batch: 1024, batchCells: 1e6, width: 256, trainSteps: 1e6, sampleSteps: 50 };
  await expect(run({ model: "csdi", settings })).rejects.toThrow(
    /^CSDI needs more memory than there is; lower .*"Batch size" \(batch=1024\).* or "Width" \(width=256\), or use fewer columns\.$/,
  );
  expect((await small()).main.draws).toEqual(before.main.draws);
});

it("names the horizon, when that is what is large", async () => {
  await expect(run({ model: "falda", task: "forecast", horizon: 1000 }, waves(1500, 40))).rejects.toThrow(
    "lower the horizon (1000), or use fewer columns",
  );
});

it("names the draws, and not the batch, when an array is refused while drawing", async () => {
  const rows = withGaps(waves(60), 0.1);
  const { fit, main } = await run({ model: "csdi", settings: { ...csdi.tiny, batch: 32 }, draws: 1 }, rows);
  const load = async () => ({ open: () => ({ fill: () => new Float64Array(2 ** 50) }) });
  const drawing = new ModelDriver({ ...csdi, load }, 1, "wasm").draw(
    fit.trained,
    { data: rows, cells: main.draws.cells },
    900,
    "",
    "",
  );
  await expect(resultOf(drawing)).rejects.toThrow("lower the number of draws (900), or use fewer columns");
});

it("lets no allocation of over 4 GiB pass for a small one", async () => {
  await run({ model: "csdi", settings: csdi.tiny, draws: 1 }, withGaps(waves(60), 0.1));
  const tf = await import("@tensorflow/tfjs");
  expect(() => tf.fill([2 ** 30 + 1], 1)).toThrow("ran out of memory");
});

it("refuses to hold a file of draws that would not fit", async () => {
  const text = csvOf(waves(5000, 7)).replace(/,[^,]*\n$/, ",\n");
  const source = await openSource({ name: "long.csv", bytes: bytesOf(text), options: {} });
  const outcome = await run({ model: "gaussian", draws: 1000 }, source.data);
  expect(() => heldDrawsChunks(source, outcome, {})).toThrow(/at most 800 draws, or .* --draws-out/);
});
