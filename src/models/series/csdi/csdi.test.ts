// The schedules and sampler steps are checked in diffusion/, and the CRPS in audit/.
import { beforeAll, describe, expect, it } from "vitest";
import { standardBetas } from "../../../diffusion/schedule.ts";
import { noiseLevels } from "../../../diffusion/tensor-forward.ts";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { type Dataset, datasetOf, gapsOf } from "../../../table/dataset.ts";
import { startBackend, tensorCount } from "../../../tensor/backend.ts";
import { Parameters, read } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fillWith, fitModel, openModel, resultOf } from "../../apply.ts";
import { Examples } from "../../common/conditional/examples.ts";
import { denoisingLoss } from "../../common/conditional/loss.ts";
import { cutTimedWindows } from "../../common/conditional/windows.ts";
import { keepByPattern } from "../../common/windows/training-masks.ts";
import { implementation } from "./implementation.ts";
import { csdi } from "./index.ts";
import { createNetwork } from "./network.ts";
import type { CsdiProbe } from "./probe.ts";

const tiny = { ...csdi.presets.quick, ...csdi.tiny };
const asInPaper = { output: "noise", earlySide: false, neighbours: 0, sampler: "ddpm" };
const goal = { task: "impute", horizon: 0 } as const;
const gappy = withGaps(waves(60), 0.2);
const window = datasetOf("series", ["a", "b"], [1, 0.5, Number.NaN, 0.2, 0.3, 0.1, -1, 0.4]);

const trained = (data: Dataset, changes = {}, onEvent?) =>
  resultOf(implementation.fit(data, { ...goal, settings: { ...tiny, ...changes }, random: createRandom(1) }), onEvent);

async function impute(data: Dataset, changes = {}) {
  const model = await resultOf(
    fitModel(csdi, data, { ...goal, settings: { ...tiny, ...changes }, random: createRandom(1) }),
  );
  const open = await openModel(csdi, model);
  const request = { ...goal, data, cells: gapsOf(data), draws: 4 };
  return resultOf(fillWith(open, request, createRandom(2))).finally(() => open.fitted.dispose());
}

beforeAll(() => startBackend("wasm"));

describe.each([{}, asInPaper])("conditioning %j", (changes) => {
  const settings = { ...tiny, ...changes };

  it("ignores values where nothing was observed", async () => {
    const network = createNetwork(Parameters.from((await trained(gappy, changes)).checkpoint.weights), settings, 3);
    const examples = new Examples(gappy, settings, 0);
    const batch = examples.batch(examples.pick(createRandom(1)), createRandom(2));
    const lossOf = (values: Float32Array) =>
      read(() =>
        denoisingLoss(
          network,
          settings,
          { ...batch, values },
          noiseLevels(standardBetas("quadratic", 6), batch.steps),
          createRandom(3),
        ),
      );
    const loss = await lossOf(batch.values);
    expect(await lossOf(batch.values.map((value, cell) => (batch.observed[cell] ? value : 99)))).toEqual(loss);
    expect(await lossOf(batch.values.map((value) => value + 1))).not.toEqual(loss);
  });

  it("hears another column at another time, and returns known cells unchanged", async () => {
    const fitted = await implementation.open(await trained(withGaps(waves(60, 2), 0.2), changes), settings);
    const finalOf = async (data: Dataset) =>
      (await fitted.trace({ ...goal, data, draws: 1 }, createRandom(1))).reverse.at(-1).state;
    const final = await finalOf(window);
    expect(final.with(2, Number.NaN)).toEqual(Float32Array.from(window.values));
    expect((await finalOf({ ...window, values: window.values.with(7, 3) }))[2]).not.toBe(final[2]);
  });
});

