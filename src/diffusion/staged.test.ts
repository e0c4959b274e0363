import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { rankedSpectrum } from "../numeric/fourier-bins.ts";
import { createRandom, normals } from "../numeric/random.ts";
import { deviation, range } from "../numeric/summary.ts";
import { startBackend } from "../tensor/backend.ts";
import { noise } from "../tensor/index.ts";
import { expectNear } from "../testing/networks.ts";
import { sharesOf, splitComponents } from "./components.ts";
import { stepWeights } from "./sampler.ts";
import { alphaBars, standardBetas } from "./schedule.ts";
import { noiseVariance, overallBetas, pacedLevels, stageBetas, stagedLevels, stagedState } from "./staged.ts";
import { reverseStages } from "./staged-sampler.ts";
import { forwardFrames } from "./trace.ts";

const tone = (size, bin, wave = Math.sin) =>
  Float32Array.from(range(32), (j) => size * wave((2 * Math.PI * bin * j) / 32));
const tones = [tone(0.5, 9), tone(1, 5, Math.cos), tone(2, 2)];
const sum = (parts) => parts[0].map((_, j) => parts.reduce((total, part) => total + part[j], 0));
const x = sum(tones);
const betas = [0.1, 0.2, 0.3, 0.4];
const levels = stagedLevels(3, betas);
const components = splitComponents(x, "fourier", 2);
const shares = sharesOf(components);
const [silence, e] = [new Float32Array(32), normals(32, createRandom(1))];
const row = (values) => tf.tensor(values, [1, 32]);
const lastState = (reversal, start) =>
  Array.from(reverseStages(reversal, row(start), createRandom(2)), ({ state }) => state.dataSync().slice()).at(-1);

beforeAll(() => startBackend("wasm"));

it("splits a series into its tones, weakest first", () => {
  for (const [at, { values }] of components.entries()) expectNear(values, tones[at]);
  expect(components.map(({ source }) => source)).toEqual([null, 5, 2]);
  expectNear(shares, [1 / 21, 4 / 21, 16 / 21]);
});

it.each([3, 32, 45])("splits %i rows into wavelet bands without loss", (length) => {
  const series = normals(length, createRandom(3));
  expectNear(sum(splitComponents(series, "wavelet", 2).map(({ values }) => values)), series);
  const all = splitComponents(series, "wavelet", 6).filter(({ source }) => source !== null);
  expectNear(sum(all.map(({ values }) => values)), series);
});

it("keeps a slow tone out of the finest wavelet band", () => {
  const finest = splitComponents(tone(1, 1), "wavelet", 4).find(({ source }) => source === 1);
  expect(deviation(finest.values)).toBeLessThan(1e-3);
});

it("has the states and variances of eq. 17", () => {
  expect(stagedState(components, levels[6], silence)[1]).toBeCloseTo(1.236784, 5);
  expect(Math.sqrt(noiseVariance(shares, levels[6]))).toBeCloseTo(0.31773, 5);
  expectNear(
    levels.slice(9).map((level) => noiseVariance(shares, level)),
    [0.314286, 0.451429, 0.616, 0.7696],
  );
  expect(alphaBars(stageBetas(20))[20]).toBeCloseTo(0.01, 6);
});

it("leaves the strongest tone whole until the last stage, unlike plain diffusion", () => {
  const size = (state, bin) => rankedSpectrum(state).amplitudes[bin] / 16;
  const states = levels.map((level) => stagedState(components, level, silence));
  for (const state of states.slice(0, 9)) expect(size(state, 2)).toBeCloseTo(2, 5);
  for (const state of states.slice(5)) expect(size(state, 9)).toBeCloseTo(0, 5);
  expect(size(stagedState(splitComponents(x, "fourier", 0), levels[1], silence), 2)).toBeLessThan(1.9);
});

it("is ordinary diffusion with one stage", () => {
  const [whole, plain] = [splitComponents(x, "fourier", 0), stagedLevels(1, betas)];
  const frames = forwardFrames(x, betas, createRandom(1), undefined, e);
  for (const [step, level] of plain.entries()) expectNear(stagedState(whole, level, e), frames[step]);
  const reversal = {
    shares: [[1]],
    levels: [plain[3], plain[2]],
    update: "printed",
    backbone: () => row(e).mul(Math.sqrt(1 - 0.504)),
  };
  const { state, clean, sigma } = stepWeights(0.504, 0.72, 1);
  const fresh = noise([1, 32], createRandom(2)).dataSync();
  expectNear(
    lastState(reversal, frames[3]),
    x.map((value, j) => state * frames[3][j] + clean * value + sigma * fresh[j]),
  );
});

const trueNoise = (state, level) => state.sub(row(stagedState(components, level, silence)));

it.each(["deterministic", "printed"])("returns the series by the %s step, given the true noise", (update) => {
  expectNear(lastState({ shares: [shares], levels: levels.toReversed(), update, backbone: trueNoise }, e), x);
});

it("takes the printed step of eq. 21", () => {
  const reversal = { shares: [shares], levels: [levels[11], levels[10]], update: "printed", backbone: trueNoise };
  const spread = Math.sqrt((shares[2] * 0.3 * 0.28) / 0.496 + 5 / 21);
  const fresh = noise([1, 32], createRandom(2)).dataSync();
  expectNear(
    lastState(reversal, stagedState(components, levels[11], e)),
    tones[2].map((value, j) => Math.sqrt(0.72) * value + 0.472308 * Math.sqrt(0.616) * e[j] + spread * fresh[j]),
  );
});

it("passes through its stages at the pace of another schedule", () => {
  const overall = standardBetas("cosine", 12);
  const paced = pacedLevels(shares, stageBetas(4), overall);
  expectNear(alphaBars(overallBetas(shares, paced)), alphaBars(overall), 0.01);
  expect(new Set(paced.map(({ stage }) => stage))).toEqual(new Set([0, 1, 2]));
});
