import * as tf from "@tensorflow/tfjs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { scoreDraws } from "../../../audit/scores.ts";
import { leastSquares } from "../../../numeric/least-squares.ts";
import { createRandom, normals } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { sensorField } from "../../../synthetic/sensor-field.ts";
import { withoutCells } from "../../../table/dataset.ts";
import { sensorsOf } from "../../../table/sensors.ts";
import { takeRows } from "../../../table/windows.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { attend, attentionWeights, Parameters, readAll } from "../../../tensor/index.ts";
import { waves, withGaps, withPlaces } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { fitModel, openModel, resultOf } from "../../apply.ts";
import { drawExample } from "./examples.ts";
import { curveOf, fitCode, fourierBasis } from "./fourier.ts";
import { frameOf } from "./geometry.ts";
import { dynasti } from "./index.ts";
import { createNetwork } from "./network.ts";
import { Field } from "./scenes.ts";
import { plainTokeniser, trainingWindows } from "./series.ts";

const tiny = { ...dynasti.presets.quick, ...dynasti.tiny };
const goal = { task: "impute", horizon: 0 };
const apart = (a, b) => Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at])));

beforeAll(() => startBackend("wasm"));

describe("the network", () => {
  const [ROWS, CHANNELS] = [8, 2];
  const random = createRandom(1);
  const station = () => ({ coordinates: [...normals(2, random)], tokens: normals(ROWS * CHANNELS, random) });
  const target = { ...station(), tokens: new Float32Array(ROWS * CHANNELS).fill(Number.NaN) };
  const sensors = range(30).map(station);
  const three = sensors.slice(0, 3);
  const state = normals(ROWS * CHANNELS, random);
  const stores = [];
  afterAll(() => {
    for (const store of stores) store.dispose();
  });

  /** Gates and the last layer start at zero, where every check would pass, so all weights are drawn anew. */
  function build(changes = {}) {
    const store = Parameters.fresh(random);
    stores.push(store);
    const network = createNetwork(store, { ...tiny, relative: false, spatialBlocks: 2, ...changes }, ROWS, CHANNELS);
    store.load(store.name(normals(store.size, createRandom(2)).map((value) => 0.3 * value)));
    return (context, own = target, beside = []) =>
      readAll(() => {
        const scenes = [context, ...beside].map((each) => ({ target: own, context: each }));
        const noisy = tf.tensor(state, [1, 1, ROWS, CHANNELS]).tile([scenes.length, 1, 1, 1]);
        let encoded = null;
        const noise = network.output(noisy, [3], network.remember(scenes), { encoded: (x) => (encoded = x) });
        return { noise: noise.slice(0, 1), encoded };
      });
  }
  let run = null;
  let plain = null;
  beforeAll(async () => {
    run = build();
    plain = await run(three);
  });
  const change = async (...args) => apart((await run(...args)).noise, plain.noise);

  it("reads the sensors as a set of any size", async () => {
    expect(await change(three.toReversed())).toBeLessThan(1e-4);
    expect(await change([...three, ...three])).toBeLessThan(1e-4);
    expect(await change(sensors)).toBeGreaterThan(1e-3);
  });

  it("depends on where the target and the sensors are", async () => {
    expect(await change(three, { ...target, coordinates: [2, -2] })).toBeGreaterThan(1e-3);
    const swapped = [1, 0, 2].map((other, at) => ({ ...three[at], coordinates: three[other].coordinates }));
    expect(await change(swapped)).toBeGreaterThan(1e-3);
  });

  it("renormalises its weights when a sensor is dropped", async () => {
    const { weights, all, two } = await readAll(() => {
      const [q, k, v] = [[1], [1, 0, -1], [10, 20, 30]].map((values) => tf.tensor(values, [1, values.length, 1, 1]));
      const options = { heads: 1, axis: 1 };
      const keyMask = tf.tensor([1, 1, 0], [1, 3, 1]);
      return {
        weights: attentionWeights(q, k, options),
        all: attend(q, k, v, options),
        two: attend(q, k, v, { ...options, keyMask }),
      };
    });
    expect(apart([...weights, ...all, ...two], [0.6652, 0.2447, 0.09, 14.2479, 12.6894])).toBeLessThan(1e-4);
  });

  it("treats a silent or padded sensor as a removed one, even at a row where none reads", async () => {
    const silent = { ...sensors[5], tokens: target.tokens };
    expect(await change([...three, silent])).toBeLessThan(1e-4);
    expect(await change(three, target, [sensors])).toBeLessThan(1e-4);
    const dark = three.map((each) => ({ ...each, tokens: each.tokens.slice().fill(Number.NaN, 0, CHANNELS) }));
    expect(apart((await run(dark)).noise, (await run([...dark, silent])).noise)).toBeLessThan(1e-4);
  });

  it("crosses space at each row alone, and time only afterwards", async () => {
    const moved = await run(three.with(0, { ...three[0], tokens: three[0].tokens.with(5 * CHANNELS, 4) }));
    const rowsChanged = (name) => {
      const size = plain[name].length / ROWS;
      const rowOf = (result, row) => result[name].subarray(row * size, (row + 1) * size);
      return range(ROWS).filter((row) => apart(rowOf(moved, row), rowOf(plain, row)) > 1e-5);
    };
    expect(rowsChanged("encoded")).toEqual([5]);
    expect(rowsChanged("noise")).toEqual(range(ROWS));
  });

  it("sees no sensor without its spatial encoder", async () => {
    const blind = build(dynasti.ablation.settings);
    expect((await blind(sensors)).noise).toEqual((await blind(three)).noise);
  });
});

