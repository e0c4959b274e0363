import { describe, expect, it } from "vitest";
import { DEFAULT_EXPERIMENT } from "../engine/defaults.ts";
import { Lab } from "../engine/lab/lab.ts";
import { createExperimentWorker } from "../engine/threads/experiment-worker.ts";
import { forecast, impute, inspect } from "../index.ts";
import { createRandom } from "../numeric/random.ts";
import { deviation, mean, range } from "../numeric/summary.ts";
import { bytesOf } from "../table/testing.ts";
import { csvOf, dayAt, forSeeds, gappy, hourAt, rowsOf } from "../testing/everyday.ts";

const GAUSSIAN = { model: "gaussian" };
const columnIn = (result, name) => rowsOf(result.text()).map((row) => row[name]);
const errorOf = (values, truth) => mean(values.map((value, at) => Math.abs(value - truth[at])));
const suspectsIn = async (file) => (await inspect(file)).suspects.flatMap(({ stretches }) => stretches);

describe("suspects", () => {
  const wave = (random, row) => 20 + 5 * Math.sin((row * Math.PI) / 12) + 0.3 * random.normal();

  it("names a wild value, keeps it in the file and out of the forecast, and refills it on request", () =>
    forSeeds(async (random) => {
      const [at, wild] = [290 + random.integer(8), [-999, 85, 42_000][random.integer(3)]];
      const file = csvOf("time,air", 300, (row) => [
        hourAt(row),
        row === at ? wild + 0.5 : wave(random, row).toFixed(1),
      ]);
      expect(await suspectsIn(file)).toEqual([{ kind: "wild", from: at + 1, to: at + 1, value: wild + 0.5 }]);
      const ahead = await forecast(file, { ...GAUSSIAN, horizon: 12, interval: 0.9 });
      expect(errorOf(columnIn(ahead, "air_lower"), columnIn(ahead, "air_upper"))).toBeLessThan(5);
      expect(ahead.notes.join()).toContain(`air has 1 suspect value: ${wild + 0.5} at ${hourAt(at)}`);
      expect(columnIn(await impute(file, GAUSSIAN), "air")[at]).toBe(wild + 0.5);
      const refilled = await impute(file, { ...GAUSSIAN, flags: true, read: { refillSuspects: true } });
      expect(Math.abs(columnIn(refilled, "air")[at] - wave(random, at))).toBeLessThan(2);
      expect(columnIn(refilled, "air_filled")).toEqual(range(300).map((row) => Number(row === at)));
    }));

  it("does not lean on a stuck sensor", () =>
    forSeeds(async (random) => {
      const truth = range(400).map((row) => wave(random, row));
      const cellAt = (row) => (row >= 250 && row < 256 ? "" : truth[row >= 220 && row < 250 ? 220 : row].toFixed(2));
      const file = csvOf("time,air", 400, (row) => [hourAt(row), cellAt(row)]);
      expect(await suspectsIn(file)).toMatchObject([{ kind: "stuck", from: 222, to: 250 }]);
      expect(errorOf(columnIn(await impute(file, GAUSSIAN), "air").slice(250, 256), truth.slice(250))).toBeLessThan(1);
    }));

  it("repeats a frozen logger's row in a gap among such rows", async () => {
    const random = createRandom(1);
    const rows = range(300).map((row) => range(4).map(() => wave(random, row).toFixed(2)));
    const file = csvOf("time,a,b,c,d", 300, (row) => {
      const own = rows[row >= 100 && row < 124 ? 100 : row];
      return [hourAt(row), row >= 104 && row < 124 ? "" : own[0], ...own.slice(1)];
    });
    expect(new Set(columnIn(await impute(file, GAUSSIAN), "a").slice(100, 124))).toEqual(new Set([+rows[100][0]]));
  });

  it("finds a slip of the unit in a table, and a mistyped reading within a meter's range", async () => {
    const random = createRandom(1);
    const people = csvOf("height,age", 200, (row) => [
      row === 7 ? 1.75 : (172 + 8 * random.normal()).toFixed(1),
      18 + random.integer(60),
    ]);
    expect(await suspectsIn(people)).toMatchObject([{ from: 8, value: 1.75 }]);
    const meter = csvOf("time,reading", 300, (row) => [
      hourAt(row),
      (1000 + 2 * (row === 200 ? 20 : row) + random.uniform()).toFixed(1),
    ]);
    expect(await suspectsIn(meter)).toMatchObject([{ from: 201 }]);
    expect((await inspect(meter)).rules.map(({ id }) => id)).toContain("running-total:reading");
  });

  it("leaves rain, promotions, long tails, prices in steps and a new level alone", () =>
    forSeeds(async (random) => {
      const file = csvOf("date,rain,sold,claim,price,level", 365, (row) => [
        dayAt(row),
        random.uniform() < 0.75 ? 0 : (2 * Math.exp(1.3 * random.normal())).toFixed(1),
        Math.round((row % 150 === 100 ? 5 : 1) * (100 + 6 * random.normal())),
        Math.exp(5 + 1.5 * random.normal()).toFixed(2),
        [4.99, 5.49, 4.49][Math.floor(row / 40) % 3],
        ((row > 360 ? 200 : 100) + random.normal()).toFixed(1),
      ]);
      expect(await suspectsIn(file)).toEqual([]);
    }, 30));
});

