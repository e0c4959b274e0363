import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { reverseDiffusion } from "../../../diffusion/sampler.ts";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { tensorSpace } from "../../../diffusion/tensor-space.ts";
import { createRandom, normals } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate, noise } from "../../../tensor/index.ts";
import { waves } from "../../../testing/data.ts";
import { AWKWARD_FILES, asked, forecastsFinitely, tinyForecaster, traceOf } from "../../../testing/forecasts.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { normaliseWindows } from "../common/windows.ts";
import { averaging, demaLayer } from "./dema.ts";
import { falda } from "./index.ts";
import { faldaLosses } from "./loss.ts";
import { createNetwork } from "./network.ts";
import { phaseAt } from "./phases.ts";
import { faldaForecaster, residualReversal, stridedBetas } from "./reversal.ts";
import { chooseCuts, splitSeries } from "./split.ts";

const x = Float32Array.of(3, 1, 4, 1, 5, 9, 2, 6);
const cuts = { strong: 2, weak: 1 };
const shape = { features: 1, window: 8, horizon: 4 };
const tiny = { ...falda.presets.quick, ...falda.tiny, perWindow: false };
const networkWith = (changes = {}, edit?) =>
  onRandomWeights((store) => createNetwork(store, shape, cuts, { ...tiny, ...changes }), edit);
const pointOf = (network, history) => network.point(history).forecast.dataSync();
function drawsOf(network, history) {
  const data = datasetOf("series", ["x"], history);
  return resultOf(faldaForecaster(network).draw(data, [{ start: 0, group: data.groups[0] }], 3, createRandom(1)));
}

beforeAll(() => startBackend("wasm"));

it("splits by amplitude, not by frequency", () => {
  const split = splitSeries(x, cuts);
  expectNear(split.amplitudes, [31, 8.289495, 3.605551, 11.193046, 3]);
  expect([split.strongBins, split.weakBins]).toEqual([[0, 3], [4]]);
  expectNear(split.nonStationary.slice(0, 3), [3.90533, 1.875, 6.673097]);
  expectNear(split.noise.slice(0, 2), [-0.375, 0.375]);
  expectNear(split.stationary.slice(0, 3), [-0.53033, -1.25, -2.298097]);
  expectNear(splitSeries(x.slice(1), { strong: 3, weak: 3 }).stationary, new Array(7).fill(0));
  expect(chooseCuts([x])).toEqual({ strong: 3, weak: 1 });
});

it("lets a strong frequency move the point forecast, and not the residuals", async () => {
  const network = await networkWith();
  const level = mean(x);
  const doubled = x.map((value, row) => value + splitSeries(x, cuts).nonStationary[row] - level);
  const residuals = async (history) =>
    (await drawsOf(network, history)).map((value, at) => value - pointOf(network, history)[at % 4]);
  expect(Math.abs(pointOf(network, doubled)[0] - pointOf(network, x)[0])).toBeGreaterThan(0.01);
  expectNear(await residuals(doubled), await residuals(x), 1e-3);
});

it.each([
  ["denoiser", /^dema/],
  ["fine-tuning", /^(adapter|backbone)/],
])("sends the %s term's gradient to its own part alone", async (phase, own) => {
  const { network, store } = await onRandomWeights((store) => ({
    store,
    network: createNetwork(store, shape, cuts, tiny),
  }));
  const names = Object.keys(await store.export());
  const data = waves(12, 1);
  const windows = normaliseWindows(data, [{ start: 0, group: data.groups[0] }], 8, 4);
  const moved = tf.tidy(() =>
    differentiate(() => faldaLosses(network, windows, phase, createRandom(1)).diffusion, store.variables).gradients.map(
      (gradient) => gradient.dataSync().some((value) => value !== 0),
    ),
  );
  expect(names.filter((name, at) => moved[at] && !own.test(name))).toEqual([]);
  expect(names.filter((_, at) => moved[at]).length).toBeGreaterThan(10);
});

it("takes turns by epochs, and ends with the denoiser", () => {
  const turns = { trainSteps: 10, epochSteps: 1, warmUpEpochs: 2, tuneEvery: 3 };
  expect(
    range(10)
      .map((epoch) => phaseAt(epoch + 1, turns)[0])
      .join(""),
  ).toBe("wwdfddfddd");
});

it("modulates a state's trend and rest apart", async () => {
  expectNear(
    tf
      .tensor([[1, 2, 3, 4, 5]])
      .matMul(averaging(5, 3))
      .dataSync(),
    [4 / 3, 2, 3, 4, 14 / 3],
  );
  const embedded = tf.tensor(normals(8, createRandom(1)), [1, 8]);
  const [ramp, level] = [range(8), new Array(8).fill(0.5)];
  const through = async (state, edit?) =>
    (await onRandomWeights((store) => demaLayer(store, "layer", 8), edit))(tf.tensor([[state]]), embedded).dataSync();
  const otherGain = (name, values) => (name === "layer.trend.modulation.bias" ? values.fill(2, 0, 8) : values);
  expectNear(await through(ramp, (name, values) => (name.includes("gate") ? values.fill(0) : values)), ramp);
  expectNear(await through(level, otherGain), await through(level), 1e-3);
  expect(Math.abs((await through(ramp, otherGain))[0] - (await through(ramp))[0])).toBeGreaterThan(0.01);
});

it.each([
  [1, 0.697497, 0.722311],
  [0, 1.024487, 0],
])("steps from level 500 to 400 with an eta of %i", async (eta, centre, spread) => {
  const bars = alphaBars(stridedBetas(10));
  expectNear([bars[1], bars[4], bars[5]], [0.897018, 0.195146, 0.078587]);
  const network = await networkWith({ eta });
  const reversal = residualReversal(network, network.dema, x, 1);
  const sampling = { ...reversal, betas: stridedBetas(10).slice(0, 5) };
  const denoiser = { predicts: "clean", predict: () => tf.tensor([0.5]) };
  const { state } = reverseDiffusion(tensorSpace, denoiser, tf.tensor([1]), sampling, createRandom(1)).next().value;
  expectNear(state.dataSync(), [centre + spread * noise([1], createRandom(1)).dataSync()[0]]);
});

it("draws around the point forecast", async () => {
  const silent = await networkWith({}, (name, values) => (name.startsWith("dema.output") ? values.fill(0) : values));
  expectNear(
    await drawsOf(silent, x),
    range(12).map((at) => pointOf(silent, x)[at % 4]),
  );
  const centred = await networkWith({ recentre: true });
  const drawn = await drawsOf(centred, x);
  expectNear(
    range(4).map((row) => mean(drawn.filter((_, at) => at % 4 === row))),
    pointOf(centred, x),
  );
  expect(drawn[0]).not.toBeCloseTo(drawn[4]);
});

it("has no diffusion to show as the backbone alone", async () => {
  const trace = await traceOf(await tinyForecaster(falda, waves(60), { decompose: false }), asked(waves(18)));
  expect([trace.betas, trace.reverse.length]).toEqual([null, 1]);
});

it.each(Object.entries(AWKWARD_FILES))("forecasts a file with %s", async (_, data) => {
  expect(await forecastsFinitely(falda, data)).toBe(true);
});
