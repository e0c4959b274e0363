import { describe, expect, it } from "vitest";
import { forecast, impute } from "../../../index.ts";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { csvOf, dayAt, hourAt, rowsOf } from "../../../testing/everyday.ts";
import { smooth } from "./ets.ts";

const monthAt = (row) => `${2020 + Math.floor(row / 12)}-${String((row % 12) + 1).padStart(2, "0")}-01`;
const rounded = (value) => Number(value.toFixed(1));
const SEASONAL = range(48).map((i) =>
  rounded((200 + 3 * i) * (1 + 0.3 * Math.sin((i * Math.PI) / 6)) * (1 + 0.04 * Math.sin(i * i))),
);
const SLOWING = range(30).map((i) => rounded(50 + 8 * Math.sqrt(i) + 3 * Math.sin(i * i)));
const columnIn = (result, name = "y") => rowsOf(result.text()).map((row) => row[name]);
const missOf = (values, truth) => mean(values.map((value, at) => Math.abs(value / truth[at] - 1)));

// The expected figures are those of R's forecast 8.20: ets(), thetaf() and snaive(), with 90% intervals.
describe("beside R's forecast package", () => {
  it("runs the recursion of ETS(M,Ad,M) to the same likelihood and forecast", () => {
    const smoothing = {
      relative: true,
      season: "multiplied",
      alpha: 0.9998551,
      beta: 1.000499e-4,
      gamma: 1.000053e-4,
      phi: 0.9720355,
    };
    const start = { level: 269.2075, slope: 2.122064, indices: [0.9839542, 1.004487, 0.9948675, 1.016691] };
    const { state, misfit } = smooth(smoothing, start, Float64Array.from(SEASONAL));
    expect(misfit).toBeCloseTo(516.9224, 2);
    const ahead = new Float64Array(4);
    smooth(smoothing, state, ahead, 0);
    expect(missOf([...ahead], [276.0566, 282.3498, 280.1574, 286.8111])).toBeLessThan(1e-3);
  });

  it.each([
    ["ets", SEASONAL, 0.02, 36.3, [341.7, 395.6, 436.9, 456, 436.2, 408, 357.7, 309.7, 273.4, 264.9, 273.4, 325.8]],
    ["ets", SLOWING, 0.02, 8.4, [92.32, 92.84, 93.34, 93.81, 94.26, 94.69]],
    [
      "theta",
      SEASONAL,
      0.002,
      56.7,
      [329.8, 377.2, 419.1, 436.4, 411.7, 387.5, 342, 289.4, 255.9, 246.4, 255.5, 302.6],
    ],
    ["theta", SLOWING, 0.002, 18.7, [91.24, 91.85, 92.45, 93.05, 93.65, 94.26]],
    ["seasonal-naive", SEASONAL, 1e-9, null, SEASONAL.slice(36)],
  ])("forecasts as it does with %s (case %#)", async (model, values, tolerance, width, expected) => {
    const file = csvOf("when,y", values.length, (row) => [
      values === SEASONAL ? monthAt(row) : `${1990 + row}-01-01`,
      values[row],
    ]);
    const result = await forecast(file, { model, horizon: expected.length, interval: 0.9, draws: 400 });
    expect(missOf(columnIn(result), expected)).toBeLessThan(tolerance);
    const band = mean(columnIn(result, "y_upper")) - mean(columnIn(result, "y_lower"));
    if (width) expect(Math.abs(band / width - 1)).toBeLessThan(0.3);
  });
});

it("follows a daily and a weekly season at once, and finds a season that no calendar has", async () => {
  const random = createRandom(1);
  const load = (row) => 100 + 20 * Math.sin((row * Math.PI) / 12) - (Math.floor(row / 24) % 7 > 4 ? 30 : 0);
  const hourly = csvOf("time,y", 672, (row) => [hourAt(row), (load(row) + random.normal()).toFixed(1)]);
  const week = await forecast(hourly, { model: "ets", horizon: 168, draws: 1 });
  expect(missOf(columnIn(week), range(168).map(load))).toBeLessThan(0.04);
  const shift = (row) => [50, 80, 65, 40, 90, 55, 70, 45, 60][row % 9];
  const daily = csvOf("date,y", 90, (row) => [dayAt(row), (shift(row) + random.normal()).toFixed(1)]);
  expect(missOf(columnIn(await forecast(daily, { model: "ets", horizon: 9 })), range(9).map(shift))).toBeLessThan(0.03);
});