describe("scales", () => {
  it("gives each series its own level and size, also a series that a saved model never saw", () =>
    forSeeds(async (random) => {
      const fileOf = (sizes) =>
        csvOf("shop,date,takings", 40 * sizes.length, (row) => {
          const shop = Math.floor(row / 40);
          return [`s${sizes[shop]}`, dayAt(row % 40), (sizes[shop] * (1 + 0.05 * random.normal())).toFixed(2)];
        });
      const fitted = await forecast(fileOf([3, 40, 500, 6000, 70_000]), { ...GAUSSIAN, horizon: 4, interval: 0.9 });
      const fresh = await forecast(fileOf([9, 2e6]), { load: fitted.save(), horizon: 4, interval: 0.9 });
      for (const { shop, takings, takings_lower, takings_upper } of [fitted, fresh].flatMap((each) =>
        rowsOf(each.text()),
      )) {
        expect(Math.abs(takings / shop.slice(1) - 1)).toBeLessThan(0.1);
        expect((takings_upper - takings_lower) / takings).toBeLessThan(0.5);
      }
    }));

  it("models a skewed column on a log scale, where small values get narrow bands", async () => {
    const random = createRandom(1);
    const sizes = range(400).map(() => random.normal());
    const truth = sizes.map((size) => Math.exp(3 + 1.2 * size + 0.2 * random.normal()));
    const file = csvOf("size,income", 400, (row) => [sizes[row].toFixed(2), row % 4 ? truth[row].toFixed(2) : ""]);
    const error = async (skipRules) =>
      errorOf(columnIn(await impute(file, { ...GAUSSIAN, skipRules }), "income"), truth);
    expect(await error([])).toBeLessThan(0.5 * (await error(["log"])));
  });
});

describe("the point value", () => {
  const random = createRandom(1);

  it("is the model's own median, whatever the draws are", async () => {
    const file = csvOf("a,b", 100, () => gappy(random, 0.2, random.normal().toFixed(3), random.normal().toFixed(3)));
    const load = (await impute(file, GAUSSIAN)).save();
    expect((await impute(file, { load, seed: 2, draws: 3 })).text()).toBe((await impute(file, { load })).text());
    const drawn = await impute(file, { load, point: "draw" });
    const first = rowsOf(drawn.draws()).slice(0, 100);
    expect(
      errorOf(
        columnIn(drawn, "a"),
        first.map(({ a }) => a),
      ),
    ).toBeLessThan(1e-3);
  });

  it("adds up as a mean, and says so where medians do not", async () => {
    const demand = range(400).map(() => (random.uniform() < 0.85 ? 0 : 1 + random.integer(3)));
    const file = csvOf("date,parts", 400, (row) => [dayAt(row), demand[row]]);
    const [medians, means] = await Promise.all(
      ["median", "mean"].map((point) => forecast(file, { horizon: 60, point })),
    );
    expect(mean(columnIn(medians, "parts"))).toBeLessThan(0.5 * mean(demand));
    expect(medians.notes.join()).toMatch(/medians, which do not add up.*--point mean/);
    expect(columnIn(means, "parts").every(Number.isInteger)).toBe(true);
    expect(Math.abs(mean(columnIn(means, "parts")) / mean(demand) - 1)).toBeLessThan(0.4);
    expect(means.notes.join()).not.toMatch(/medians/);
  });
});

describe("in the lab", () => {
  async function ran(file, mask) {
    const lab = new Lab(() => ({ api: createExperimentWorker(), died: new Promise(() => {}), close() {} }));
    await lab.open({ name: "mine.csv", bytes: bytesOf(file), options: {} });
    const setup = { mask, strokes: [], experiment: { ...DEFAULT_EXPERIMENT, ...GAUSSIAN } };
    await lab.run({ id: 1, title: "Model", setup, backend: "wasm" }, () => {});
    return lab;
  }

  it("exports fills that agree with the cells that were hidden for scoring", async () => {
    const random = createRandom(1);
    const file = csvOf("a,b,c,total", 200, () => {
      const parts = range(3).map(() => random.integer(50));
      return gappy(random, 0.15, ...parts, parts[0] + parts[1] + parts[2]);
    });
    const lab = await ran(file, { kind: "point", share: 0.2 });
    const rows = rowsOf(new TextDecoder().decode((await lab.exportTable(1, {})).bytes));
    expect(rows.filter(({ a, b, c, total }) => a + b + c !== total)).toEqual([]);
  });

  it("draws pictures in the user's units, and the model's own view in the model's", async () => {
    const random = createRandom(1);
    let [total, turn] = [5000, 0];
    const file = csvOf("time,meter,heading,dust", 300, (row) => {
      [total, turn] = [total + 2 * random.uniform(), 0.8 * turn + 10 * random.normal()];
      const cells = [
        total.toFixed(1),
        (Math.round(turn) + 360) % 360,
        Math.exp(turn / 12 + random.normal() / 3).toFixed(2),
      ];
      return [hourAt(row), ...(row >= 148 && row < 152 ? ["", "", ""] : cells)];
    });
    const lab = await ran(file, { kind: "none", share: 0 });
    const { data, trace, columns, width, inside } = await lab.picture(1, { row: 150, schedule: null });
    expect(inside.changed).toEqual({ 0: "as its increments", 1: "as its sine", 2: "on a log scale" });
    const shown = (frame, feature) =>
      range(data.rows).map(
        (row) => columns[feature].centre + columns[feature].scale * frame[row * width + columns[feature].index],
      );
    for (const feature of range(3)) {
      const known = range(data.rows).map((row) => data.values[3 * row + feature]);
      const off = (frame) =>
        shown(frame, feature).map((value, row) => Math.abs(((value - known[row] + 540) % 360) - 180));
      expect(mean(off(trace.forward[0]))).toBeLessThan(1e-3 * deviation(known));
      expect(mean(off(trace.forward.at(-1)))).toBeGreaterThan(0.3);
    }
    const meter = shown(trace.reverse.at(-1).state, 0);
    expect(meter.every((value, row) => row === 0 || value > meter[row - 1] - 1e-3)).toBe(true);
  });
});
