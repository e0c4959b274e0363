import { describe, expect, it } from "vitest";
import { resultOf } from "../../models/apply.ts";
import { findModel, models } from "../../models/registry.ts";
import { mixedRows, waves, withGaps, withPlaces } from "../../testing/data.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { trainsOn } from "./fit.ts";
import { runExperiment } from "./perform.ts";
import { prepareTrial } from "./trial.ts";

async function run(data, changes, saved) {
  const settings = { ...findModel(changes.model).tiny, ...changes.settings };
  const experiment = { ...DEFAULT_EXPERIMENT, horizon: 4, draws: 2, ...changes, settings };
  const steps = [];
  const outcome = await resultOf(
    runExperiment(prepareTrial(data, experiment).trial, experiment, { backend: "wasm" }, saved),
    ({ type, series, step }) => type === "loss" && series === "loss" && steps.push(step),
  );
  return { ...outcome, steps };
}

it.each(models.filter(trainsOn))(
  "trains $id on from a finished fit, without taking its steps again",
  async ({ id, tasks, data: [kind] }) => {
    const data = withGaps(kind === "table" ? mixedRows(40) : withPlaces(waves(40, 2)), 0.05);
    const asked = (trainSteps) => ({ model: id, task: tasks[0], calibrate: false, settings: { trainSteps } });
    const first = await run(data, asked(4));
    const longer = await run(data, asked(6), first.fit);
    expect(longer.steps).toHaveLength(2);
    expect(longer.fit.trained.settings.trainSteps).toBe(6);
    expect(longer.fit.trained.coding).toEqual(first.fit.trained.coding);
  },
);

describe("a paper's quick forecast", () => {
  const asked = { model: "stats", task: "forecast", settings: { trainSteps: 8, batch: 32 } };

  it("is calibrated unless that is refused, and takes its last steps with the latest rows", async () => {
    const data = waves(80, 1);
    const { fit, notes, steps } = await run(data, asked);
    expect(notes.join()).toMatch(/held \d+% before, and \d+% after/);
    expect(steps).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    // Swapping the latest rows leaves every column's scale as it was.
    const swapped = { ...data, values: data.values.slice() };
    swapped.values.subarray(74).reverse();
    const weightsOf = ({ trained }) => Object.values(trained.state.checkpoint.weights).flatMap((own) => [...own]);
    const [own, other] = [fit, (await run(swapped, asked)).fit].map(weightsOf);
    expect(Math.max(...own.map((weight, at) => Math.abs(weight - other[at])))).toBeGreaterThan(1e-6);
    expect((await run(data, { ...asked, calibrate: false })).fit.calibration).toBeNull();
  });

  it("is calibrated again for another sampler, and not trained again", async () => {
    const { fit } = await run(waves(80, 1), asked);
    const redrawn = await run(waves(80, 1), { ...asked, settings: { ...asked.settings, sampler: "ddpm" } }, fit);
    expect(redrawn.steps).toEqual([]);
    expect(redrawn.fit.calibration.pooled).not.toBe(fit.calibration.pooled);
  });
});

const samplers = models.filter(({ paper, settings }) => paper && "sampler" in settings);

it.each(samplers)("redraws $id with each sampler from one fit", async ({ id, tasks, data: [kind] }) => {
  const data = withGaps(kind === "table" ? mixedRows(30) : withPlaces(waves(30, 2)), 0.05);
  const asked = { model: id, task: tasks[0], calibrate: false };
  const { fit } = await run(data, asked);
  const ways = [{ sampler: "ddpm" }, { sampler: "ddim", eta: 0 }, { sampler: "ddim", eta: 0.5 }, { sampler: "dpm2" }];
  const drawn = new Set();
  for (const way of ways) {
    const settings = { ...way, sampleSteps: 5, ...(id === "diffusion-ts" && { guidedSteps: 4 }) };
    drawn.add((await run(data, { ...asked, settings }, fit)).main.draws.values.join());
  }
  expect(drawn.size).toBe(ways.length);
});
