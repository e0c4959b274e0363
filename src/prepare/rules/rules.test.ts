import { describe, expect, it } from "vitest";
import { forecast, generate, impute, inspect } from "../../index.ts";
import { createRandom } from "../../numeric/random.ts";
import { mean, range } from "../../numeric/summary.ts";
import { csvOf, dayAt, forSeeds, gappy, hourAt, rowsOf } from "../../testing/everyday.ts";

const GAUSSIAN = { model: "gaussian", draws: 5 };
const idsIn = async (file, options) => (await inspect(file, options)).rules.map(({ id }) => id);

/** The filled table and each draw, for every task that the file allows. */
async function tablesOf(file, { series = false, ...options } = {}) {
  const results = [
    await impute(file, { ...GAUSSIAN, ...options }),
    await generate(file, { ...GAUSSIAN, ...options, rows: 40 }),
  ];
  if (series) results.push(await forecast(file, { ...GAUSSIAN, ...options, horizon: 12, withHistory: true }));
  return results.flatMap((result) => [
    rowsOf(result.text()),
    ...range(5).map((draw) => rowsOf(result.draws()).filter((row) => row[".imp"] === draw + 1)),
  ]);
}

async function expectEveryRow(file, holds, options) {
  const whole = (row) => !Object.values(row).includes(null);
  const rows = (await tablesOf(file, options)).flat().filter(whole);
  expect(rows.length).toBeGreaterThan(500);
  expect(rows.filter((row) => !holds(row)).slice(0, 3)).toEqual([]);
}

