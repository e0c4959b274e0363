import { describe, expect, it } from "vitest";
import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { datasetOf, gapsOf, withoutCells } from "../table/dataset.ts";
import { auditForecast, auditImputation } from "./audit.ts";
import { auditGenerated } from "./generated.ts";
import { leaderboard } from "./leaderboard.ts";

/** Two columns, b = a + noise of deviation 0.5, with runs of b hidden. */
function pairs(seed, kind = "series", rows = 1200) {
  const random = createRandom(seed);
  const values = range(rows).flatMap(() => {
    const a = random.normal();
    return [a, a + 0.5 * random.normal()];
  });
  return datasetOf(kind, ["a", "b"], values);
}
const truth = pairs(1);
const data = withoutCells(
  truth,
  Uint8Array.from(truth.values, (_, cell) => Number(cell % 2 === 1 && cell % 24 >= 18)),
);
const cells = gapsOf(data);
function entrant(title, slope, noise, count) {
  const random = createRandom(7).fork(title);
  const values = Float64Array.from(
    { length: cells.length * count },
    (_, at) => slope * truth.values[cells[Math.floor(at / count)] - 1] + noise * random.normal(),
  );
  return { title, draws: { cells, count, values } };
}
const [right, flat] = [entrant("Right", 1, 0.5, 19), entrant("Column mean", 0, 0, 1)];
const input = { data, truth, ...right, baseline: flat, random: createRandom(2) };
const kinds = (audit) => audit.warnings.map(({ kind }) => kind);

describe("the audit", () => {
  it("passes the true distribution without a warning", () => {
    const audit = auditImputation(input);
    expect(audit.verdict.sentence).toMatch(
      /^Right's error is 5\d% below column mean's; its 90% bands held (8|9)\d% of hidden values\.$/,
    );
    expect([audit.grade, audit.headline, audit.warnings]).toEqual(["good", "It passed every check", []]);
    expect(audit.model.columns[1].original.crps?.value).toBeCloseTo(0.5 / Math.sqrt(Math.PI), 1);
    for (const { claimed, held } of audit.calibration) expect(Math.abs(held - claimed)).toBeLessThan(0.08);
    expect(audit.byGapLength.map(({ from, to, cells }) => [from, to, cells])).toEqual([[3, 4, 300]]);
    expect(audit.model.overall.iScore?.value).toBeGreaterThan(audit.baseline.overall.iScore?.value ?? 0);
    expect(JSON.parse(JSON.stringify(audit))).toEqual(audit);
  });

  it("warns of a poor imputer, and names the winner", () => {
    const audit = auditImputation({
      ...input,
      ...entrant("Timid", 0, 0.1, 19),
      baseline: right,
      bounds: [null, { low: 0 }],
    });
    expect(audit.verdict.sentence).toContain("so right wins");
    expect([...new Set(kinds(audit))]).toEqual([
      "worse-than-baseline",
      "narrow-bands",
      "variance-shrunk",
      "shape-differs",
      "out-of-range",
    ]);
  });

  it("invents no score without a truth", () => {
    const audit = auditImputation({ ...input, truth: null });
    expect(audit.verdict.winner).toBeNull();
    expect(audit.model.overall).toMatchObject({ cells: 0, mae: null, crps: null, energy: null });
    expect(audit.model.overall.iScore?.value).toBeLessThan(0);
    expect([audit.worst, audit.points, audit.calibration]).toEqual([[], [], []]);
    expect(audit.leastCertain).toHaveLength(100);
  });

  it("splits a backtest's error by horizon", () => {
    const groups = range(100).map((index) => ({ name: "", start: 12 * index, end: 12 * index + 12 }));
    const audit = auditForecast({
      ...input,
      data: { ...data, groups },
      truth: { ...truth, groups },
      horizon: 3,
      origins: groups.map(({ end }) => end - 3),
    });
    expect(audit.byHorizon.map(({ from, cells }) => [from, cells])).toEqual([
      [1, 100],
      [2, 100],
      [3, 100],
    ]);
  });

  it("does not let a longer history shrink a forecast's energy distance", () => {
    const [imputed, forecast] = [auditImputation(input), auditForecast({ ...input, horizon: 3, origins: [1197] })];
    const changed = new Set(Array.from(input.draws.cells, (cell) => Math.floor(cell / 2))).size;
    const dilution = imputed.baseline.overall.energy.value / forecast.baseline.overall.energy.value;
    expect(dilution).toBeCloseTo((changed / data.rows) ** 2, 5);
  });

  it("marks ties, and says when the RMSE disagrees", () => {
    const entrants = [flat, right, entrant("Twin", 1, 0.5, 19), entrant("Regression", 1, 0, 1)];
    const board = leaderboard({ data, truth, entrants, random: createRandom(3) });
    expect(board.standings.map(({ rank }) => rank)).toEqual([1, 1, 3, 4]);
    expect(board.disagreement).toMatch(/^The RMSE prefers regression, but the CRPS prefers/);
  });

  it("tells fresh synthetic rows from copied and from unrelated ones", () => {
    const real = pairs(4, "table", 600);
    const fresh = auditGenerated(real, pairs(5, "table", 600));
    expect(fresh.warnings).toEqual([]);
    expect(fresh.discriminative?.score).toBeLessThan(0.06);
    expect(kinds(auditGenerated(real, real))).toEqual(["copying"]);
    const flipped = pairs(6, "table", 600);
    flipped.values = flipped.values.map((value, cell) => (cell % 2 ? -value : value));
    const poor = auditGenerated(real, flipped);
    expect(kinds(poor)).toEqual(["distinguishable"]);
    expect(poor.predictive?.synthetic).toBeGreaterThan(2 * (poor.predictive?.real ?? Infinity));
    expect(poor.correlations.meanDifference).toBeCloseTo(2 / Math.sqrt(1.25), 1);
  });
});
