import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it, vi } from "vitest";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { diffuse, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import { createRandom } from "../../../numeric/random.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate, noise, Parameters, read, readAll } from "../../../tensor/index.ts";
import { waves } from "../../../testing/data.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { normaliseWindows } from "../common/windows.ts";
import { coupledBetas } from "./coupling.ts";
import { createEnergy, jump } from "./energy.ts";
import { d3vaeForecaster } from "./forecast.ts";
import { d3vae } from "./index.ts";
import { d3vaeLoss, scoreMatching, totalCorrelation } from "./loss.ts";
import { createNetwork } from "./network.ts";

const sizes = { ...d3vae.presets.quick, ...d3vae.tiny, features: 2, horizon: 5, encoderBlocks: 2, blocks: 2 };
const build = () => onRandomWeights((store) => createNetwork(store, sizes));
const data = waves(11, 2);
const windows = [{ start: 0, group: data.groups[0] }];

beforeAll(() => startBackend("wasm"));

it("noises the target ten times more gently than the history", async () => {
  const { history, target } = coupledBetas(d3vae.presets.paper);
  const barsOf = (betas) => [1, 500, 1000].map((step) => alphaBars(betas)[step]);
  expectNear(barsOf(history), [1, 0.286266, 0.006626], 1e-6);
  expectNear(barsOf(target), [1, 0.882589, 0.606429], 1e-6);
  const noised = (betas) => diffuse(tf.ones([1, 1, 1]), tf.fill([1, 1, 1], 0.5), noiseLevels(betas, [500]));
  const still = coupledBetas({ ...d3vae.presets.paper, targetRate: 0 }).target;
  expectNear(await read(() => tf.concat([history, target, still].map(noised))), [0.957452, 1.110789, 1]);
});

it("trains on a noised history, unless the diffusion is off", async () => {
  const [network, batch] = [await build(), normaliseWindows(data, windows, 6, 5)];
  const seenWith = (coupledDiffusion) => {
    const vae = vi.fn(network.vae);
    d3vaeLoss({ ...network, vae }, { ...sizes, coupledDiffusion }, batch, createRandom(1));
    return read(() => vae.mock.calls[0][0]);
  };
  expect(await seenWith(false)).toEqual(batch.history);
  expect(await seenWith(true)).not.toEqual(batch.history);
});

it("jumps down the energy, and scores the jump against the clean target", async () => {
  const corrected = jump(tf.tensor([[1, -2]]), { gradient: (y) => y.mul(10) }, 0.01);
  expectNear(await read(() => corrected), [0.9, -1.8]);
  expectNear(await read(() => scoreMatching(tf.tensor([[0.5, -1.5]]), corrected, tf.scalar(1 - 0.286266))), [0.178434]);
});

it("writes out the energy's true gradient, and can train through it", async () => {
  const store = Parameters.fresh(createRandom(1));
  const energy = createEnergy(store, 3, 8);
  const y = tf.tensor([[0.5, -1, 2]]);
  const nudges = tf.eye(3).mul(0.05);
  const differences = await read(() =>
    energy
      .value(y.add(nudges))
      .sub(energy.value(y.sub(nudges)))
      .div(0.1),
  );
  expectNear(await read(() => energy.gradient(y)), differences, 5e-5);
  const [w1, , w2] = store.variables;
  const loss = () => scoreMatching(tf.zeros([1, 3]), jump(y, energy, 0.1), tf.scalar(1));
  const gradients = await readAll(() => ({ ...differentiate(loss, [w1, w2]).gradients }));
  for (const gradient of Object.values(gradients)) expect(gradient.every((value) => value !== 0)).toBe(true);
});

it("finds ln 2 of total correlation in tied factors, and none in free ones", async () => {
  const of = (points) => {
    const mean = tf.tensor(points);
    return read(() => totalCorrelation({ mean, drawn: mean, logSpread: tf.fill(mean.shape, Math.log(0.1)) }));
  };
  expectNear(await of([-1, 1].map((sign) => [sign, sign])), [Math.LN2]);
  expectNear(await of([-1, 1].flatMap((first) => [-1, 1].map((second) => [first, second]))), [0]);
});

it("lets both the upper latents and the history reach the lower group", async () => {
  const { vae } = await build();
  const lowerMean = (historySeed, upperSeed) =>
    read(() => {
      const draw = ({ mean }, index) => (index === 0 ? noise(mean.shape, createRandom(upperSeed)) : mean);
      return vae(noise([1, 2, 6], createRandom(historySeed)), draw).groups[1].mean;
    });
  const plain = await lowerMean(1, 1);
  expect(await lowerMean(1, 1)).toEqual(plain);
  expect(await lowerMean(1, 2)).not.toEqual(plain);
  expect(await lowerMean(2, 1)).not.toEqual(plain);
});

it("forecasts with one pass of the VAE and one of the energy", async () => {
  const network = await build();
  const [vae, gradient] = [vi.fn(network.vae), vi.fn(network.energy.gradient)];
  const { draw } = d3vaeForecaster({ vae, energy: { gradient } }, { ...sizes, steps: 1000 });
  expect((await resultOf(draw(data, windows, 3, createRandom(1)))).length).toBe(30);
  expect([vae.mock.calls.length, gradient.mock.calls.length]).toEqual([1, 1]);
});
