import { describe, expect, it } from "vitest";
import { audit, impute } from "../index.ts";
import { createRandom } from "../numeric/random.ts";
import { mean, range } from "../numeric/summary.ts";
import { FILLED_TABLE_ADVICE, IMPROPER_DRAWS } from "../report/advice.ts";
import { wander } from "../testing/contests.ts";
import { csvOf, gappy, hourAt, rowsOf } from "../testing/everyday.ts";

const model = "gaussian";
const runOf = async (text, options = {}) => (await audit(text, { model, ...options })).runs[0];
const warningOf = ({ warnings }, kind) => warnings.find((warning) => warning.kind === kind);
const wave = (row) => 20 + 5 * Math.sin((Math.PI * row) / 12);

function pairs(line = (_row, cells) => cells) {
  const random = createRandom(1);
  return csvOf("x,y", 300, (row) => {
    const x = random.normal();
    return line(row, [x.toFixed(3), ...gappy(random, 0.2, (x + 0.5 * random.normal()).toFixed(3))]);
  });
}

describe("the baseline", () => {
  it("is the last value or as good on random walks, where no model wins", async () => {
    for (const seed of range(3)) {
      const { values } = wander("series", 400, 1, 1, createRandom(seed));
      const text = csvOf("time,x", 400, (row) => [hourAt(row), values[row].toFixed(3)]);
      const [own, last] = (await audit(text, { models: [model, "last-value"], horizon: 8 })).runs;
      expect(own.baseline.overall.mae.value).toBeLessThanOrEqual(last.scores.overall.mae.value + 1e-9);
      expect(own.winner).not.toBe("model");
    }
  });

  it("is the last season across long gaps in a cycle, and stays in a comparison with a weaker one", async () => {
    const random = createRandom(1);
    const text = csvOf("time,x", 600, (row) => [hourAt(row), (wave(row) + 0.1 * random.normal()).toFixed(2)]);
    const { runs, leaderboard } = await audit(text, { models: [model, "mean"], mask: "block:0.2:20" });
    expect(runs[0].baseline.title).toBe("Seasonal naive");
    expect(leaderboard.standings.map(({ title }) => title)).toEqual([
      "Gaussian diffusion",
      "Seasonal naive",
      "Column mean",
    ]);
  });
});

describe("the checks", () => {
  it("name a gap far longer than any tested, and the column that is mostly filled", async () => {
    const random = createRandom(2);
    const text = csvOf("time,heat,gas", 500, (row) => [
      hourAt(row),
      ...gappy(random, 0.05, (wave(row) + 0.3 * random.normal()).toFixed(2)),
      row < 150 ? (wave(row + 3) + 0.3 * random.normal()).toFixed(2) : "",
    ]);
    const run = await runOf(text);
    expect(warningOf(run, "untested-gaps")).toMatchObject({
      columns: ["gas"],
      text: expect.stringContaining("gas (350 rows"),
    });
    expect(warningOf(run, "mostly-filled").text).toContain("gas (70%)");
    expect(run.grade).toBe("doubtful");
  });

  it("pass a sound table, and fail it once its gaps lie beyond the tested rows", async () => {
    expect((await runOf(pairs())).grade).toBe("good");
    const run = await runOf(pairs((_, [x, y]) => [x, Number(x) > 0.5 ? "" : y]));
    expect(warningOf(run, "unlike-rows").text).toMatch(/y \(\d+% are at untested values of x\)/);
  });

  it("name a wild value, and keep it out of the truth and the scale", async () => {
    const text = pairs((row, cells) => (row % 100 === 50 ? [cells[0], 5000 + row] : cells));
    const { runs, scales } = await audit(text, { model, mask: "point:0.5" });
    expect(warningOf(runs[0], "suspects").text).toContain("y (3 values)");
    expect(scales[1]).toBeLessThan(1.5);
    expect(runs[0].scores.columns[1].original.rmse.value).toBeLessThan(1.5);
  });

  it("list the reader's open question", async () => {
    const text = pairs((row, [x, y]) => [x, y, row % 10 === 3 ? 1999 : 20 + ((row * 7) % 11)]).replace(
      "x,y",
      "x,y,fee",
    );
    expect(warningOf(await runOf(text), "open-question").text).toContain("1999");
  });

  it("take a value that a formula settles as held, though it is off by rounding", async () => {
    const random = createRandom(3);
    const text = csvOf("a,b,total", 300, () => {
      const [a, b] = [50 + 9 * random.normal(), 80 + 9 * random.normal()];
      return [a, b, a + b].map((value) => value.toFixed(1));
    });
    expect((await runOf(text, { mask: "point:0.1" })).scores.overall.coverage.value).toBeGreaterThan(0.93);
  });
});

describe("inference", () => {
  it("pools the file's own gaps alone, whatever was hidden for scoring", async () => {
    const observed = rowsOf(pairs()).flatMap(({ y }) => (y === null ? [] : [y]));
    const result = await audit(pairs(), { model, mask: "point:0.4", pool: ["x", "y", "y ~ x"] });
    const [x, y, slope] = result.runs[0].pooled;
    expect([x.completeRows, x.terms[0].between]).toEqual([300, expect.closeTo(0, 12)]);
    expect([y.completeRows, y.terms[0].completeCase.estimate]).toEqual([
      observed.length,
      expect.closeTo(mean(observed), 9),
    ]);
    expect([slope.terms[1].estimate, slope.cautions]).toEqual([expect.closeTo(1, 1), []]);
    expect(result.html()).toContain("Linear regression of y");
  });

  it("says so where the draws are not proper", async () => {
    const run = await runOf(pairs(), { model: "mice-cart", settings: { bootstrap: false }, draws: 3, pool: ["y"] });
    expect([run.properDraws, run.pooled[0].cautions]).toEqual([false, [IMPROPER_DRAWS]]);
  });

  it("warns with every filled table against analysing its medians", async () => {
    expect((await impute(pairs(), { model })).notes).toContain(FILLED_TABLE_ADVICE);
  });
});
