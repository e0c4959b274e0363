import { describe, expect, it } from "vitest";
import { bandHolds, crpsOfSorted } from "../../../numeric/crps.ts";
import { normalLevel } from "../../../numeric/normal.ts";
import { createRandom } from "../../../numeric/random.ts";
import { correlation, deviation, mean, median, range, sorted } from "../../../numeric/summary.ts";
import { datasetOf, gapsOf } from "../../../table/dataset.ts";
import { completed, drawsAt } from "../../../table/draws.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { resultOf } from "../../apply.ts";
import { gaussian } from "../gaussian/index.ts";
import { implementation } from "./implementation.ts";
import { copula } from "./index.ts";
import { LEVELS, SCORES } from "./quantiles.ts";

const SMALL = { trainSteps: 300, width: 32, batch: 128, folds: 2, examples: 6000, learningRate: 0.01 };

const GOAL = { task: "impute", horizon: 0 };

function fitted(data, changes) {
  const settings = { ...copula.presets.quick, ...changes };
  return resultOf(implementation.fit(data, { ...GOAL, settings, random: createRandom(1) }));
}

function drawn(open, data, draws) {
  const filling = open.fill({ ...GOAL, data, cells: gapsOf(data), draws });
  return resultOf(filling.run(0, createRandom(5))).finally(() => open.dispose?.());
}

function meanOverGaps(draws, truth, score, keep = (_cell) => true) {
  const positions = range(draws.cells.length).filter((at) => keep(draws.cells[at]));
  return mean(positions.map((at) => Number(score(sorted(drawsAt(draws, at)), truth.values[draws.cells[at]]))));
}

