import { describe, expect, it } from "vitest";
import { scoreDraws } from "../../audit/scores.ts";
import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import { anchorAlone } from "../../engine/run/anchor-alone.ts";
import { userFrames } from "../../engine/run/frames.ts";
import { runExperiment } from "../../engine/run/perform.ts";
import { traceFit } from "../../engine/run/trace.ts";
import { prepareTrial } from "../../engine/run/trial.ts";
import { loadDocument, saveDocument } from "../../engine/saved/document.ts";
import { createPoolMember } from "../../engine/threads/pool-member.ts";
import { hideCells } from "../../mask/hide.ts";
import { createRandom, normals } from "../../numeric/random.ts";
import { mean, range } from "../../numeric/summary.ts";
import { fitBlend } from "../../prepare/anchor.ts";
import { datasetOf } from "../../table/dataset.ts";
import { tensorCount } from "../../tensor/backend.ts";
import { mixedRows, waves, withGaps, withPlaces } from "../../testing/data.ts";
import { resultOf } from "../apply.ts";
import { findModel, models } from "../registry.ts";
import { aheadCourse } from "./ahead.ts";
import { gapsCourse } from "./gaps.ts";

const wasm = { backend: "wasm" };

async function anchoredRun(id, task, data, settings = {}) {
  const own = { ...findModel(id).tiny, anchor: true, ...settings };
  const experiment = { ...DEFAULT_EXPERIMENT, task, model: id, settings: own, horizon: 4, draws: 5 };
  const hidden = hideCells(data, { kind: "point", share: 0.1 }, createRandom(3));
  const { trial, truth } = prepareTrial(data, experiment, { hidden, backtest: true });
  return { trial, truth, experiment, outcome: await resultOf(runExperiment(trial, experiment, wasm)) };
}

const cases = models
  .filter(({ settings }) => "anchor" in settings)
  .flatMap(({ id, tasks, data }) =>
    tasks.filter((task) => task !== "generate").map((task) => ({ id, task, kind: data[0] })),
  );

it("is offered by every paper's network, and is off in both presets", () => {
  const networks = models.filter(({ paper, tensors }) => paper && tensors);
  expect(networks.map(({ presets }) => [presets.quick.anchor, presets.paper.anchor])).toEqual(
    networks.map(() => [false, false]),
  );
});

it.each(cases)("leaves a barely trained $id about as good as its anchor, to $task", async ({ id, task, kind }) => {
  const data = kind === "table" ? withGaps(mixedRows(100), 0.05) : withPlaces(withGaps(waves(120, 3), 0.02));
  const { trial, truth, outcome } = await anchoredRun(id, task, data);
  const [own, alone] = [(outcome.backtest ?? outcome.main).draws, await anchorAlone(trial, outcome)];
  expect(scoreDraws(truth, own).crps).toBeLessThan(1.3 * scoreDraws(truth, alone).crps);
  const shown = await traceFit(outcome.fit.trained, trial.main.data, { row: 40, draws: 2, seed: 1 });
  if (shown) expect(userFrames(shown).trace.reverse.at(-1).state.every(Number.isFinite)).toBe(true);
});

describe.each(["impute", "forecast"])("to %s", (task) => {
  it("draws the same when saved, loaded and shared by a pool, and frees its tensors", async () => {
    const { trial, experiment, outcome } = await anchoredRun("csdi", task, waves(120, 3));
    const { fit } = loadDocument({ name: "fit", bytes: saveDocument({ kind: "model", fit: outcome.fit }) });
    const spawn = () => ({ member: createPoolMember(), died: new Promise(() => {}), close() {} });
    // A real worker frees its copy by ending, which these members cannot do, so tensors are counted without them.
    const tensors = tensorCount();
    await resultOf(runExperiment(trial, experiment, wasm, fit));
    expect(tensorCount()).toBe(tensors);
    const again = await resultOf(
      runExperiment(trial, experiment, { ...wasm, pool: { extra: 2, spawn, worthMilliseconds: 0 } }, fit),
    );
    expect(again.main.draws).toEqual(outcome.main.draws);
  });
});