it("trains on targets among the observed cells, hiding any share of them", () => {
  const examples = new Examples(gappy, tiny, 0);
  const probes = range(200).map((seed) => examples.masks(createRandom(seed)));
  for (const { observed, visible } of probes) {
    for (const grid of Object.values(visible)) expect(grid.every((flag, cell) => flag <= observed[cell])).toBe(true);
  }
  const shown = probes.map(({ observed, visible }) => mean(visible.random) / mean(observed));
  expect(new Set(shown.map((share) => Math.min(Math.floor(5 * share), 4))).size).toBe(5);
  expect([...keepByPattern(Float32Array.of(1, 1, 0, 1), Float32Array.of(1, 0, 1, 1))]).toEqual([1, 0, 0, 1]);
});

it("has the authors' 414,065 weights, less those that cannot affect the result", () => {
  const store = Parameters.fresh(createRandom(1));
  createNetwork(store, csdi.presets.paper, 35);
  const [keyBiases, secondBiases, lastResidual] = [8 * 64, 4 * 128, 65 * 64];
  expect(store.size).toBe(414_065 - keyBiases - secondBiases - lastResidual);
});

it("measures time by the stamps", () => {
  const uneven = { ...window, time: { ...window.time, stamps: Float64Array.of(10, 11, 14, 14.5) } };
  expect([...cutTimedWindows(uneven, [{ start: 0, group: window.groups[0] }], 5).times]).toEqual([0, 1, 4, 4.5, 5.5]);
});

it("learns to fill waves better than their mean, and better than without conditioning", async () => {
  const truth = waves(400);
  const errorOf = async (changes) => {
    const { cells, values } = await impute(withGaps(truth, 0.1), {
      trainSteps: 300,
      batch: 8,
      width: 16,
      steps: 20,
      sampleSteps: 6,
      dropout: 0,
      ...changes,
    });
    return mean(values.map((value, at) => Math.abs(value - truth.values[cells[at >> 2]]) / (1 + (cells[at >> 2] % 3))));
  };
  const error = await errorOf({});
  expect(error).toBeLessThan(0.45);
  expect(error).toBeLessThan(await errorOf(csdi.ablation.settings));
});

it("learns its schedule when asked to", async () => {
  const updates = [];
  const { betas } = await trained(
    gappy,
    { schedule: "learned" },
    (event) => event.name === "schedule" && updates.push(event.data),
  );
  expect(betas).toEqual(updates.at(-1).betas);
  expect(betas).not.toEqual(standardBetas("quadratic", tiny.steps));
  expect(updates[0].terms.objective).toBeGreaterThan(0);
});

it("traces another schedule, with attention rows that sum to one", async () => {
  const before = tensorCount();
  const fitted = await implementation.open(await trained(withGaps(waves(60, 2), 0.2)), tiny);
  const betas = [0.01, 0.2, 0.9];
  const trace = await fitted.trace({ ...goal, data: window, draws: 3, betas }, createRandom(1));
  fitted.dispose();
  expect([trace.betas, trace.forward.length, trace.reverse.map(({ step }) => step)]).toEqual([betas, 4, [3, 2, 1, 0]]);
  const { attention, steps } = trace.probe as CsdiProbe;
  expect(steps.map(({ step }) => step)).toEqual([3, 2, 1]);
  expect([attention[0].time.length, attention[0].feature.length]).toEqual([2 * 4 * 4, 4 * 2 * 2]);
  expect(4 * mean(attention[0].time.subarray(0, 4))).toBeCloseTo(1, 5);
  expect(tensorCount()).toBe(before);
});

it("learns a pure cycle, in which no window's mean tells anything", async () => {
  const values = range(200).map((row) => Math.SQRT2 * Math.sin((2 * Math.PI * row) / 24));
  const losses = [];
  const small = { ...csdi.presets.quick, blocks: 1, width: 16, trainSteps: 200 };
  await trained(
    datasetOf("series", ["a"], values),
    small,
    (event) => event.type === "loss" && losses.push(event.value),
  );
  // Predicting nothing gives 1.
  expect(mean(losses.slice(-20))).toBeLessThan(0.7);
});