describe("copula", () => {
  it("starts from the normal's quantiles", () => {
    for (const [at, score] of SCORES.entries()) expect(normalLevel(score)).toBeCloseTo(LEVELS[at], 4);
  });

  it.each([{ network: false }, { ...SMALL, trainSteps: 1, learningRate: 1e-6 }])(
    "draws as the Gaussian does when untrained: %o",
    async (settings) => {
      const data = waves(300);
      for (const row of [100, 101, 102]) data.values[3 * row] = Number.NaN;
      const state = await fitted(data, settings);
      const own = await drawn(implementation.open(state), data, 3000);
      const exact = await drawn((await gaussian.load()).open(state.gaussian, gaussian.presets.quick), data, 3000);
      for (const at of range(3)) {
        const spread = deviation(drawsAt(exact, at));
        expect(Math.abs(own.point[at] - exact.point[at])).toBeLessThan(1e-3 * spread);
        expect(Math.abs(deviation(drawsAt(own, at)) / spread - 1)).toBeLessThan(0.08);
      }
      const [a, b] = [own, exact].map((draws) => correlation(drawsAt(draws, 0), drawsAt(draws, 1)));
      expect(Math.abs(a - b)).toBeLessThan(0.08);
    },
  );

  it("keeps the Gaussian's CRPS within 2% on Gaussian data", async () => {
    const random = createRandom(1);
    let level = 0;
    // On far fewer rows the Gaussian overfits, and training does better than it by more than this.
    const values = range(6000).flatMap(() => {
      level = 0.9 * level + random.normal();
      return [level + 0.5 * random.normal(), level + random.normal()];
    });
    const truth = datasetOf("series", ["a", "b"], values);
    const crps = async (settings) =>
      meanOverGaps(await fitAndFill(copula, withGaps(truth, 0.2), { draws: 20, settings }), truth, crpsOfSorted);
    expect(Math.abs((await crps(SMALL)) / (await crps({ network: false })) - 1)).toBeLessThan(0.02);
  });

  it.each(["impute", "forecast"])("has bands that hold 90% by calm night and wild day, to %s", async (task) => {
    const random = createRandom(1);
    const isDay = (row) => row % 24 >= 12;
    const series = (rows) =>
      datasetOf(
        "series",
        ["y"],
        range(rows).map((row) => 3 * Math.sin((Math.PI * row) / 12) + (isDay(row) ? 1 : 0.2) * random.normal()),
      );
    const [data, truth] = [withGaps(series(2400), 0.1), series(task === "impute" ? 4800 : 40 * 240)];
    const groups = range(40).map((at) => ({ name: "", start: 240 * at, end: 240 * (at + 1) }));
    const futures = { ...truth, groups, values: truth.values.map((y, row) => (row % 240 < 216 ? y : Number.NaN)) };
    const order = task === "impute" ? { asked: withGaps(truth, 0.2) } : { asked: futures, horizon: 24 };
    const draws = await fitAndFill(copula, data, { ...order, task, draws: 60, settings: { ...SMALL, folds: 4 } });
    const halves = [isDay, (row) => !isDay(row)];
    for (const half of halves) expect(Math.abs(meanOverGaps(draws, truth, bandHolds, half) - 0.9)).toBeLessThan(0.06);
    const [day, night] = halves.map((half) => meanOverGaps(draws, truth, deviation, half));
    expect(day / night).toBeGreaterThan(3);
  });

  it("draws on both arcs of two moons, where the Gaussian falls between them", async () => {
    const random = createRandom(1);
    const arc = (angle, lower) =>
      lower ? [1 - Math.cos(angle), 0.5 - Math.sin(angle)] : [Math.cos(angle), Math.sin(angle)];
    const points = range(1500).flatMap(() =>
      arc(Math.PI * random.uniform(), random.integer(2)).map((value) => value + 0.04 * random.normal()),
    );
    const asked = datasetOf("table", ["x", "y"], [0.5, Number.NaN]);
    const sharesOnArcs = async (settings) => {
      const { values } = await fitAndFill(copula, datasetOf("table", ["x", "y"], points), {
        asked,
        draws: 500,
        settings,
      });
      return [Math.sqrt(0.75), 0.5 - Math.sqrt(0.75)].map((y) => mean(values.map((own) => +(Math.abs(own - y) < 0.2))));
    };
    const [upper, lower] = await sharesOnArcs({ ...SMALL, trainSteps: 800, dropout: 0 });
    expect(Math.min(upper, lower)).toBeGreaterThan(0.3);
    expect(upper + lower).toBeGreaterThan(0.75);
    expect((await sharesOnArcs({ network: false })).reduce((a, b) => a + b)).toBeLessThan(0.4);
  });

  it("learns a category that no straight line predicts", async () => {
    const random = createRandom(1);
    const values = range(800).flatMap(() => {
      const x = random.normal();
      return [x, Number(Math.abs(x) > 0.7)];
    });
    const truth = datasetOf("table", ["x", "ring"], values);
    truth.features[1] = { name: "ring", kind: "category", categories: ["inner", "outer"] };
    const asked = { ...truth, values: truth.values.map((value, cell) => (cell % 2 ? Number.NaN : value)) };
    const shareRight = async (settings) => {
      const { cells, values: picks } = await fitAndFill(copula, truth, { asked, draws: 1, settings });
      return mean(picks.map((category, at) => Number(category === truth.values[cells[at]])));
    };
    expect(await shareRight(SMALL)).toBeGreaterThan(0.8);
    expect(await shareRight({ network: false })).toBeLessThan(0.6);
  });

  it("ends its trace on the draws that it gives, whose median is its point", async () => {
    const random = createRandom(1);
    const skewed = range(600).map(() => random.normal() ** 2 - 1);
    const data = withGaps(datasetOf("series", ["a", "b"], skewed), 0.05);
    const state = await fitted(data, { ...SMALL, trainSteps: 80 });
    expect(state.decoder).not.toBeNull();
    const open = implementation.open(state);
    const { reverse } = await open.trace({ ...GOAL, data, draws: 3 }, createRandom(5));
    const few = await drawn(open, data, 3);
    // The point is the median under the central fit, from which each refit strays a little.
    const blocks = state.gaussian.blocks.map((block) => ({ ...block, refits: undefined }));
    const many = await drawn(implementation.open({ ...state, gaussian: { ...state.gaussian, blocks } }), data, 2000);
    const tables = Float32Array.from(range(3).flatMap((draw) => [...completed(data, few, draw)]));
    expect(reverse.at(-1).state).toEqual(tables);
    // The decoded path arrives there, and is not just set there.
    const gapsAt = (values) => Array.from(few.cells, (cell) => values[cell]);
    expect(correlation(gapsAt(reverse.at(-2).state), gapsAt(tables))).toBeGreaterThan(0.99);
    expect(few.point).toEqual(many.point);
    for (const [at, point] of many.point.entries())
      expect(Math.abs(median(drawsAt(many, at)) - point)).toBeLessThan(0.12);
  });
});
