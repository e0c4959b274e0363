import { expect, it } from "vitest";
import { clean, read } from "../testing.ts";

const column = (cells: string[]) => `x\tk / ${cells.map((cell) => `${cell}\ta`).join(" / ")}`;
const gap = Number.NaN;

it.each([
  [
    ["1,234.5", "12"],
    [1234.5, 12],
  ],
  [
    ["1.234,5", "1.000"],
    [1234.5, 1000],
  ],
  [
    ["1 234,5", "1\u00a0000"],
    [1234.5, 1000],
  ],
  [
    ["1'234.5", "12,34,567"],
    [1234.5, 1234567],
  ],
  [
    ["$1,200.50", "-$3", "($4.25)"],
    [1200.5, -3, -4.25],
  ],
  [
    ["3,50 €", "−2 €", "5,10-"],
    [3.5, -2, -5.1],
  ],
  [
    ["12%", "7.5 %"],
    [12, 7.5],
  ],
  [
    ["1.2K", "3M", "0.5B", "17"],
    [1200, 3e6, 5e8, 17],
  ],
  [
    ["1e-3", "+2.5E2", ".5", "1.0D+02"],
    [0.001, 250, 0.5, 100],
  ],
  [
    ["１２.５", "－３"],
    [12.5, -3],
  ],
  [
    ["1", "NA", "n/a", "null", "NaN", "?", ".", "-", "#N/A", "inf", "2"],
    [1, ...Array(9).fill(gap), 2],
  ],
  [
    ["1.5", "offline", "2.5", "offline"],
    [1.5, gap, 2.5, gap],
  ],
  [
    ["12", "-999", "14", "-999"],
    [12, gap, 14, gap],
  ],
  [
    ["12", "9999", "14", "9999"],
    [12, gap, 14, gap],
  ],
  [
    ["990", "999", "1012", "999"],
    [990, 999, 1012, 999],
  ],
  [
    ["0", "99999", "41310", "99999"],
    [0, 99999, 41310, 99999],
  ],
  [
    ["0", "99", "14", "99", "3"],
    [0, 99, 14, 99, 3],
  ],
])("reads %j", async (cells, values) => {
  const table = await read(column(cells));
  expect([...table.columns[0].values]).toEqual(values);
  expect(table.questions).toEqual([]);
});

it.each([
  ["integer", ["0", "4", "", "2"]],
  ["number", ["1.5", "2"]],
  ["category", ["None", "Mild", "None", "NA"]],
  ["category", ["0", "1", "2", "3+", "0", "1", "2", "1", "0"]],
  ["text", ["007", "010", "012"]],
  ["text", ["12345678901234567890", "12345678901234567891"]],
  ["empty", ["", "NA"]],
])("finds a column of kind %s in %j", async (kind, cells) =>
  expect((await read(column(cells))).columns[0].kind).toBe(kind),
);

it("keeps sodium and leading zeros", async () => {
  expect(await clean("id,ion / 007,Na / 010,K / 012,NA")).toBe("id,ion / 007,Na / 010,K / 012,");
});

it("notes a missing code and can undo it, or add one", async () => {
  const input = column(["12", "-999", "14", "-999", "0"]);
  expect((await read(input)).notes.join()).toMatch(/-999 lies far outside/);
  expect([...(await read(input, { notMissing: ["-999"], missing: ["0"] })).columns[0].values]).toEqual([
    12,
    -999,
    14,
    -999,
    gap,
  ]);
});

it("asks about 1.234 only when nothing in the file settles it", async () => {
  const [question] = (await read("a;b / 1.234;1 / 2.345;2")).questions;
  expect(question.choices.map(({ options }) => options)).toEqual([{ decimal: "." }, { decimal: "," }]);
  expect(await clean("a;b / 1.234;1 / 2.345;2", { decimal: "," })).toBe("a,b / 1234,1 / 2345,2");
  expect(await clean("a;b / 1.234;1,5 / 2.345;2")).toBe("a,b / 1234,1.5 / 2345,2");
  expect((await read("a,b / 1.234,1 / 2.345,2")).questions).toEqual([]);
});

it("takes 1,234 beside 567 in a comma-separated file as thousands", async () => {
  expect(await read('a,b / "1,234",1 / 567,2')).toMatchObject({
    questions: [],
    columns: [{ values: Float64Array.of(1234, 567) }, {}],
  });
  expect((await read('a,b / "1,234",1 / "5,670",2')).questions).toHaveLength(1);
});

it("reads -200 as a code only where it repeats far off", async () => {
  expect((await read("a / -200 / 2.5 / -200 / 3.5")).columns[0].missing).toBe(2);
  expect((await read("b / -200 / 300 / -200 / 10")).columns[0].missing).toBe(0);
});

it("asks before it drops a value such as <0.5, and each answer settles it", async () => {
  const input = column(["1.5", "<0.5", "2.5", "3.5"]);
  const [question] = (await read(input)).questions;
  expect(question.text).toMatch(/"<0.5" on line 3/);
  for (const { options } of question.choices) expect((await read(input, options)).questions).toEqual([]);
});

it("takes a column's kind from the options", async () => {
  const table = await read("a,b / 1,007 / 2,010", { kinds: { a: "category", b: "number" } });
  expect(table.features.map(({ feature }) => feature.kind)).toEqual(["category", "number"]);
  await expect(read("a / x / y", { kinds: { a: "number" } })).rejects.toThrow(/"x" on line 2/);
  await expect(read("a / 1", { kinds: { z: "number" } })).rejects.toThrow(/no column "z"/);
});

it("treats names such as constructor like any other", async () => {
  const table = await read("constructor,__proto__,b / 1,2,3 / 4,5,6", { kinds: { b: "number" } });
  expect(table.features).toHaveLength(3);
});

it("says when a unit keeps a column from being read as numbers", async () => {
  const notesOn = async (cells: string[]) => (await read(column(cells))).notes.join();
  expect(await notesOn(["12 kg", "7.5 kg", "", "-3 kg"])).toMatch(/numbers in "x" end in "kg".*take that off/);
  expect(await notesOn(["1st", "2nd", "3rd"])).not.toContain("end in");
});
