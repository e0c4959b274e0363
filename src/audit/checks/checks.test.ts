import { describe, expect, it } from "vitest";
import { createRandom } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import { NO_CHOICES } from "../../prepare/choices.ts";
import { datasetOf, gapsOf, withoutCells } from "../../table/dataset.ts";
import { wander, winnersOf } from "../../testing/contests.ts";
import { auditImputation } from "../audit.ts";
import { leaderboard } from "../leaderboard.ts";
import { rulesCheck } from "./file.ts";

const WIDTH = 10;
const truth = wander("table", 600, WIDTH, 0, createRandom(1));
const data = withoutCells(
  truth,
  Uint8Array.from(truth.values, (_, cell) => Number(cell % 7 === 0)),
);
const cells = gapsOf(data);

/** Its centre misses by `miss`, and its draws spread by `spread`; both may differ by column. */
function entrant(title, count, miss, spread = miss) {
  const random = createRandom(2).fork(title);
  const values = Array.from(cells).flatMap((cell) => {
    const centre = truth.values[cell] + miss(cell % WIDTH) * random.normal();
    return range(count).map(() => centre + spread(cell % WIDTH) * random.normal());
  });
  return { title, draws: { cells, count, values: Float64Array.from(values) } };
}
const baseline = { title: "Column mean", draws: { cells, count: 1, values: new Float64Array(cells.length) } };
const auditOf = (model) => auditImputation({ data, truth, ...model, baseline, random: createRandom(3) });
const failedColumns = ({ columns }) => columns.filter(({ status }) => status === "failed").map(({ name }) => name);

describe("a winner", () => {
  const winners = (contest, equal) =>
    winnersOf({ kind: "series", columns: 2, ...contest }, 100, createRandom(1))[equal ? "equal" : "worse"].filter(
      (winner) => winner !== "tie",
    ).length;

  it("is never named from the two horizons that a year can spare", () => {
    expect(winners({ rows: 365, question: 28 }, true)).toBe(0);
  });

  it("is seldom named between equal forecasters whose origins overlap", () => {
    expect(winners({ rows: 1000, question: 20 }, true)).toBeLessThanOrEqual(7);
  });

  it("is mostly named against a fill that is 20% worse", () => {
    expect(winners({ rows: 1000, question: { kind: "point", share: 0.2 } }, false)).toBeGreaterThanOrEqual(80);
  });
});

describe("the verdict", () => {
  it("is green for a sound model, and gives each column's error in its units", () => {
    const { grade, columns, model } = auditOf(entrant("Sound", 19, () => 0.2));
    expect(grade).toBe("good");
    expect(columns[0].sentence).toMatch(/^x0 is typically off by 0\.1\d; its mean, by 0\.[6-9]\d?\.$/);
    expect(columns[0].error).toBeCloseTo(model.columns[0].original.mae.value, 12);
  });

  it("is not green over columns that lose to their mean, though the model wins overall", () => {
    const audit = auditOf(entrant("Uneven", 19, (column) => (column < 2 ? 1.7 : 0.2)));
    expect([audit.verdict.winner, audit.grade]).toEqual(["model", "doubtful"]);
    expect(audit.warnings[0].text).toBe("Uneven did worse than column mean in x0 and x1.");
    expect(audit.headline).toBe("Use with care in 2 of 10 columns");
  });

  it("is not green over one narrow band among sound ones", () => {
    const audit = auditOf(
      entrant(
        "Rash",
        19,
        () => 0.2,
        (column) => (column === 4 ? 0.08 : 0.22),
      ),
    );
    expect(audit.model.overall.coverage.value).toBeGreaterThan(0.85);
    expect([audit.grade, failedColumns(audit)]).toEqual(["doubtful", ["x4"]]);
  });

  it("holds the band of 3 draws to the half that it can bear", () => {
    const { verdict, warnings, model } = auditOf(entrant("Few", 3, () => 0.2));
    expect(verdict.sentence).toMatch(/its 50% bands held (4|5)\d%/);
    expect([model.band, warnings]).toEqual([0.5, []]);
  });

  it("is not green over draws that are no valid code", () => {
    const rated = datasetOf(
      "table",
      ["pain"],
      range(90).map((row) => (row === 7 ? Number.NaN : [1, 3, 9][row % 3])),
    );
    const status = (values, choices = NO_CHOICES) => {
      const draws = { cells: gapsOf(rated), count: 3, values: Float64Array.from(values) };
      return rulesCheck({ data: rated, draws, suspects: [], rules: { rules: [] } }, [], choices).status;
    };
    expect([status([1, 3, 9]), status([1, 3, 5]), status([1, 3, 5], { off: ["codes"], own: [] })]).toEqual([
      "passed",
      "failed",
      "passed",
    ]);
  });
});

it("never ranks a worse model above a better one, however erratic it is", () => {
  const [best, second, erratic] = [0.2, 0.3, 0.2].map((miss, at) => entrant(`m${at}`, 1, () => miss));
  erratic.draws.values[0] += 500;
  const entrants = [erratic, second, best];
  const { standings } = leaderboard({ data: null, truth, entrants, random: createRandom(1) });
  expect(standings.map(({ title, rank, tiedWithBest }) => [title, rank, tiedWithBest])).toEqual([
    ["m0", 1, false],
    ["m1", 2, false],
    ["m2", 3, true],
  ]);
});