describe("every draw and the filled table obey, as written,", () => {
  it("a floor, a ceiling and a set of codes", () =>
    forSeeds(async (random) => {
      const file = csvOf("dose,cover,grade", 200, () => {
        const z = random.normal();
        const cover = Math.min(100, 85 + 15 * random.normal()).toFixed(1);
        return gappy(random, 0.25, Math.exp(z + 0.5 * random.normal()).toFixed(2), cover, z < 0 ? 10 : z < 1 ? 20 : 50);
      });
      await expectEveryRow(file, ({ dose, cover, grade }) => dose >= 0 && cover <= 100 && [10, 20, 50].includes(grade));
    }));

  it.each(["gaussian", "last-value"])("a running total within each series, with %s", (model) =>
    forSeeds(async (random) => {
      const totals = [120, 90_000];
      const file = csvOf("meter,time,litres", 240, (row) => {
        const meter = Math.floor(row / 120);
        totals[meter] += random.uniform() < 0.3 ? 0 : 3 * random.uniform();
        return [`m${meter}`, hourAt(row % 120), ...gappy(random, 0.2, totals[meter].toFixed(1))];
      });
      const results = [await impute(file, { model }), await forecast(file, { model, horizon: 12, withHistory: true })];
      for (const rows of results.flatMap((result) => [result.text(), result.draws()]).map(rowsOf)) {
        const read = rows.filter(({ litres }) => litres !== null);
        expect(read.filter((row, at) => row.meter === read[at - 1]?.meter && row.litres < read[at - 1].litres)).toEqual(
          [],
        );
      }
    }),
  );

  it("parts, their subtotal and their total", () =>
    forSeeds(async (random) => {
      const file = csvOf("rent,food,home,travel,all", 250, () => {
        const [rent, food, travel] = [500, 200, 90].map((size) =>
          Math.round(100 * size * Math.exp(0.5 * random.normal())),
        );
        const cents = [rent, food, rent + food, travel, rent + food + travel];
        return gappy(random, 0.2, ...cents.map((each) => (each / 100).toFixed(2)));
      });
      await expectEveryRow(
        file,
        ({ rent, food, home, travel, all }) =>
          Math.abs(rent + food - home) < 1e-6 &&
          Math.abs(home + travel - all) < 1e-6 &&
          Math.min(rent, food, travel) >= 0,
      );
    }));

  it("shares of a known total, and shares that sum to a constant", () =>
    forSeeds(async (random) => {
      const file = csvOf("votes,red,blue,sand,silt,clay", 200, () => {
        const [red, blue] = [300, 100].map((size) => Math.round(size * Math.exp(0.6 * random.normal())));
        const [sand, silt] = [10 + random.integer(40), 5 + random.integer(40)];
        return [red + blue, ...gappy(random, 0.3, red, blue, sand, silt, 100 - sand - silt)];
      });
      await expectEveryRow(file, (row) => row.red + row.blue === row.votes && row.sand + row.silt + row.clay === 100);
    }));

  it("a ratio with a power, a product and a change of units, to within rounding", () =>
    forSeeds(async (random) => {
      const file = csvOf("kg,cm,bmi,items,each,bill,c,f", 300, () => {
        const [kg, cm, c] = [75 + 12 * random.normal(), 172 + 9 * random.normal(), 15 + 8 * random.normal()];
        const [items, each] = [1 + random.integer(30), (100 + random.integer(2000)) / 100];
        const cells = [
          kg.toFixed(1),
          cm.toFixed(1),
          ((1e4 * kg) / cm ** 2).toFixed(1),
          items,
          each,
          (items * each).toFixed(2),
        ];
        return gappy(random, 0.15, ...cells, c.toFixed(1), (1.8 * c + 32).toFixed(1));
      });
      await expectEveryRow(
        file,
        ({ kg, cm, bmi, items, each, bill, c, f }) =>
          Math.abs((1e4 * kg) / cm ** 2 - bmi) < 0.11 &&
          Math.abs(items * each - bill) < 0.006 &&
          Math.abs(1.8 * c + 32 - f) < 0.15,
      );
    }));

  it("the order of a day's prices", () =>
    forSeeds(async (random) => {
      let close = 50;
      const file = csvOf("date,open,high,low,close", 200, (row) => {
        const open = close + 0.2 * random.normal();
        close = open + 0.7 * random.normal();
        const ends = [Math.max(open, close) + 0.3 * random.uniform(), Math.min(open, close) - 0.3 * random.uniform()];
        return [dayAt(row), ...gappy(random, 0.15, ...[open, ...ends, close].map((price) => price.toFixed(2)))];
      });
      const possible = ({ open, high, low, close }) => low <= Math.min(open, close) && Math.max(open, close) <= high;
      await expectEveryRow(file, possible, { series: true });
    }));

  it("values that are constant within a series, also where it shows none", () =>
    forSeeds(async (random) => {
      const people = range(30).map(() => [
        ["north", "south", "east"][random.integer(3)],
        (170 + 9 * random.normal()).toFixed(1),
      ]);
      const file = csvOf("patient,date,clinic,height,pulse", 150, (row) => {
        const own = gappy(random, row < 10 ? 1 : row % 5 === 2 ? 0 : 0.3, ...people[Math.floor(row / 5)]);
        return [`p${Math.floor(row / 5)}`, dayAt(7 * (row % 5)), ...own, Math.round(70 + 8 * random.normal())];
      });
      for (const rows of (await tablesOf(file)).slice(0, 6)) {
        const kinds = new Set(rows.map(({ patient, clinic, height }) => [patient, clinic, height].join()));
        expect(kinds.size).toBe(30);
        expect(rows.slice(10).map(({ height }) => height)).toEqual(
          range(140).map((row) => +people[2 + Math.floor(row / 5)][1]),
        );
      }
    }));

  it("an angle, found without its name, whose band may cross north", () =>
    forSeeds(async (random) => {
      let turn = 0;
      const truth = range(300).map(() => {
        turn = 0.8 * turn + 12 * random.normal();
        return (Math.round(turn) + 360) % 360;
      });
      const file = csvOf("time,vane", 300, (row) => [hourAt(row), row % 7 === 3 ? "" : truth[row]]);
      const rows = rowsOf((await impute(file, { model: "gaussian", interval: 0.9 })).text());
      const around = (degrees) => (degrees + 720) % 360;
      expect(Math.max(...rows.map(({ vane }, row) => Math.abs(around(vane - truth[row] + 180) - 180)))).toBeLessThan(
        45,
      );
      const filled = rows.filter((_, row) => row % 7 === 3);
      expect(
        filled.every(({ vane, vane_lower, vane_upper }) =>
          [vane, vane_lower, vane_upper].every((each) => each >= 0 && each <= 360),
        ),
      ).toBe(true);
      expect(mean(filled.map(({ vane_lower, vane_upper }) => around(vane_upper - vane_lower)))).toBeLessThan(60);
    }));

  it("zeros at night, and on one shop's closing day", () =>
    forSeeds(async (random) => {
      const dark = (time) => !/[ T](0[7-9]|1[0-7])/.test(time);
      const solar = csvOf("time,watts", 24 * 10, (row) => [
        hourAt(row),
        ...gappy(random, 0.2, dark(hourAt(row)) ? 0 : 1 + random.integer(900)),
      ]);
      await expectEveryRow(solar, ({ time, watts }) => !dark(time) || watts === 0, { series: true });
      const closed = (shop, date) => shop === "b" && new Date(date).getUTCDay() === 1;
      const shops = csvOf("shop,date,sold", 200, (row) => {
        const [shop, date] = ["ab"[Math.floor(row / 100)], dayAt(row % 100)];
        return [shop, date, ...gappy(random, 0.2, closed(shop, date) ? 0 : 40 + random.integer(30))];
      });
      await expectEveryRow(
        shops,
        ({ shop, date, sold }) => (closed(shop, date) ? sold === 0 : shop === "b" || sold > 0),
        { series: true },
      );
    }));

  it("a cell that does not apply, unless it is to be filled", () =>
    forSeeds(async (random) => {
      const file = csvOf("age,works,hours", 200, () => {
        const works = random.uniform() < 0.6;
        return [
          20 + random.integer(50),
          ...gappy(random, 0.1, works ? "yes" : "no", works ? 10 + random.integer(40) : ""),
        ];
      });
      for (const rows of await tablesOf(file))
        expect(rows.filter(({ works, hours }) => (works === "no") !== (hours === null))).toEqual([]);
      expect((await impute(file, GAUSSIAN)).notes.join()).toMatch(/hours does not apply.*works is "no"; --fill/);
      const filled = await impute(file, { ...GAUSSIAN, read: { fill: ["hours"] } });
      for (const text of [filled.text(), filled.draws()])
        expect(rowsOf(text).some(({ hours }) => hours === null)).toBe(false);
    }));
});

