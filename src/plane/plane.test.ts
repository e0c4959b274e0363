import * as tf from "@tensorflow/tfjs";
import { describe, expect, it } from "vitest";
import { deviation, mean, range } from "../numeric/summary.ts";
import { startBackend } from "../tensor/backend.ts";
import { cloudOf, REACH, shareNear } from "./cloud.ts";
import { densityOn, exactDenoiser, SLIT } from "./exact.ts";
import { filmOf, journeysOf } from "./film.ts";
import { METHODS, mixAt, scoreFrom, strideOf } from "./process.ts";
import { Student } from "./student.ts";

const PLAIN = { method: "ddim", steps: 30, colour: 0, guidance: 0, fixedX: null };
const moons = cloudOf("moons");

/** The mixture, written out term by term. */
function densityAt(cloud, x, y, { signal, noise }, knownX) {
  const across = (point) => (knownX ? (x - point.x) / SLIT : (x - signal * point.x) / noise);
  return mean(cloud.map((point) => Math.exp(-0.5 * (across(point) ** 2 + ((y - signal * point.y) / noise) ** 2))));
}

describe.each(["ddim", "flow"])("along the way of %s", (method) => {
  it.each([
    [null, false],
    [1, false],
    [null, true],
  ])("the exact score is the log density's finite difference, with colour %s and x known %s", (colour, knownX) => {
    const own = moons.filter((point) => point.colour === (colour ?? point.colour));
    const points = Float32Array.of(0.25, 0.5, -1.5, 0.125, 1, -1.25);
    for (const level of [0.1, 0.4, 0.8, 1]) {
      const [mix, h] = [mixAt(method, level), 1e-5];
      const score = scoreFrom(exactDenoiser(moons)(points, mix, { colour, x: knownX }), points, mix, knownX);
      const slopes = range(3).flatMap((at) => {
        const log = (dx, dy) => Math.log(densityAt(own, points[2 * at] + dx, points[2 * at + 1] + dy, mix, knownX));
        return [knownX ? 0 : (log(h, 0) - log(-h, 0)) / (2 * h), (log(0, h) - log(0, -h)) / (2 * h)];
      });
      expect([...score]).toEqual(slopes.map((slope) => expect.closeTo(slope, 3)));
    }
  });
});

it("paints the density that the score belongs to", () => {
  const [side, mix] = [50, mixAt("ddim", 0.3)];
  const place = (cell) => REACH * ((2 * cell + 1) / side - 1);
  const painted = densityOn(side, moons, mix, false);
  for (const [row, column] of [
    [10, 20],
    [25, 25],
    [33, 31],
  ])
    expect(painted[row * side + column] / moons.length).toBeCloseTo(
      densityAt(moons, place(column), -place(row), mix),
      3,
    );
});

it("strides as DDPM's posterior does (Ho et al. 2020, eq. 7), and as Euler's method on a flow", () => {
  const [from, to] = [mixAt("ddpm", 0.5), mixAt("ddpm", 0.4)];
  const [bar, before] = [from.signal ** 2, to.signal ** 2];
  const beta = 1 - bar / before;
  expect(strideOf("ddpm", from, to)).toEqual({
    keep: expect.closeTo((Math.sqrt(1 - beta) * (1 - before)) / (1 - bar), 9),
    pull: expect.closeTo((Math.sqrt(before) * beta) / (1 - bar), 9),
    shake: expect.closeTo(Math.sqrt((beta * (1 - before)) / (1 - bar)), 9),
  });
  const { keep, pull, shake } = strideOf("flow", mixAt("flow", 0.5), mixAt("flow", 0.4));
  const [x, estimate] = [0.7, -0.2];
  expect([keep * x + pull * estimate, shake]).toEqual([expect.closeTo(x - (0.1 * (x - estimate)) / 0.5, 9), 0]);
});

it.each(METHODS)("%s brings noise back to the cloud, with its spread", async (method) => {
  const { places } = await filmOf(exactDenoiser(moons), { ...PLAIN, method }, 300);
  expect(shareNear(moons, places[0])).toBeGreaterThan(0.99);
  expect(deviation(places[0].filter((_, at) => at % 2 === 0)) / deviation(moons.map(({ x }) => x))).toBeCloseTo(1, 0.7);
});

it("with x fixed, draws y from both places where the line meets a ring", async () => {
  const { places } = await filmOf(exactDenoiser(cloudOf("ring")), { ...PLAIN, fixedX: 0.5 }, 200);
  const [xs, ys] = [0, 1].map((axis) => [...places[0]].filter((_, at) => at % 2 === axis));
  expect(new Set(xs)).toEqual(new Set([0.5]));
  expect(mean(ys.map(Math.abs))).toBeCloseTo(Math.sqrt(1.6 ** 2 - 0.25), 1);
  expect(mean(ys.map((y) => Number(y > 0)))).toBeCloseTo(0.5, 0.5);
});

it("takes a dropped particle from its own place and level to the colour asked for", async () => {
  const sampling = { ...PLAIN, colour: 1, guidance: 1 };
  const [{ places }] = await journeysOf(exactDenoiser(moons), sampling, [{ x: -2, y: 1, level: 0.5 }]);
  expect([places.length, ...places[15]]).toEqual([16, -2, 1]);
  expect(
    shareNear(
      moons.filter(({ colour }) => colour === 1),
      places[0],
    ),
  ).toBe(1);
});

it("has a network that learns a spiral for every sampler, and to fill y, and frees its tensors", async () => {
  await startBackend("wasm");
  const [spiral, held] = [cloudOf("spiral"), tf.memory().numTensors];
  const student = new Student(spiral, 1200);
  const landed = async (changes) =>
    shareNear(spiral, (await filmOf(student.denoise, { ...PLAIN, ...changes }, 200)).places[0]);
  expect(await landed({})).toBeLessThan(0.5);
  student.train(1200);
  for (const changes of [...METHODS.map((method) => ({ method })), { fixedX: 0.5 }])
    expect(await landed(changes), JSON.stringify(changes)).toBeGreaterThan(0.85);
  student.dispose();
  expect(tf.memory().numTensors).toBe(held);
});
