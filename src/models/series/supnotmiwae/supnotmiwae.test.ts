import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { meanAuroc } from "../../../numeric/auroc.ts";
import { createRandom } from "../../../numeric/random.ts";
import { mean } from "../../../numeric/summary.ts";
import { Codec } from "../../../prepare/coding.ts";
import { wardRounds } from "../../../synthetic/ward-rounds.ts";
import { withoutLabels } from "../../../table/labels.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate, Parameters } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { fitModel, openModel, resultOf } from "../../apply.ts";
import { effectiveSize, normalisedWeights, weightedMean } from "../../common/importance/weights.ts";
import { batchOf, decayed, negativeBound, propose, termsOf } from "./bound.ts";
import { remember } from "./decay.ts";
import { supnotMiwae } from "./index.ts";
import { cauchyKernel, createNetwork, processPrior } from "./network.ts";
import { drawFills } from "./predict.ts";

beforeAll(() => startBackend("wasm"));

const settings = { ...supnotMiwae.presets.quick, ...supnotMiwae.tiny };
const sizes = { features: 2, window: 8, classes: ["a", "b"] };
const whole = { ...waves(8, 2), values: waves(8, 2).values.map(Math.sin) };
const batchFrom = (data) => batchOf(data, [{ start: 0, group: data.groups[0] }], 8);
const gappy = batchFrom(withGaps(whole, 0.3));
const built = () => onRandomWeights((store) => ({ store, network: createNetwork(store, sizes, settings) }));
const termsAt = (network, batch, obsDropout) =>
  termsOf(network, batch, [1], { ...settings, obsDropout }, createRandom(1));
const seriesOf = (values) => ({
  shape: [1, values.length, 1],
  values: Float32Array.from(values, (value) => value ?? 0),
  observed: Float32Array.from(values, (value) => Number(value !== null)),
  times: Float32Array.from(values.keys()),
});
const fillOf = (values, dropout) =>
  decayed(
    { rate: tf.tensor([0.5]), offset: tf.tensor([0]) },
    remember(seriesOf(values), 1, dropout, createRandom(1)),
    tf.fill([1, 1, 4, 1], 4),
  ).dataSync();

it("has a Cauchy process as its prior, exact on a padded series too", () => {
  const { paper } = supnotMiwae.presets;
  expectNear(cauchyKernel(4, paper).subarray(0, 4), [1.006, 0.9849, 0.929151, 0.849052]);
  const priorOf = (code, present) =>
    processPrior(
      Parameters.fresh(createRandom(1)),
      code.length,
      paper,
    )(tf.tensor(code, [1, 1, code.length, 1]), tf.tensor([present])).dataSync();
  expectNear(priorOf([1, 1, 1, 1], [1, 1, 1, 1]), [1.7309], 1e-3);
  expectNear(priorOf([1, -1, 1, -1], [1, 1, 1, 1]), [-1419.44], 0.02);
  expectNear(priorOf([1, 1, 1, 1, 9], [1, 1, 1, 1, 0]), [1.7309], 1e-3);
});

it("bounds by the log of the mean weight, which for one particle is the evidence bound", () => {
  const zero = tf.zeros([2, 1]);
  const fit = tf.tensor([[-1], [-3]]);
  expectNear(negativeBound({ fit, prior: zero, posterior: zero, gaps: zero, label: zero }).dataSync(), [1.566219]);
  const [label, gaps, one, prior, posterior] = [-1, -2, -4, -8, -16].map((value) => tf.tensor([[value]]));
  expectNear(negativeBound({ label, gaps, fit: one, prior, posterior }).dataSync(), [-1]);
});

it("decays from the last value to the generated one, in training and in filling", () => {
  const expected = [2, 2.78694, 3.26424, 3.55374];
  expectNear(fillOf([2, null, null, null], 0), expected);
  const completions = { mean: [4, 4, 4, 4], spread: [0, 0, 0, 0], logWeights: [0], rate: [0.5], offset: [0] };
  expectNear(drawFills(seriesOf([2, null, null, null]), completions, 1, 1, createRandom(1)), expected);
});

it("drops observations from the classifier alone", async () => {
  expectNear(fillOf([2, 5, -1, 3], 0), [2, 5, -1, 3]);
  expect(fillOf([2, 5, -1, 3], 1)).toEqual(fillOf([7, 0, 8, -4], 1));
  const { network } = await built();
  const [none, most] = [0, 0.8].map((rate) => termsAt(network, gappy, rate));
  expect(most.fit.dataSync()).toEqual(none.fit.dataSync());
  expect(most.gaps.dataSync()).toEqual(none.gaps.dataSync());
  expect(most.label.dataSync()).not.toEqual(none.label.dataSync());
});

it("averages predictions by importance weight", () => {
  const weights = normalisedWeights([0, Math.log(3)]);
  expectNear([weightedMean(weights, (at) => [0.9, 0.1][at]), effectiveSize(weights)], [0.3, 1.6]);
  const completions = { mean: [0, 1], spread: [0, 0], logWeights: [0, Math.log(3)], rate: [0], offset: [99] };
  expect(mean(drawFills(seriesOf([null]), completions, 2, 2000, createRandom(1)))).toBeCloseTo(0.75, 1);
});

it("teaches the decoder through the label and through the gaps", async () => {
  const { store, network } = await built();
  const weight = store.named.get("cell.mean.weight");
  const pull = (term, batch, rate) =>
    tf.tidy(
      () =>
        differentiate(() => termsAt(network, batch, rate)[term].sum(), [weight])
          .gradients[0].abs()
          .sum()
          .dataSync()[0],
    );
  expect(pull("label", gappy, 0)).toBeGreaterThan(0);
  expect(pull("gaps", gappy, 0)).toBeGreaterThan(0);
  expect(pull("label", batchFrom(whole), 0)).toBe(0);
  expect(pull("label", batchFrom(whole), 0.5)).toBeGreaterThan(0);
});

it("encodes and decodes causally", async () => {
  const { network } = await built();
  const changed = { ...whole, values: whole.values.with(10, 3) };
  const [before, after] = [whole, changed].map((data) =>
    propose(network, batchFrom(data), settings.width, 1, createRandom(1)).cells.mean.dataSync(),
  );
  expect(after.subarray(0, 10)).toEqual(before.subarray(0, 10));
  expect(after[10]).not.toBe(before[10]);
});

it("classifies new series, window by window, at the classes' own shares", async () => {
  const own = { ...settings, trainSteps: 150, batch: 8, learningRate: 0.01, window: 20, validation: 0.2 };
  const context = { task: "impute", horizon: 0, settings: own, random: createRandom(1) };
  const trained = await resultOf(fitModel(supnotMiwae, wardRounds(90), context));
  const fresh = wardRounds(90, 2);
  const { fitted } = await openModel(supnotMiwae, trained);
  const coded = new Codec(trained.coding, fresh.features).encode(withoutLabels(fresh));
  const { classes, probabilities } = await resultOf(fitted.classify(coded, createRandom(2)));
  expect(
    meanAuroc(
      probabilities,
      fresh.groups.map(({ label }) => classes.indexOf(label)),
    ),
  ).toBeGreaterThan(0.75);
  expect(Math.abs(mean(probabilities.map((row) => row[1])) - 1 / 3)).toBeLessThan(0.1);
});
