// The spectral statistics, the schedule's terms and its projected step are checked in diffusion/.

import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { denoiserObjective } from "../../../diffusion/tensor-forward.ts";
import { createRandom } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { type Dataset, datasetOf, gapsOf } from "../../../table/dataset.ts";
import { startBackend, tensorCount } from "../../../tensor/backend.ts";
import { noise, Parameters, readAll } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { resultOf } from "../../apply.ts";
import { normaliseWindows } from "../common/windows.ts";
import { Examples } from "./fit.ts";
import { implementation } from "./implementation.ts";
import { stats } from "./index.ts";
import { denoisingLoss } from "./loss.ts";
import { createNetwork } from "./network.ts";
import type { StatsProbe } from "./probe.ts";
import { startingBetas } from "./schedule-rules.ts";

const tiny = { ...stats.presets.quick, ...stats.tiny };
const goal = { task: "forecast", horizon: 4 } as const;
const sizes = { features: 1, window: 8, horizon: 8, width: 8, steps: 4 };
const near = (values: ArrayLike<number>, digits = 4) => Array.from(values, (value) => expect.closeTo(value, digits));

const trained = (data: Dataset, changes = {}, onEvent?) =>
  resultOf(implementation.fit(data, { ...goal, settings: { ...tiny, ...changes }, random: createRandom(1) }), onEvent);

function withHorizon(data: Dataset): Dataset {
  const empty = new Array(goal.horizon * data.features.length).fill(Number.NaN);
  return datasetOf(
    "series",
    data.features.map(({ name }) => name),
    [...data.values, ...empty],
  );
}

async function forecast(state, history: Dataset, draws = 3) {
  const [fitted, data] = [await implementation.open(state, tiny), withHorizon(history)];
  const cells = gapsOf(data).filter((cell) => cell >= history.values.length);
  const { values } = await resultOf(fitted.fill({ ...goal, data, cells, draws }).run(0, createRandom(2)));
  fitted.dispose();
  return values;
}

beforeAll(() => startBackend("wasm"));

it("measures the history's distortion, which reaches the denoising branch alone", async () => {
  const network = createNetwork(Parameters.fresh(createRandom(1)), sizes);
  const impulse = tf.tensor([1, 0, 0, 0, 0, 0, 0, 0], [1, 1, 8]);
  const given = (history: tf.Tensor) =>
    readAll(() => network.denoise(noise([1, 1, 8], createRandom(2)), history, [2], network.anchor(impulse)));
  const [halved, whole] = [await given(impulse.mul(0.5)), await given(impulse)];
  expect([...halved.distortion]).toEqual(near(new Array(5).fill(-0.49995), 5));
  expect([...whole.distortion]).toEqual([0, 0, 0, 0, 0]);
  expect(halved.denoised).not.toEqual(whole.denoised);
  // At an even blend, twice the estimate less the denoising branch is the anchor.
  const [first, second] = [halved, whole].map(({ clean, denoised }) =>
    clean.map((value, at) => 2 * value - denoised[at]),
  );
  expect([...first]).toEqual(near(second));
});

it("anchors on a complex filter of the history", async () => {
  const store = Parameters.fresh(createRandom(1));
  const network = createNetwork(store, sizes);
  const anchored = async (history: number[], real: number, imaginary: number) => {
    store.load({
      ...(await store.export()),
      "anchor.weight": Float32Array.from(range(64), (at) => +(at % 9 === 0)),
      "anchor.bias": new Float32Array(8),
      "filter.real": new Float32Array(5).fill(real),
      "filter.imaginary": new Float32Array(5).fill(imaginary),
    });
    return [...(await readAll(() => network.anchor(tf.tensor(history, [1, 1, 8])))).forecast];
  };
  const [any, angles] = [[3, 1, 4, 1, 5, 9, 2, 6], range(8).map((time) => (Math.PI * time) / 4)];
  expect(await anchored(any, 2, 0)).toEqual(near(any));
  expect(await anchored(angles.map(Math.cos), 0, 2)).toEqual(near(angles.map((angle) => -Math.sin(angle))));
});

it("gives draws 3x + 5 for a history 3c + 5", async () => {
  const data = waves(60);
  const state = await trained(data);
  const moved = await forecast(state, { ...data, values: data.values.map((value) => 3 * value + 5) });
  expect([...moved]).toEqual(
    near(
      (await forecast(state, data)).map((value) => 3 * value + 5),
      2,
    ),
  );
});