it("shows a forecast's frames in the file's units, with the history as it was", async () => {
  const rising = datasetOf(
    "series",
    ["level"],
    range(300).map((row) => 500 + 3 * row + Math.sin(row * row)),
  );
  const { trial, outcome } = await anchoredRun("stats", "forecast", rising);
  const traced = await traceFit(outcome.fit.trained, trial.main.data, { row: 0, draws: 1, seed: 1 });
  const { trace, columns } = userFrames(traced);
  const shown = Array.from(trace.reverse.at(-1).state, (value) => columns[0].centre + columns[0].scale * value);
  expect(shown[0]).toBeCloseTo(traced.data.values[0], 2);
  expect(Math.abs(shown.at(-1) - (500 + 3 * 303))).toBeLessThan(8);
});

it("lets a network learn what its anchor cannot", async () => {
  // The logistic map has no autocorrelation, so no linear forecast can follow it.
  const values = [0.1, -0.3, 0.6, 0.85];
  while (values.length < 600) values.push(1 - 2 * values.at(-4) ** 2);
  const sizes = {
    window: 8,
    patch: 4,
    trainSteps: 200,
    batch: 64,
    learningRate: 0.02,
    width: 16,
    hidden: 32,
    heads: 4,
    blocks: 1,
    consistency: false,
  };
  const { trial, truth, outcome } = await anchoredRun(
    "crib",
    "forecast",
    datasetOf("series", ["chaos"], values),
    sizes,
  );
  const [own, alone] = [outcome.backtest.draws, await anchorAlone(trial, outcome)].map(
    (draws) => scoreDraws(truth, draws).crps,
  );
  expect(own / alone).toBeLessThan(0.9);
});

it("refuses to generate with an anchor", async () => {
  await expect(anchoredRun("missdiff", "generate", mixedRows(60))).rejects.toThrow(/turn the anchor off/);
});

describe("the lessons", () => {
  const noise = (rows, width) => datasetOf("series", range(width).map(String), normals(rows * width, createRandom(5)));

  it("measure a simple forecast's errors out of sample, so that noise is not taken to be foreseeable", async () => {
    // In sample, ridge's 74 weights would take an eighth off the variance, and it would beat the mean.
    const { base } = await resultOf(aheadCourse(noise(300, 3), 4, 12, createRandom(1)));
    expect(base.model).toBe("mean");
    expect(mean(base.spread)).toBeCloseTo(1, 1);
  });

  it("hold standard residuals at their targets", async () => {
    const { lessons, exam } = await resultOf(gapsCourse({ ...noise(600, 3), kind: "table" }, true, createRandom(1)));
    for (const residuals of [lessons.values.filter((_, cell) => lessons.targets[cell]), exam.truths]) {
      expect(mean(residuals.map((value) => value ** 2))).toBeGreaterThan(0.8);
      expect(mean(residuals.map((value) => value ** 2))).toBeLessThan(1.4);
    }
  });

  it("keep the exam's cells from a network that learns values", async () => {
    const { lessons, exam } = await resultOf(gapsCourse({ ...noise(300, 3), kind: "table" }, false, createRandom(1)));
    expect(lessons.values.filter(Number.isNaN).length).toBe(exam.cells.length);
  });
});

describe("the blend", () => {
  const [cells, count] = [1500, 5];
  const gauss = (length, seed) => Float64Array.from(normals(length, createRandom(seed)));
  const [signal, rest] = [gauss(cells, 1), gauss(cells, 2)];
  const trials = {
    truths: signal.map((value, at) => 0.8 * value + 0.6 * rest[at]),
    spreads: new Float64Array(cells).fill(1),
    count,
    anchor: gauss(cells * count, 3),
  };
  const repeated = (values) => new Float64Array(cells * count).map((_, at) => values[Math.floor(at / count)]);

  it("finds what a network knows, and the noise that it lacks", () => {
    const { network, anchor } = fitBlend({ ...trials, network: repeated(signal) });
    expect([network, anchor]).toEqual([0.8, 0.6]);
  });

  it("gives no say to a network that knows nothing", () => {
    const { network, anchor } = fitBlend({ ...trials, network: repeated(gauss(cells, 4)) });
    expect([network, anchor]).toEqual([0, 1]);
  });
});
