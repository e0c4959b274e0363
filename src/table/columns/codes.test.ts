import { describe, expect, it } from "vitest";
import { writeClean } from "../output/clean.ts";
import { read, table } from "../testing.ts";

const missingIn = async (...input: Parameters<typeof read>) =>
  (await read(...input)).columns.map(({ missing }) => missing);
/** Values from `low` to `high` in no order. */
const between = (low: number, high: number, row: number) => low + (((row * 37) % 101) * (high - low)) / 100;
const narrow = (code: number | string) => (row: number) => (row % 10 === 3 ? code : between(1, 9, row).toFixed(1));

describe("a code that one column establishes", () => {
  it("holds in a wide column, in most of one and in all of one", async () => {
    const input = table(60, {
      gas: narrow(-200),
      sensor: (row) => (row === 7 ? -200 : between(600, 2000, row)),
      rare: (row) => (row < 5 ? between(10, 1100, row) : -200),
      dead: () => -200,
    });
    expect(await missingIn(input)).toEqual([6, 1, 55, 60]);
    expect((await read(input)).notes.join()).toMatch(/-200 .* "gas", "sensor", "rare", "dead"/);
    expect(await missingIn(input, { notMissing: ["-200"] })).toEqual([0, 0, 0, 0]);
    expect(await missingIn(input, { edition: 1 })).toEqual([6, 0, 0, 0]);
  });

  it("is asked about among ordinary values, and each answer settles it", async () => {
    const input = table(60, { gas: narrow(-200), flow: (row) => (row % 10 === 3 ? -200 : between(-505, 495, row)) });
    const { questions } = await read(input);
    expect(questions).toMatchObject([{ topic: "gap-code", text: expect.stringContaining('"flow"') }]);
    expect(questions[0].optional).toBeUndefined();
    const answers = await Promise.all(questions[0].choices.map(({ options }) => read(input, options)));
    expect(answers.map((each) => [each.columns[0].missing, each.columns[1].missing, each.questions.length])).toEqual([
      [6, 6, 0],
      [6, 0, 0],
    ]);
  });

  it("is kept, with a question that stops nothing, where it is as rare as its neighbours", async () => {
    const input = table(60, { air: narrow(999), pressure: (row) => (row === 8 ? 999 : between(980.5, 1030.5, row)) });
    expect(await read(input)).toMatchObject({
      columns: [{ missing: 6 }, { missing: 0 }],
      questions: [{ optional: true }],
    });
  });

  it("brings in the nines of other widths, but not a bearing of 99", async () => {
    const input = table(60, {
      wave: narrow("99.00"),
      bearing: (row) => (row % 20 === 0 ? 999 : row === 5 ? 99 : between(0, 300, row)),
      pressure: () => "9999.0",
    });
    expect(await missingIn(input)).toEqual([6, 3, 60]);
    expect((await read(input)).questions).toEqual([]);
  });

  it("vouches for another code in the same rows", async () => {
    const days = (row: number) => (row % 10 === 3 ? -1 : 10 + (row % 21));
    expect(await missingIn(table(60, { spread: narrow(-9.99), days }))).toEqual([6, 6]);
    expect(await missingIn(table(60, { spread: narrow(5), days }))).toEqual([0, 0]);
  });

  it("holds among categories", async () => {
    expect(await missingIn(table(60, { a: narrow(-99), sky: (row) => ["clear", "rain", -99][row % 3] }))).toEqual([
      6, 20,
    ]);
  });
});

it("takes a word for a gap in every column without other words", async () => {
  const input = table(60, { wind: narrow("M"), tide: () => "M", sex: (row) => "MF"[row % 2] });
  expect(await missingIn(input)).toEqual([6, 60, 0]);
});

it.each([-6999, 8888, 65535, -9999])("takes %d for a code by its digits and distance", async (code) => {
  expect(await missingIn(table(60, { x: narrow(code) }))).toEqual([6]);
});

it("takes any far number for a code in several columns, and asks in one", async () => {
  expect(await missingIn(table(60, { x: narrow(-327), y: narrow(-327) }))).toEqual([6, 6]);
  expect((await read(table(60, { x: narrow(-327) }))).questions).toHaveLength(1);
  expect(await read(table(60, { fee: narrow(1999) }))).toMatchObject({
    columns: [{ missing: 0 }],
    questions: [{ optional: true }],
  });
});

it.each([
  ["a repeated zero", (row) => (row % 3 ? 0 : between(1000, 1020, row))],
  ["an overdraft of 200", (row) => (row % 10 ? between(-600, 900, row) : -200)],
  ["a price of 999", (row) => (row % 4 ? between(300, 1500, row) : 999)],
  ["the height of one station", (row) => [3, 8, 12, 20, 31, 35, 40, 2500][row % 8]],
  ["a constant 99", () => 99],
])("keeps %s without a question", async (_, x) => {
  expect(await read(table(64, { x }))).toMatchObject({ columns: [{ missing: 0 }], questions: [] });
});

describe("flags after numbers", () => {
  it("are passed over, also where every number has one", async () => {
    const flagged = await read("geo\ta\tb / AT\t125 b\t1.5 p / BE\t: c\t-2.5 p / CZ\t7 \t: ");
    expect([...writeClean(flagged)].join("")).toBe("geo,a,b\nAT,125,1.5\nBE,,-2.5\nCZ,7,\n");
  });

  it.each([
    ["units", ["12 s", "7 s", "9 s", "4 s"]],
    ["house numbers", ["12", "12a", "14b", "7", "7b"]],
  ])("are not seen in %s", async (_, cells) => {
    expect((await read(table(cells.length, { k: () => 1, x: (row) => cells[row] }))).columns[1].style).toBeNull();
  });
});

describe("spellings", () => {
  const input = table(20, { town: (row) => ({ 3: "EAST ON", 8: "Easton." })[row] ?? ["Easton", "Northby"][row % 2] });

  it("are named, and merged only when asked", async () => {
    const [apart, merged] = [await read(input), await read(input, { mergeSpellings: true })];
    expect(apart.notes.join()).toContain('"EAST ON", "Easton." for "Easton"');
    expect(apart.columns[0].levels).toHaveLength(4);
    expect(merged.columns[0].levels).toEqual(["Easton", "Northby"]);
    expect(merged.columns[0].values[3]).toBe(0);
  });

  it("do not include a point between digits", async () => {
    expect((await read(table(20, { dose: (row) => ["v1.5", "v15"][row % 2] }))).columns[0].spellings).toBe(0);
  });
});
