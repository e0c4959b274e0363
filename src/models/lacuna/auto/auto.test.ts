import { describe, expect, it } from "vitest";
import { auditGenerated } from "../../../audit/generated.ts";
import { scoreDraws } from "../../../audit/scores.ts";
import { DEFAULT_EXPERIMENT } from "../../../engine/defaults.ts";
import { pictureOf } from "../../../engine/lab/picture.ts";
import { drawsAreProper } from "../../../engine/run/fit.ts";
import { runExperiment } from "../../../engine/run/perform.ts";
import { prepareTrial } from "../../../engine/run/trial.ts";
import { loadDocument, saveDocument } from "../../../engine/saved/document.ts";
import { createPoolMember } from "../../../engine/threads/pool-member.ts";
import { normalLevel } from "../../../numeric/normal.ts";
import { createRandom } from "../../../numeric/random.ts";
import { correlation, mean, range } from "../../../numeric/summary.ts";
import { datasetOf, gapsOf } from "../../../table/dataset.ts";
import { completed, drawsAt, positionOf } from "../../../table/draws.ts";
import { takeRows } from "../../../table/windows.ts";
import { mixedRows, waves, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { resultOf } from "../../apply.ts";
import { fitWarps, unwarp, warp } from "../common/warp.ts";
import { gaussian } from "../gaussian/index.ts";
import { auto } from "./index.ts";
import { chooseWeights } from "./weights.ts";

const settings = { effort: 0.1 };
const firstRows = (data, end) => takeRows(data, [{ name: "", start: 0, end }]);

function parabola(rows) {
  const random = createRandom(1);
  const values = range(rows).flatMap(() => {
    const x = random.normal();
    return [x, x * x + 0.1 * random.normal(), x + 0.5 * random.normal()];
  });
  return datasetOf("table", ["x", "square", "near"], values);
}

describe("auto", () => {
  it("answers early, then beats the Gaussian on curved data with honest bands, and says why", async () => {
    const truth = parabola(600);
    const [data, events] = [withGaps(truth, 0.15), []];
    const own = scoreDraws(
      truth,
      await fitAndFill(auto, data, { draws: 19, settings, onEvent: (event) => events.push(event) }),
    );
    expect(own.crps).toBeLessThan(0.7 * scoreDraws(truth, await fitAndFill(gaussian, data, { draws: 19 })).crps);
    expect(Math.abs(own.coverage - 0.9)).toBeLessThan(0.06);
    const told = events.map(({ type }) => type).filter((type) => type !== "progress");
    expect([...new Set(told)]).toEqual(["snapshot", "loss", "probe", "note"]);
    const { columns } = events.find(({ type }) => type === "probe").data;
    expect(columns[1].weights[0]).toBeLessThan(0.1);
    for (const { weights } of columns) expect(weights.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  });

  it.each([1, 2, 3])(
    "keeps the Gaussian on a small straight table whose gaps follow a whole column: seed %i",
    async (seed) => {
      const random = createRandom(seed);
      const values = range(200).flatMap(() => {
        const [x, z] = [random.normal(), random.normal()];
        return [x, z, random.uniform() < 1 / (1 + Math.exp(-2 * x)) ? Number.NaN : x / 2 + z / 2 + random.normal()];
      });
      const events = [];
      await fitAndFill(auto, datasetOf("table", ["x", "z", "y"], values), {
        draws: 2,
        onEvent: (event) => events.push(event),
      });
      expect(events.find(({ type }) => type === "probe").data.columns[2].weights[0]).toBe(1);
    },
  );

  it("keeps a curve between two gaps of one row", async () => {
    const asked = datasetOf("table", ["x", "square", "near"], [Number.NaN, Number.NaN, 0]);
    const draws = await fitAndFill(auto, withGaps(parabola(900), 0.1), {
      asked,
      draws: 300,
      settings: { effort: 0.3 },
    });
    // A Gaussian copula would give about 0, since x and its square are uncorrelated here.
    expect(
      correlation(
        drawsAt(draws, 0).map((x) => x * x),
        drawsAt(draws, 1),
      ),
    ).toBeGreaterThan(0.6);
  });

  it("copies the value of a row's twin", async () => {
    const random = createRandom(2);
    const rows = range(300).map(() => range(5).map(() => random.normal()));
    const truth = datasetOf("table", ["a", "b", "c", "d", "e"], [...rows, ...rows].flat());
    const draws = await fitAndFill(auto, withGaps(truth, 0.05), { draws: 9, settings: { effort: 0.3 } });
    // The columns are independent, so without the twin the error is 0.8.
    expect(scoreDraws(truth, draws).mae).toBeLessThan(0.2);
  });

  it("leaves a dry spell dry", async () => {
    const random = createRandom(5);
    const rain = range(1500).map((row) => (row % 100 < 20 ? Math.exp(random.normal()) : 0));
    const draws = await fitAndFill(auto, withGaps(datasetOf("series", ["rain"], rain), 0.1), { draws: 9, settings });
    const dry = range(draws.cells.length).filter((at) => Math.abs((draws.cells[at] % 100) - 60) < 30);
    expect(
      mean(dry.flatMap((at) => [...drawsAt(draws, at)].map((value) => +(Math.abs(value) < 1e-9)))),
    ).toBeGreaterThan(0.9);
  });

  it.each(["impute", "forecast"])("fits the same with any number of workers, to %s", async (task) => {
    const experiment = { ...DEFAULT_EXPERIMENT, task, model: "auto", settings: auto.tiny, horizon: 6, draws: 3 };
    const { trial } = prepareTrial(withGaps(waves(200), 0.1), experiment);
    let chores = 0;
    const spawn = () => {
      const member = createPoolMember();
      const doChore = (name, input) => ++chores && member.doChore(name, structuredClone(input));
      return { member: { ...member, doChore }, died: new Promise(() => {}), close() {} };
    };
    const run = (pool) => resultOf(runExperiment(trial, experiment, { backend: "wasm", pool }));
    const [single, shared] = [await run(), await run({ extra: 2, spawn, worthMilliseconds: 0 })];
    expect(chores).toBeGreaterThan(2);
    expect(shared.fit).toEqual(single.fit);
    expect(shared.main.draws).toEqual(single.main.draws);
  });

  it("can be stopped at its first answer, which is the Gaussian's and is not vouched for", async () => {
    const experiment = { ...DEFAULT_EXPERIMENT, model: "auto", draws: 3 };
    const { trial } = prepareTrial(withGaps(parabola(300), 0.1), experiment);
    const { fit, main, notes } = await resultOf(
      runExperiment(trial, experiment, { backend: "wasm", isEnough: () => true }),
    );
    expect(fit.trained.state.choice.columns[0].weights[0]).toBe(1);
    expect(main.draws.values.every(Number.isFinite)).toBe(true);
    expect(notes.join()).toContain("stopped early");
    expect(drawsAreProper(loadDocument({ name: "", bytes: saveDocument({ kind: "model", fit }) }).fit)).toBe(false);
  });

  it("ends its picture on the draws that are taken away", async () => {
    const random = createRandom(6);
    const counts = datasetOf(
      "series",
      ["a", "b"],
      range(600).map(() => Math.round(Math.exp(2 + random.normal()))),
    );
    for (const feature of counts.features) feature.kind = "integer";
    const experiment = { ...DEFAULT_EXPERIMENT, model: "auto", settings: auto.tiny, draws: 4 };
    const { trial } = prepareTrial(withGaps(counts, 0.1), experiment);
    const outcome = await resultOf(runExperiment(trial, experiment, { backend: "wasm" }));
    const run = { setup: { experiment }, trial, truth: null, trained: outcome.fit.trained, outcome };
    const { trace, rows, columns, data } = await pictureOf(run, { row: 150, schedule: null });
    const shown = (frame) =>
      range(4).flatMap((draw) =>
        Array.from(
          gapsOf(data),
          (cell) => columns[cell % 2].centre + columns[cell % 2].scale * frame.state[draw * data.values.length + cell],
        ),
      );
    const taken = range(4).flatMap((draw) =>
      Array.from(
        gapsOf(data),
        (cell) => drawsAt(outcome.main.draws, positionOf(outcome.main.draws.cells, 2 * rows.start + cell))[draw],
      ),
    );
    for (const [at, value] of shown(trace.reverse.at(-1)).entries()) expect(value).toBeCloseTo(taken[at], 3);
    // The path arrives there, and is not just set there.
    expect(correlation(shown(trace.reverse.at(-2)), taken)).toBeGreaterThan(0.95);
  });

  it("draws paths that hang together along a gap", async () => {
    const random = createRandom(3);
    let level = 0;
    const walk = range(600).map(() => {
      level = 0.98 * level + random.normal();
      return level;
    });
    const data = datasetOf(
      "series",
      ["x"],
      walk.map((value, row) => (row % 100 >= 40 && row % 100 < 56 ? Number.NaN : value)),
    );
    const draws = await fitAndFill(auto, data, { draws: 200, settings });
    const [a, b] = [247, 248].map((cell) => drawsAt(draws, positionOf(draws.cells, cell)));
    expect(correlation(a, b)).toBeGreaterThan(0.6);
  });

  it("forecasts a season", async () => {
    const truth = waves(424);
    const asked = { ...truth, values: truth.values.slice().fill(Number.NaN, 3 * 412) };
    const draws = await fitAndFill(auto, firstRows(truth, 412), {
      task: "forecast",
      horizon: 12,
      asked,
      draws: 19,
      settings,
    });
    expect(scoreDraws(truth, draws).crps).toBeLessThan(0.35);
  });

  it("generates rows that look real and are not copies", async () => {
    const real = parabola(600);
    const asked = { ...real, values: real.values.map(() => Number.NaN) };
    const draws = await fitAndFill(auto, real, { task: "generate", asked, draws: 1, settings });
    expect(auditGenerated(real, { ...real, values: completed(asked, draws, 0) }).warnings).toEqual([]);
  });

  it("fills another file after fitting on one without gaps", async () => {
    const truth = mixedRows(300, 5);
    const scores = scoreDraws(
      truth,
      await fitAndFill(auto, mixedRows(300), { asked: withGaps(truth, 0.1), draws: 9, settings }),
    );
    expect(scores.accuracy).toBeGreaterThan(0.75);
    expect(scores.mae).toBeLessThan(0.5);
  });

  it.each(["table", "series"])("copes with a tiny %s that has a constant and a nearly empty column", async (kind) => {
    const gap = Number.NaN;
    const draws = await fitAndFill(
      auto,
      datasetOf(kind, ["a", "b", "c"], [5, 1, gap, gap, 2, gap, 5, gap, 7, 5, 4, gap]),
      { draws: 3 },
    );
    expect(draws.values.every(Number.isFinite)).toBe(true);
    expect([...drawsAt(draws, positionOf(draws.cells, 3))]).toEqual([5, 5, 5]);
  });

  it("weighs two point masses as often as each is right", () => {
    const truth = datasetOf(
      "table",
      ["x"],
      range(200).map((row) => Number(row % 4 === 0)),
    );
    const always = (value) => ({
      cells: Int32Array.from(range(200)),
      count: 2,
      values: new Float64Array(400).fill(value),
    });
    const [{ weights, scores }] = chooseWeights(truth, [always(0), always(1)], 1);
    expect(scores[0]).toBeCloseTo(0.25, 9);
    expect(weights[0]).toBeCloseTo(0.75, 2);
  });

  it("finds a logarithm for skewed values, and undoes it", () => {
    const random = createRandom(4);
    const data = datasetOf(
      "table",
      ["x"],
      range(500).map(() => Math.exp(random.normal())),
    );
    const [own] = fitWarps(data);
    expect(Math.abs(mean(data.values.map((value) => warp(value, own) ** 3)))).toBeLessThan(0.3);
    expect(unwarp(warp(3, own), own)).toBeCloseTo(3, 9);
    expect(normalLevel(-1.959964)).toBeCloseTo(0.025, 6);
  });
});