it("differentiates the denoiser's loss by the schedule, as finite differences do", async () => {
  const examples = new Examples(waves(60), { ...tiny, batch: 16 }, 4);
  const network = createNetwork(Parameters.fresh(createRandom(1)), examples.sizes);
  const batch = examples.batch(createRandom(2));
  const objective = denoiserObjective(batch.steps, (levels) =>
    denoisingLoss(network, examples.sizes, batch, levels, createRandom(3)),
  );
  const betas = [0.1, 0.2, 0.3, 0.4];
  const { gradient } = await objective.valueAndGradient(betas);
  for (const [at, beta] of betas.entries()) {
    const slope =
      ((await objective.value(betas.with(at, beta + 0.01))) - (await objective.value(betas.with(at, beta - 0.01)))) /
      0.02;
    expect(gradient[at] / slope).toBeCloseTo(1, 1);
  }
});

it("has an ablation whose schedule reaches noise, which the paper's control does not", () => {
  const left = (changes) => alphaBars(startingBetas({ ...stats.presets.quick, ...changes })).at(-1);
  expect(left({ steps: 10, learnSchedule: false })).toBeCloseTo(0.595, 3);
  expect(left(stats.ablation.settings)).toBeLessThan(0.01);
});

it("trains in turns: neither part moves in the other's pass, and stage two keeps the schedule", async () => {
  const run = async (changes) => {
    const events = [];
    const state = await trained(waves(60), { trainSteps: 8, ...changes }, (event) => events.push(event));
    return { state, snapshots: events.filter(({ type }) => type === "snapshot").map((event) => event.state) };
  };
  const [learned, fixed] = [await run({}), await run({ learnSchedule: false })];
  // The one round of schedule updates follows step 2.
  expect(learned.snapshots[0].betas).toEqual(startingBetas(tiny));
  expect(learned.snapshots[1].betas).not.toEqual(startingBetas(tiny));
  expect(learned.snapshots[1].checkpoint).toEqual(fixed.snapshots[1].checkpoint);
  expect(learned.state.betas).toEqual(learned.snapshots[1].betas);
  expect(fixed.state.betas).toEqual(startingBetas(tiny));
});

it("keeps the target out of a history that ends in a gap, and gaps out of the loss", () => {
  const data = datasetOf("series", ["a"], [0, 2, Number.NaN, 100, Number.NaN]);
  const { offset, observed } = normaliseWindows(data, [{ start: 0, group: data.groups[0] }], 3, 2);
  expect([offset[0], ...observed]).toEqual(near([4 / 3, 1, 0]));
});

it.each([
  ["eight rows", waves(8)],
  ["80 columns", waves(30, 80)],
  ["mostly gaps", withGaps(waves(60), 0.85)],
  [
    "a level column that jumps",
    datasetOf(
      "series",
      ["a", "b"],
      range(120).map((cell) => (cell % 2 ? 0 : +(cell > 80))),
    ),
  ],
])("copes with %s", async (_, data) => {
  const values = await forecast(await trained(data), data);
  expect(values.length).toBe(12 * data.features.length);
  expect(values.every((value) => Math.abs(value) < 1e4)).toBe(true);
});

it("draws more than one pass holds, each draw its own", async () => {
  const data = waves(30, 80);
  const values = await forecast(await trained(data), data, 600);
  expect(new Set(values.subarray(0, 600)).size).toBeGreaterThan(590);
});

it("traces another schedule, and its probe explains the estimate", async () => {
  const before = tensorCount();
  const fitted = await implementation.open(await trained(waves(60)), tiny);
  const betas = [0.1, 0.5, 0.9];
  const trace = await fitted.trace({ ...goal, data: withHorizon(waves(12)), draws: 2, betas }, createRandom(1));
  fitted.dispose();
  expect([trace.betas, trace.firstNoisedRow, trace.reverse.map(({ step }) => step)]).toEqual([betas, 12, [3, 2, 1, 0]]);
  const { anchor, blend, steps } = trace.probe as StatsProbe;
  const blended = anchor.map((value, at) => blend * value + (1 - blend) * steps[2].denoised[at]);
  expect([...trace.reverse[3].clean.subarray(36, 48)]).toEqual(near(blended));
  expect(tensorCount()).toBe(before);
});