describe("auto", () => {
  const quick = { settings: { effort: 0.1 } };

  it("keeps a peak that it has seen only twice or three times", async () => {
    const random = createRandom(2);
    const sales = (row) => (500 + 4 * row) * (row % 12 === 6 ? 2.2 : 1);
    for (const months of [20, 26, 36]) {
      const file = csvOf("month,y", months, (row) => [
        monthAt(row),
        Math.round(sales(row) * (1 + 0.02 * random.normal())),
      ]);
      const ahead = columnIn(await forecast(file, { ...quick, horizon: 12 }));
      expect(ahead.indexOf(Math.max(...ahead))).toBe((18 - (months % 12)) % 12);
      expect(
        missOf(
          ahead,
          range(12).map((step) => sales(months + step)),
        ),
      ).toBeLessThan(months < 24 ? 0.2 : 0.06);
    }
  });

  it.each([3, 0.4])("follows a lasting shift of level by a factor of %d, but not a passing peak", async (factor) => {
    const random = createRandom(3);
    const levelAfter = async (lifted) => {
      const file = csvOf("date,y", 200, (row) => [
        dayAt(row),
        ((lifted(row) ? factor : 1) * 100 + 3 * random.normal()).toFixed(1),
      ]);
      return mean(columnIn(await forecast(file, { ...quick, horizon: 28 })).slice(-7));
    };
    expect(Math.abs((await levelAfter((row) => row >= 185)) - 100 * factor)).toBeLessThan(5);
    expect(Math.abs((await levelAfter((row) => row >= 150 && row < 160)) - 100)).toBeLessThan(15);
  });

  it("fills a gap of months from other years", async () => {
    const random = createRandom(4);
    const flow = (week) => 60 + 40 * Math.sin((2 * Math.PI * week) / 52.18);
    const file = csvOf("date,y", 200, (row) => [
      dayAt(7 * row),
      row >= 54 && row < 80 ? "" : (flow(row) + 3 * random.normal()).toFixed(1),
    ]);
    expect(
      missOf(
        columnIn(await impute(file, quick)).slice(54, 80),
        range(26).map((row) => flow(54 + row)),
      ),
    ).toBeLessThan(0.05);
  });
});

describe("inputs known ahead", () => {
  const random = createRandom(5);
  const offers = range(240).map(() => ["none", "none", "none", "leaflet", "radio"][random.integer(5)]);
  const truth = offers.map((offer, row) => (row < 120 ? 1 : 20) * (100 + { none: 0, leaflet: 30, radio: 70 }[offer]));
  const file = csvOf("shop,date,offer,y", 240, (row) => [
    "ab"[Math.floor(row / 120)],
    dayAt(row % 120),
    offers[row],
    row % 120 < 110 ? Math.round(truth[row] * (1 + 0.02 * random.normal())) : "",
  ]);

  it.each(["ets", "ridge"])("reach %s, whose forecast is for the file's own last rows", async (model) => {
    const result = await forecast(file, { model, known: ["offer"] });
    const ahead = range(240).filter((row) => row % 120 >= 110);
    expect(rowsOf(result.text()).map(({ date, offer }) => [date, offer])).toEqual(
      ahead.map((row) => [dayAt(row % 120), offers[row]]),
    );
    expect(
      missOf(
        columnIn(result),
        ahead.map((row) => truth[row]),
      ),
    ).toBeLessThan(0.04);
    expect(rowsOf(result.draws())).toHaveLength(19 * 20);
    expect((await forecast(file, { load: result.save() })).text()).toBe(result.text());
    expect(rowsOf((await forecast(file, { load: result.save(), withHistory: true })).text())).toHaveLength(240);
  });

  it("are suggested where a file ends so, and refused by name where it does not", async () => {
    const options = { model: "last-value" };
    expect((await forecast(file, { ...options, horizon: 3 })).notes.join()).toMatch(/last 10 rows hold only "offer"/);
    await expect(forecast(file, { ...options, known: ["offer"], horizon: 3 })).rejects.toThrow(
      "the horizon must be 10",
    );
    await expect(forecast(file, { ...options, known: ["y"] })).rejects.toThrow('The series "a" has no rows ahead');
    await expect(forecast(file, { ...options, known: ["ofer"] })).rejects.toThrow('did you mean "offer"');
  });
});
