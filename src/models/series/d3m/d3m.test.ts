// Expected numbers are worked by hand from the paper's equations.
import * as tf from "@tensorflow/tfjs";
import { beforeAll, describe, expect, it } from "vitest";
import { createRandom, normals } from "../../../numeric/random.ts";
import { deviation, mean, range } from "../../../numeric/summary.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { drawsAt } from "../../../table/draws.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate, noise, read, readAll } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { implementation } from "./implementation.ts";
import { d3m } from "./index.ts";
import { dampedAverage, gatedAttention } from "./layers.ts";
import { balanced } from "./loss.ts";
import { betasAt, evenTimes, processOf, timesOf } from "./process.ts";
import { descend } from "./sampler.ts";

const variant = (drain, injection) => processOf({ process: "decomposed", drain, injection });
const dot = (weights: number[], terms: number[]) => weights.reduce((sum, weight, at) => sum + weight * terms[at], 0);
const meanOf = (step, terms: number[]) => dot(step.mean, [...terms, dot(step.clean, terms)]);

async function sample(process, steps: number, count: number, predict) {
  const descent = { times: evenTimes(steps), random: createRandom(1) };
  const drawn = await resultOf(descend(process, { shape: [count], row: 0, limit: 100, predict }, descent));
  return read(() => drawn);
}

beforeAll(() => startBackend("wasm"));

describe.each([
  ["constant", "sqrt", [1 + Math.SQRT1_2, 1.765685, 0.08]],
  ["constant", "linear", [1.5, 1.52, 0.0576]],
  ["linear", "sqrt", [1.957107, 2.005685, 0.08]],
  ["linear", "linear", [1.75, 1.76, 0.0576]],
])("a %s drain with %s noise", (drain, injection, expected) => {
  const process = variant(drain, injection);
  const { signal, spread } = process;

  it("has the closed-form posterior, which hears both heads", () => {
    const [state, step] = [2 * signal(0.5) + spread(0.5), process.step(0.5, 0.4)];
    expectNear([state, meanOf(step, [state, -2, 1]), step.variance], expected, 1e-5);
    expect([signal(0), spread(0), signal(1), spread(1)]).toEqual([1, 0, 0, 1]);
    expect(meanOf(step, [state, -1, 1])).not.toBeCloseTo(expected[1], 3);
    expect(meanOf(step, [state, -2, 2])).not.toBeCloseTo(expected[1], 3);
  });

  it.each([1, 3, 10])("ends on the data in %i steps, given true heads", async (steps) => {
    const predict = (state, t) => ({ drain: tf.fill([4], -2), noise: state.sub(2 * signal(t)).div(spread(t)) });
    expectNear(await sample(process, steps, 4, predict), [2, 2, 2, 2]);
  });

  it("maps its times to a DDPM schedule and back", () => {
    expectNear(timesOf(process, betasAt(process, evenTimes(5))), evenTimes(5));
  });
});

it.each([
  ["sqrt", [0.471405, 0.838698, 0.973562]],
  ["linear", [0.5, 0.835685, 0.979863]],
])("under-disperses in few steps with ideal heads and %s noise", async (injection, expected) => {
  const process = variant("constant", injection);
  const ideal = (t: number) => [-(1 - t), process.spread(t)].map((x) => x / ((1 - t) ** 2 + process.spread(t) ** 2));
  const exact = [2, 10, 100].map((steps) =>
    range(steps).reduce((spread, at) => {
      const t = (steps - at) / steps;
      const step = process.step(t, (steps - at - 1) / steps);
      return Math.sqrt((spread * meanOf(step, [1, ...ideal(t)])) ** 2 + step.variance);
    }, 1),
  );
  expectNear(exact, expected, 1e-5);
  const drawn = await sample(process, 10, 20_000, (state, t) => ({
    drain: state.mul(ideal(t)[0]),
    noise: state.mul(ideal(t)[1]),
  }));
  expectNear([deviation(drawn)], [expected[1]], 0.015);
});

it("weighs the drain's loss by a ratio that carries no gradient", async () => {
  const { value, byNoise, byDrain } = await readAll(() => {
    const losses = [tf.scalar(0.8), tf.scalar(0.2)];
    const { value, gradients } = differentiate(() => balanced(losses[0], losses[1]), losses);
    return { value, byNoise: gradients[0], byDrain: gradients[1] };
  });
  expectNear([value[0], byNoise[0], byDrain[0]], [1.6, 1, 4]);
});

