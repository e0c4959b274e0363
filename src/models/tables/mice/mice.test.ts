import { describe, expect, it } from "vitest";
import { energyDistance } from "../../../audit/energy.ts";
import { mIScore } from "../../../audit/i-score.ts";
import { scoreDraws } from "../../../audit/scores.ts";
import { createRandom } from "../../../numeric/random.ts";
import { deviation, mean, range } from "../../../numeric/summary.ts";
import { columnOf, datasetOf, gapsOf, withoutCells } from "../../../table/dataset.ts";
import { selectDraws } from "../../../table/draws.ts";
import { fillWith, fitModel, openModel, resultOf } from "../../apply.ts";
import { exampleG, exampleShift } from "./examples.ts";
import { miceCart, miceDrf, micePmm, missForest } from "./index.ts";

const goal = { task: "impute", horizon: 0 };
async function fitted(model, data, changes = {}) {
  const settings = { ...model.presets.quick, ...changes };
  return openModel(model, await resultOf(fitModel(model, data, { ...goal, settings, random: createRandom(1) })));
}
const fill = (open, data, draws) =>
  resultOf(fillWith(open, { ...goal, data, cells: gapsOf(data), draws }, createRandom(2)));
const impute = async (model, data, draws, changes) => fill(await fitted(model, data, changes), data, draws);

function mixed(seed, rows = 400) {
  const random = createRandom(seed);
  const values = range(rows).flatMap(() => {
    const kind = random.integer(3);
    const x = 4 * [1, -1, 0][kind] + random.normal();
    return [kind, x, x + random.normal()];
  });
  const truth = datasetOf("table", ["kind", "x", "y"], values);
  truth.features[0] = { name: "kind", kind: "category", categories: ["a", "b", "c"] };
  return {
    truth,
    data: withoutCells(
      truth,
      Uint8Array.from(values, () => Number(random.uniform() < 0.15)),
    ),
  };
}

describe("chained equations", () => {
  it.each([miceDrf, miceCart, micePmm, missForest])(
    "$id fills numbers and categories in rows it never saw",
    async (model) => {
      const { truth, data } = mixed(2);
      const scores = scoreDraws(truth, await fill(await fitted(model, mixed(1).data), data, 9));
      expect(scores.accuracy).toBeGreaterThan(0.8);
      expect(scores.mae).toBeLessThan(0.35);
    },
  );

  it.each([1, 2])("copies observed values in chains that differ, with blocks of %i", async (block) => {
    const { data } = mixed(1);
    const draws = selectDraws(await impute(miceDrf, data, 2, { block }), (cell) => cell % 3 === 1);
    const observed = columnOf(data, 1);
    expect(draws.values.every((value) => observed.some((seen) => Math.abs(seen - value) < 1e-12))).toBe(true);
    expect(
      mean(Array.from(draws.cells, (_, at) => Number(draws.values[2 * at] !== draws.values[2 * at + 1]))),
    ).toBeGreaterThan(0.7);
  });

  it("learns from every pattern: in Example 2 the imputed X1 centres on 1/2, not 2/3", async () => {
    const random = createRandom(3);
    const values = range(3000).flatMap(() => {
      const [x1, x2, x3, pattern] = range(4).map(() => random.uniform());
      if (pattern < x1 / 3) return [x1, x2, x3];
      return pattern < 2 / 3 ? [x1, Number.NaN, x3] : [Number.NaN, x2, x3];
    });
    const draws = await impute(miceDrf, datasetOf("table", ["a", "b", "c"], values), 1, { trees: 4 });
    expect(mean(selectDraws(draws, (cell) => cell % 3 === 0).values)).toBeCloseTo(0.5, 1);
  });

  it("trades the distribution for the RMSE when it gives means", async () => {
    const { truth, data } = mixed(4, 800);
    const [drawn, averaged] = [
      await impute(miceDrf, data, 1),
      await impute(miceDrf, data, 1, miceDrf.ablation?.settings),
    ];
    const distance = (draws) => energyDistance(truth, draws, [1, 1, 1], createRandom(1))?.value;
    expect(scoreDraws(truth, averaged).rmse).toBeLessThan(scoreDraws(truth, drawn).rmse);
    expect(distance(averaged)).toBeGreaterThan(distance(drawn));
  });

  it("shows each gap's donors", async () => {
    const { data } = mixed(1, 100);
    const trace = await (await fitted(miceDrf, data)).fitted.trace({ ...goal, data, draws: 2 }, createRandom(1));
    expect(trace.reverse.map(({ step }) => step)).toEqual([5, 4, 3, 2, 1, 0]);
    expect(trace.probe.gaps.map(({ cell }) => cell)).toEqual([...gapsOf(data)]);
    for (const { donors, donor, value } of trace.probe.gaps) {
      expect(donors.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 9);
      expect(donors.find(({ row }) => row === donor).value).toBe(value);
    }
  });

  it("hands the m-I-Score's imputer gaps exactly where the column was observed", async () => {
    const data = datasetOf(
      "table",
      ["a", "b"],
      range(30).flatMap((row) => [row % 2 ? Number.NaN : row, row]),
    );
    const constant = (table, count) => ({ cells: gapsOf(table), count, values: new Float64Array(15 * count).fill(-1) });
    const seen = [];
    const spy = async (table, count) => {
      seen.push([...columnOf(table, 0)]);
      return constant(table, count);
    };
    const { overall } = await mIScore(data, constant(data, 1), spy, [1, 1]);
    expect(seen).toEqual([range(30).map((row) => (row % 2 ? -1 : Number.NaN))]);
    expect(overall?.value).toBeCloseTo(-15, 12);
  });

  it("ranks Example G by its population values", async () => {
    const [predict, nob] = [await exampleG(0, 2000), await exampleG(1, 2000)];
    const near = (value, expected) => expect(Math.abs(value / expected - 1)).toBeLessThan(0.08);
    near(predict.scores.rmse, 0.816);
    near(nob.scores.rmse, 1.155);
    near(predict.scores.iScore, -0.651);
    near(nob.scores.iScore, -0.461);
    near(deviation(predict.drawn) ** 2, 0.667);
    near(deviation(nob.drawn) ** 2, 1);
    expect(predict.scores.energy).toBeCloseTo(0.015, 2);
    expect(nob.scores.energy).toBeLessThan(0.001);
  });

  it("runs out of donors in Example 1, where a regression does not", () => {
    // A handful of donors decides each run, so the claim is about their average.
    const runs = range(10).map((seed) => exampleShift(5, 2000, seed).means);
    expect(mean(runs.map(({ regression }) => regression))).toBeCloseTo(5, 0);
    expect(Math.abs(mean(runs.map(({ forest }) => forest)) - 2)).toBeLessThan(0.8);
  });
});