describe("chance yields no rule", () => {
  it("in independent columns", () =>
    forSeeds(async (random) => {
      const rows = 30 + random.integer(300);
      const scales = range(12).map(() => [10 ** (3 * random.uniform()), 4 + 10 * random.uniform(), random.integer(3)]);
      const file = csvOf(scales.map((_, at) => `v${"abcdefghijkl"[at]}`).join(), rows, () =>
        gappy(
          random,
          0.1,
          ...scales.map(([size, level, decimals]) => (3 * size * (level + random.normal())).toFixed(decimals)),
        ),
      );
      expect(await idsIn(file)).toEqual([]);
    }, 30));

  it("in a short rising series, two random walks or a summer's temperatures", () =>
    forSeeds(async (random) => {
      let [level, a, b, weather] = [100, 50, 60, 0];
      const rising = csvOf("date,index", 8 + random.integer(17), (row) => {
        level += 0.1 + 5 * random.uniform();
        return [dayAt(row), level.toFixed(1)];
      });
      const walks = csvOf("date,a,b,air", 92, (row) => {
        [a, b, weather] = [a + random.normal(), b + random.normal(), 0.7 * weather + 3 * random.normal()];
        return [dayAt(row), a.toFixed(2), b.toFixed(2), (17 + weather).toFixed(1)];
      });
      expect([...(await idsIn(rising)), ...(await idsIn(walks))]).toEqual([]);
    }, 30));

  it("of the clock in demand that is mostly zero, or of cells that do not apply in gaps at random", () =>
    forSeeds(async (random) => {
      const file = csvOf("date,parts,shift,load", 60 + random.integer(200), (row) => [
        dayAt(row),
        random.uniform() < 0.8 ? 0 : 1 + random.integer(5),
        "abcd"[random.integer(4)],
        ...gappy(random, 0.5, random.normal().toFixed(2)),
      ]);
      expect((await idsIn(file)).filter((id) => /^(clock|inapplicable)/.test(id))).toEqual([]);
    }, 30));
});

