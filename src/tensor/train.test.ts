import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../numeric/random.ts";
import { startBackend, tensorCount } from "./backend.ts";
import {
  Adam,
  type Checkpoint,
  conv1d,
  cosineRate,
  encoderLayer,
  gru,
  mlp,
  noise,
  Parameters,
  read,
  type Training,
  train,
} from "./index.ts";

beforeAll(() => startBackend("wasm"));

async function runLoop(changes: Partial<Training<Checkpoint>> = {}, stopAfter = Number.POSITIVE_INFINITY) {
  const parameters = Parameters.fresh(createRandom(1));
  const network = mlp(parameters, "net", [2, 16, 1], "silu");
  const loop = train<Checkpoint>({
    parameters,
    steps: 200,
    rate: 0.03,
    schedule: cosineRate(),
    average: 0.9,
    random: createRandom(2),
    loss(random) {
      const x = noise([32, 2], random);
      return { loss: network(x).sub(x.square().sum(1, true)).square().mean(), size: x.abs().mean() };
    },
    snapshot: (checkpoint) => checkpoint,
    ...changes,
  });
  const events = [];
  try {
    for (let next = await loop.next(); events.length < stopAfter; next = await loop.next()) {
      if (next.done) return { events, result: next.value };
      events.push(next.value);
    }
    await loop.return(undefined as never);
    return { events };
  } finally {
    parameters.dispose();
  }
}

it("learns, and repeats itself for a seed", async () => {
  const run = await runLoop();
  const losses = run.events.filter((event) => event.type === "loss" && event.series === "loss");
  expect(losses.at(-1).step).toBe(200);
  expect(losses.at(-1).value).toBeLessThan(losses[0].value / 20);
  expect(await runLoop()).toEqual(run);
});

it("ends the same when resumed from a snapshot", async () => {
  const { events, result } = await runLoop();
  const resume = events.filter((event) => event.type === "snapshot")[2].state;
  expect((await runLoop({ resume })).result).toEqual(result);
});

it("keeps the weights that validate best", async () => {
  const { events, result } = await runLoop({ validate: async (_, step) => Math.abs(step - 52) });
  expect(result.weights).toEqual(events.filter((event) => event.type === "snapshot")[1].state.weights);
});

it("leaves no tensors when stopped or diverging, and names the setting to lower", async () => {
  const before = tensorCount();
  await runLoop({}, 8);
  await expect(runLoop({ rate: 1e4 })).rejects.toThrow(/diverged: the loss grew.*Lower the learning rate/);
  await expect(runLoop({ rate: 1e30 })).rejects.toThrow(/diverged: the loss was no longer a finite number/);
  expect(tensorCount()).toBe(before);
});

it("steps as TensorFlow.js's own Adam does", async () => {
  const [ours, theirs] = [0, 1].map(() => tf.variable(tf.tensor([1, -2, 0.5])));
  const [adam, reference] = [new Adam([ours]), tf.train.adam(0.1, 0.9, 0.999, 1e-8)];
  for (let step = 0; step < 5; step++) {
    adam.minimise(() => ours.square().sum(), 0.1);
    reference.minimize(() => theirs.square().sum());
  }
  expect((await read(() => ours.sub(theirs).abs().max()))[0]).toBeLessThan(1e-4);
});

it("lets no causal layer see the future", async () => {
  const store = Parameters.fresh(createRandom(1));
  const convolve = conv1d(store, "conv", 4, 4, { taps: 3, dilation: 2, causal: true });
  const encode = encoderLayer(store, "encoder", 4, { heads: 2, hidden: 8 });
  const recur = gru(store, "gru", 4, 5);
  const reach = await read(() => {
    const atThird = (x: tf.Tensor) =>
      recur
        .run(encode(convolve(x), { causal: true }))
        .slice([0, 2], [1, 1])
        .sum();
    return tf
      .grad(atThird)(noise([1, 6, 4], createRandom(2)))
      .abs()
      .sum([0, 2]);
  });
  expect([...reach].map((slope) => slope > 1e-12)).toEqual([true, true, true, false, false, false]);
});
