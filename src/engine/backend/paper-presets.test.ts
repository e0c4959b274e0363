import { beforeAll, describe, expect, it, vi } from "vitest";
import { openModel, resultOf } from "../../models/apply.ts";
import { findModel, models } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import { graphicsDevice } from "../../tensor/backend.ts";
import { installMockGpu } from "../../tensor/checks/mock-device.ts";
import { MOST_DEVICE_BYTES } from "../../tensor/memory.ts";
import { waves, withGaps, withLabels, withPlaces } from "../../testing/data.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { asSeenBy, goalOf } from "../experiment.ts";
import { prepareTrial } from "../run/trial.ts";
import { ModelDriver } from "./model-driver.ts";

const gpu = installMockGpu();
beforeAll(() => vi.stubEnv("SSR", false));

/** Settings that cost time alone are cut to the least. Every size stays the paper's. */
const REPEATS = /steps$|epochs$|^(rounds|sweeps|repeats|samples)$/i;

/** Trains, draws one job and classifies, on seven columns. Resolves with why the run left the device, or null. */
async function runPaper(model, task, changes = {}) {
  const briefly = Object.entries(model.settings).flatMap(([key, { kind, min }]) =>
    kind === "integer" && REPEATS.test(key) ? [[key, Math.max(min, 1)]] : [],
  );
  const settings = { ...model.presets.paper, ...Object.fromEntries(briefly), ...changes };
  const series = withPlaces(withGaps(waves(600, 7), 0.1));
  const data = model.classifies ? withLabels(series, 48) : { ...series, kind: model.data[0] };
  const experiment = { ...DEFAULT_EXPERIMENT, task };
  const { training, main } = prepareTrial(data, experiment).trial;
  const driver = new ModelDriver(model, 1, "webgpu");
  graphicsDevice()?.close();
  const stayOn = (event) => {
    if (event.type === "note" && driver.backend === "wasm") throw new Error(event.text);
  };
  const trained = await resultOf(driver.fit(training, goalOf(experiment), settings), stayOn);
  const open = await openModel(model, trained);
  const request = {
    ...goalOf(experiment),
    ...main,
    data: asSeenBy(model, main.data, trained),
    draws: experiment.draws,
  };
  const job = open.prepare(request).run(0, createRandom(1));
  await job.next();
  await job.return();
  open.fitted.dispose?.();
  if (model.classifies) await resultOf(driver.classify(trained, main.data), stayOn);
}

/** The presets that outgrow the budget, each with a batch that fits. docs/performance.md lists them. */
const SMALLER_BATCH = { supnotmiwae: 64 };

describe("on a device with the default limits", () => {
  // Generating takes no more than filling gaps does.
  const cases = models.flatMap(({ id, tensors, tasks }) =>
    tasks.filter((task, at) => tensors && (task !== "generate" || at === 0)).map((task) => [id, task]),
  );

  it.each(cases)("the paper preset of %s fits, to %s", async (id, task) => {
    await runPaper(findModel(id), task, id in SMALLER_BATCH ? { batch: SMALLER_BATCH[id] } : {});
    expect(gpu.tally.dispatches).toBeGreaterThan(0);
    expect(gpu.tally.faults).toEqual([]);
    expect(gpu.tally.peakBytes).toBeLessThanOrEqual(MOST_DEVICE_BYTES);
  });

  it.each(Object.keys(SMALLER_BATCH))("the whole batch of %s leaves it in the first step", async (id) => {
    const model = findModel(id);
    await expect(runPaper(model, model.tasks[0])).rejects.toThrow("does not fit on the graphics device");
    expect(gpu.tally).toMatchObject({ readBacks: 0, faults: [] });
    expect(gpu.tally.peakBytes).toBeLessThanOrEqual(MOST_DEVICE_BYTES);
  });
});