describe("the user's word", () => {
  const random = createRandom(1);
  const file = csvOf("least cost,most,group", 60, () => {
    const cost = random.normal();
    return gappy(random, 0.3, cost.toFixed(1), (cost + 0.3 * random.normal()).toFixed(1), "xy"[random.integer(2)]);
  });

  it.each([
    ["least cost <= most", "least cost is never above most"],
    ['most > "least cost"', "least cost is always below most"],
    ["-1 <= most < 1.5", "most is never below -1|most is always below 1.5"],
    ["most = 2 * least cost - 3", "most = 2 × least cost − 3, to within rounding"],
    ["most = 4 / least cost^2", "most = 4 / least cost^2, to within rounding"],
    ["most + least cost = 100", "least cost + most = 100, to within rounding"],
    ["most in 1, 2, -3", "most is always 1, 2 or -3"],
    ["most never falls", "most is a running total, which never falls"],
    ["most is empty if group = x", 'most does not apply, and stays empty, where group is "x"'],
  ])("reads %s", async (rule, sentences) => {
    const own = (await inspect(file, { rules: [rule] })).rules.filter((each) => each.own === rule);
    expect(own.map(({ text }) => text.split(":")[0]).join("|")).toBe(sentences);
  });

  it.each([
    ["mots <= 3", /no modelled column "mots"; did you mean "most"/],
    ["process.exit(1)", /no modelled column "process.exit"/],
    ["most + least cost <= 3", /not a rule that Lacuna knows; write one like/],
    ["group <= most", /"group" holds categories/],
    ["most is empty if group = z", /"group" has no value "z"/],
    ["", /not a rule/],
  ])("refuses %s", (rule, message) => expect(impute(file, { ...GAUSSIAN, rules: [rule] })).rejects.toThrow(message));

  it("binds the filled cells alone, and says how often the file breaks it", async () => {
    const result = await impute(file, { ...GAUSSIAN, rules: ["least cost < most"] });
    const [before, after] = [rowsOf(file), rowsOf(result.text())];
    const filled = after.filter((_, row) => before[row].most === null || before[row]["least cost"] === null);
    expect(filled.length).toBeGreaterThan(20);
    expect(filled.filter((row) => row["least cost"] >= row.most)).toEqual([]);
    expect(result.notes.join()).toMatch(/The file itself breaks your rule.*\d+ of \d+ rows/);
  });

  it("switches a rule off by its id, and refuses an id that names nothing", async () => {
    const rain = csvOf("rain,wind", 200, () =>
      gappy(random, 0.3, Math.max(0, random.normal()).toFixed(1), random.normal().toFixed(1)),
    );
    const negatives = async (skipRules) =>
      rowsOf((await impute(rain, { ...GAUSSIAN, skipRules })).draws()).filter((row) => row.rain < 0).length;
    expect(await negatives([])).toBe(0);
    expect(await negatives(["floor:rain"])).toBeGreaterThan(0);
    await expect(negatives(["flor"])).rejects.toThrow('did you mean "floor"');
    await expect(negatives(["floor:snow"])).rejects.toThrow("does not name modelled columns");
  });
});

it("keeps a saved model's rules, except those that a new file contradicts", async () => {
  const random = createRandom(3);
  const fileOf = (least) =>
    csvOf("level,other", 200, () =>
      gappy(random, 0.3, Math.max(least, random.normal()).toFixed(1), random.normal().toFixed(1)),
    );
  const load = (await impute(fileOf(0), { ...GAUSSIAN, skipRules: ["log"] })).save();
  const lowestFill = async (file) => {
    const before = rowsOf(file);
    const draws = rowsOf((await impute(file, { load })).draws());
    return Math.min(...draws.filter((row) => before[row[".id"] - 1].level === null).map(({ level }) => level));
  };
  expect(await lowestFill(fileOf(0.2))).toBe(0);
  expect(await lowestFill(fileOf(-9))).toBeLessThan(0);
});