it("answers an impulse as the damped recursion does", async () => {
  const values = { "a.rate": 0, "a.damping": Math.log(4), "a.in": 1, "a.out": 1 };
  const average = await onRandomWeights(
    (store) => dampedAverage(store, "a", 1, 1),
    (name, own) => own.fill(values[name]),
  );
  expectNear(await read(() => average(tf.tensor([0, 1, 0, 0, 0], [1, 5, 1]))), [0, 0.5, 0.3, 0.18, 0.108]);
});

describe("gated attention", () => {
  const unit = (fixed = {}) =>
    onRandomWeights(
      (store) => gatedAttention(store, "g", { width: 4, keyWidth: 4, valueWidth: 4, chunk: 3 }),
      (name, values) => (name in fixed ? values.fill(fixed[name]) : values),
    );
  const input = (seed: number) => noise([1, 8, 4], createRandom(seed));
  const rowsMoved = async (attend) => {
    const nudge = () =>
      tf.tensor(
        range(32).map((at) => +(at === 4 * 4)),
        [1, 8, 4],
      );
    const moved = await read(() =>
      attend(input(1).add(nudge()), input(2))
        .sub(attend(input(1), input(2)))
        .abs()
        .sum(-1),
    );
    return range(8).filter((row) => moved[row] > 0);
  };

  it("mixes within a chunk only, and not at all where scores are negative", async () => {
    expect(await rowsMoved(await unit({ "g.offsets": 1 }))).toEqual([3, 4, 5]);
    expect(await rowsMoved(await unit({ "g.offsets": -50 }))).toEqual([4]);
  });

  it("returns its input when the gate is shut", async () => {
    const attend = await unit({ "g.update.bias": -50 });
    expectNear(await read(() => attend(input(1), input(2))), await read(() => input(1)));
  });
});

describe.each(["mean", "change"])("forecasts of the %s", (scaling) => {
  it("carry on a cycle, row by row", async () => {
    const cycle = (rows: number) => range(rows).map((row) => [0, 2, 0, -2][row % 4]);
    const asked = datasetOf("series", ["a"], [...cycle(9), ...Array(4).fill(Number.NaN)]);
    const jitter = normals(200, createRandom(1));
    const data = datasetOf(
      "series",
      ["a"],
      cycle(200).map((value, row) => value + 0.7 * jitter[row]),
    );
    const settings = {
      scaling,
      window: 3,
      batch: 32,
      trainSteps: 300,
      learningRate: 5e-3,
      blocks: 1,
      width: 24,
      earlySide: false,
      neighbours: 0,
    };
    const draws = await fitAndFill(d3m, data, { task: "forecast", horizon: 4, draws: 64, asked, settings });
    expectNear(
      range(4).map((row) => mean(drawsAt(draws, row))),
      [2, 0, -2, 0],
      0.7,
    );
  });

  it("trace the values that filling draws, from a short history with gaps", async () => {
    const [settings, goal] = [
      { ...d3m.presets.quick, ...d3m.tiny, scaling },
      { task: "forecast", horizon: 3 } as const,
    ];
    const state = await resultOf(
      implementation.fit(withGaps(waves(40, 2), 0.2), { ...goal, settings, random: createRandom(1) }),
    );
    const fitted = await implementation.open(state, settings);
    const data = datasetOf("series", ["a", "b"], [1, 2, 3, 1, Number.NaN, 2, ...Array(6).fill(Number.NaN)]);
    const { reverse, forward } = await fitted.trace({ ...goal, data, draws: 1 }, createRandom(2));
    const filling = fitted.fill({ ...goal, data, draws: 1, cells: Int32Array.of(6, 7, 8, 9, 10, 11) });
    const { values } = await resultOf(filling.run(0, createRandom(2)));
    expectNear(reverse.at(-1).state.subarray(6), values, 1e-3);
    expectNear(forward[0].subarray(6), values, 1e-3);
  });
});

it("trains a head for the drain beside the noise's, which DDPM lacks", async () => {
  const curvesWith = async (changes) => {
    const curves = new Set();
    const onEvent = (event) => event.type === "loss" && curves.add(event.series);
    await fitAndFill(d3m, withGaps(waves(30), 0.1), { draws: 1, settings: { ...d3m.tiny, ...changes }, onEvent });
    return [...curves];
  };
  expect(await curvesWith({})).toEqual(["loss", "noise", "drain"]);
  expect(await curvesWith(d3m.ablation.settings)).toEqual(["loss"]);
});
