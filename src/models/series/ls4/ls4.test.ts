import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { deviation } from "../../../numeric/summary.ts";
import { cutWindows } from "../../../table/windows.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate, noise, Parameters, read, readAll } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear } from "../../../testing/networks.ts";
import { ls4 } from "./index.ts";
import { ls4Loss } from "./loss.ts";
import { createNetwork, priorAlong } from "./network.ts";
import { drawFrom, rollOut } from "./sampler.ts";
import { convolution, createBank } from "./state-space.ts";
import { scaled } from "./windows.ts";

const sizes = { ...ls4.presets.quick, features: 2, window: 12, width: 8, latents: 3, widen: true };
const build = (changes = {}, store = Parameters.fresh(createRandom(1))) =>
  createNetwork(store, { ...sizes, ...changes });
const mixerOf = (network, length) => convolution(network.discretise(), length);
const nudgedAt = (x, time) => x.add(tf.oneHot([time], x.shape[1]).toFloat().expandDims(2));
const data = waves(16, 2);
const cut = cutWindows(data, [{ start: 0, group: data.groups[0] }], 16);

beforeAll(() => startBackend("wasm"));

it("has the kernel of its poles", async () => {
  const values = {
    logDamping: [0.5, 0.5].map(Math.log),
    frequency: [0, Math.PI],
    logStep: [Math.log(0.1)],
    real: [1, 1],
    imaginary: [0, 0],
    skip: [0],
  };
  const weights = Object.fromEntries(
    Object.entries(values).map(([name, own]) => [`bank.${name}`, Float32Array.from(own)]),
  );
  const mixer = convolution(createBank(Parameters.from(weights), [1], 2, [0.1, 0.1])(), 4);
  const answer = (input) => read(() => mixer(0, tf.tensor(input, [1, 4, 1])));
  expectNear(await answer([1, 0, 0, 0]), [0.387011, 0.350341, 0.300985, 0.24402]);
  expectNear(await answer([1, 2, 0, -1]), [0.387011, 1.124364, 1.001667, 0.458979]);
});

it("gives the same prior as a convolution and as a recurrence", async () => {
  const network = build();
  const path = noise([2, 64, 3], createRandom(2));
  const whole = priorAlong(network, path, mixerOf(network, 64));
  const [steps, laws] = [tf.unstack(path, 1), []];
  rollOut(network, 2, 64, (law, time) => {
    laws.push({ mean: tf.keep(law.mean), logSpread: tf.keep(law.logSpread) });
    return steps[time];
  });
  for (const part of ["mean", "logSpread"]) {
    expectNear(
      await read(() =>
        tf.stack(
          laws.map((law) => law[part]),
          1,
        ),
      ),
      await read(() => whole[part]),
    );
  }
});

it("is causal, and its prior remembers", async () => {
  const network = build();
  const mixer = mixerOf(network, 32);
  const [values, path] = [2, 3].map((width) => noise([1, 32, width], createRandom(width)));
  const movedRows = async (of, x) => {
    const moved = await read(() => of(nudgedAt(x, 5)).mean.sub(of(x).mean).abs().sum(2));
    return [...moved.keys()].filter((row) => moved[row] > 0);
  };
  expect((await movedRows((x) => network.coder.encode(x, tf.onesLike(x), mixer), values))[0]).toBe(5);
  const ofPrior = await movedRows((x) => priorAlong(network, x, mixer), path);
  expect(ofPrior[0]).toBe(6);
  expect(ofPrior).toContain(25);
});

// The divergence's own figures are checked in tensor/gaussians.test.ts.
it("learns the poles and steps of its prior", async () => {
  const store = Parameters.fresh(createRandom(1));
  const network = build({}, store);
  const loss = () => ls4Loss(network, sizes, scaled(cut, cut.observed, 16, 12, sizes), createRandom(1)).loss;
  const all = await readAll(() => ({ ...differentiate(loss, store.variables).gradients }));
  const gradients = store.name(Float32Array.from(Object.values(all).flatMap((gradient) => [...gradient])));
  for (const name of ["logDamping", "frequency", "logStep"]) {
    expect(
      gradients[`bank.${name}`].slice(0, 8).every((value) => value !== 0),
      name,
    ).toBe(true);
  }
});

it("feeds each drawn latent back to the prior", async () => {
  const prior = (last) => ({ mean: last.mul(0.9), logSpread: tf.scalar(Math.log(0.19) / 2) });
  const network = { ...build(), start: tf.zeros([1, 1]), prior };
  const path = () => rollOut(network, 1, 3, (law, time) => law.mean.add(law.logSpread.exp().mul([1, 0, 0][time])));
  expectNear(await read(path), [0.43589, 0.392301, 0.353071]);
});

it("has one latent per row, at any length", async () => {
  const network = build();
  const values = noise([1, 96, 2], createRandom(1));
  const encoded = (length) =>
    network.coder.encode(values.slice([0, 0], [1, length]), tf.ones([1, length, 2]), mixerOf(network, length)).mean;
  expect(encoded(96).shape).toEqual([1, 96, 3]);
  expectNear((await read(() => encoded(96))).slice(0, 48 * 3), await read(() => encoded(48)));
});

it.each([true, false])("forecasts from the history alone, with latents %s", async (latent) => {
  const network = build({ latent });
  const forecast = async (from, to) => {
    const values = cut.values.map((value, cell) => (cell >= 2 * from && cell < 2 * to ? 5 : value));
    return (
      await drawFrom(network, scaled({ ...cut, values }, cut.observed, 16, 12, sizes), 12, 1, createRandom(1))
    ).slice(24);
  };
  expect(await forecast(12, 16)).toEqual(await forecast(0, 0));
  expect(await forecast(11, 12)).not.toEqual(await forecast(0, 0));
});

it("adds the decoder's noise to a fill", async () => {
  const drawn = async (outputNoise) => {
    const settings = { ...ls4.tiny, scaleByHistory: false, outputSpread: 0.5, outputNoise };
    const data = withGaps(waves(8, 1), 0.4);
    return (await fitAndFill(ls4, data, { draws: 200, settings })).values.map(
      (value) => value / deviation(data.values),
    );
  };
  const [noisy, plain] = [await drawn(true), await drawn(false)];
  expect(deviation(noisy.map((value, at) => value - plain[at]))).toBeCloseTo(0.5, 1);
});