describe("the Fourier code", () => {
  const basis = fourierBasis(32, 3);
  const code = [1, 0, 0, 0, 0.5, 0, 2, 0.75];
  const series = curveOf(basis, code);
  const fitted = (fitSteps, values = series) => fitCode(basis, values, { fitSteps, fourierStart: "transform" });

  it("starts from a line and the transform of the rest", () => {
    expect(apart([series[0], series[8], series[31]], [2.25, 1.6371, 3.5394])).toBeLessThan(1e-4);
    expect(apart(fitted(0), [0.9794, -0.0206, -0.0206, -0.2092, 0.3964, -0.0679, 2, 0.4306])).toBeLessThan(1e-4);
  });

  it("is refined to the true coefficients, and needs as many readings as it has numbers", () => {
    expect(apart(fitted(100), code)).toBeLessThan(0.005);
    expect(fitted(100, series.slice().fill(Number.NaN, 7))).toBeNull();
  });

  it("is all that FDynaSTI diffuses", async () => {
    const data = withPlaces(waves(64));
    const settings = { ...tiny, fourier: true, window: 32, harmonics: 3 };
    const trained = await resultOf(fitModel(dynasti, data, { ...goal, settings, random: createRandom(1) }));
    const { fitted: open } = await openModel(dynasti, trained);
    const window = takeRows(data, [{ name: "", start: 0, end: 32 }]);
    const asked = { ...window, values: window.values.map((value, cell) => (cell % 3 ? value / 30 : Number.NaN)) };
    const { reverse, probe } = await open.trace({ ...goal, data: asked, draws: 1, focus: 0 }, createRandom(2));
    open.dispose();
    expect(probe.steps[0].code).toHaveLength(8);
    for (const { state } of reverse) {
      const drawn = Float64Array.from(range(32), (row) => state[3 * row]);
      expect(leastSquares(basis, drawn).residualSquares).toBeLessThan(1e-8);
    }
  });
});

describe("the model", () => {
  it("trains on virtual and partly seen targets, never in their own context", () => {
    const data = withPlaces(waves(40, 5));
    const field = new Field(data, sensorsOf(data, [""]), plainTokeniser(8), frameOf(data.places), tiny);
    const examples = range(60).map((seed) =>
      drawExample(field, trainingWindows(data, 8, false), false, createRandom(seed)),
    );
    const virtual = examples.filter(({ target }) => target.tokens.every(Number.isNaN)).length;
    expect(virtual).toBeGreaterThan(20);
    expect(virtual).toBeLessThan(50);
    for (const { target, context } of examples)
      expect(context.map(({ coordinates }) => coordinates.slice(0, 2))).not.toContainEqual(
        target.coordinates.slice(0, 2),
      );
  });

  it("learns to draw a sensor that it has never read, and fails to without the others", async () => {
    const truth = sensorField(96, 10);
    const data = withoutCells(
      truth,
      Uint8Array.from(truth.values, (_, cell) => +(cell % 10 === 1)),
    );
    const settings = {
      ...tiny,
      window: 4,
      width: 16,
      trainSteps: 120,
      batch: 16,
      learningRate: 0.015,
      steps: 50,
      sampleSteps: 5,
    };
    const crps = async (changes) =>
      scoreDraws(truth, await fitAndFill(dynasti, data, { draws: 5, settings: { ...settings, ...changes } })).crps;
    expect(await crps({})).toBeLessThan(0.7 * (await crps(dynasti.ablation.settings)));
  });

  it.each([
    ["90% gaps", withGaps(waves(30, 4), 0.9)],
    ["80 sensors", withGaps(waves(12, 80), 0.01)],
    ["constant readings", withGaps({ ...waves(30), values: new Float64Array(90).fill(4) }, 0.1)],
    [
      "short groups",
      takeRows(withGaps(waves(30), 0.2), [
        { name: "a", start: 0, end: 3 },
        { name: "b", start: 3, end: 30 },
      ]),
    ],
  ])("gives finite draws with %s", async (_, data) => {
    const { values } = await fitAndFill(dynasti, withPlaces(data), { draws: 2, settings: tiny });
    expect(values.length > 0 && values.every(Number.isFinite)).toBe(true);
  });

  it("says what the data lacks", () => {
    const reason = (data, changes) => dynasti.misfit(data, goal, { ...tiny, ...changes });
    const placed = withPlaces(waves(30));
    expect(reason(waves(30))).toMatch(/Sensor coordinates.*--places/);
    expect(reason({ ...placed, places: placed.places.with(1, null) })).toMatch(/leave out "x1"/);
    expect(reason(withPlaces(waves(30, 1)))).toMatch(/two sensors/);
    expect(reason(placed, { fourier: true })).toMatch(/16 readings in a window of 8/);
    expect(reason(placed)).toBeNull();
  });
});
