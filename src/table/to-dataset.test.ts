import { expect, it } from "vitest";
import { describeTable, previewRows } from "./describe.ts";
import { read } from "./testing.ts";
import { toDataset } from "./to-dataset.ts";

const gap = Number.NaN;
const dataset = async (...input: Parameters<typeof read>) => toDataset(await read(...input));
const lines = (count: number, line: (row: number) => string) =>
  Array.from({ length: count }, (_, row) => line(row)).join(" / ");

it.each(["t", "day", "time", "step", "hour", "year", "Time (s)"])("takes a counter named %s as time", async (name) => {
  const data = await dataset(`${name};x / 1;3,5 / 2; / 3;4,25`);
  expect(data.kind).toBe("series");
  expect([...data.values]).toEqual([3.5, gap, 4.25]);
});

it.each(["id", "index", "#", "", "PassengerId"])("takes a first column named %j as row numbers", async (name) => {
  expect(await dataset(`${name},x / 1,3 / 2, / 3,4`)).toMatchObject({ kind: "table", features: [{ name: "x" }] });
});

it("models a year or a duration that is only a measurement", async () => {
  const data = await dataset(
    `mass,time,year / ${lines(30, (row) => `${row}.5,${(row * 37) % 101},${2007 + (row % 3)}`)}`,
  );
  expect([data.kind, data.features.length]).toEqual(["table", 3]);
});

it("sorts by series and time, and reports short ids", async () => {
  const table = await read(
    `id,time,value / ${lines(30, (row) => `a,${row},1 / b,${row},2${row < 3 ? ` / c,${row},3` : ""}`)}`,
  );
  const { groups, values } = toDataset(table);
  expect(groups.map(({ name, start, end }) => [name, end - start, values[start]])).toEqual([
    ["a", 30, 1],
    ["b", 30, 2],
    ["c", 3, 3],
  ]);
  expect(table.notes.join()).toMatch(/Short series.*"c"/);
});

it("finds series named by two columns, and their label", async () => {
  const two = await dataset(
    `day,store,item,x / ${lines(12, (row) => `${row >> 2},${row % 2},${(row >> 1) % 2},${row}.5`)}`,
  );
  expect(two.groups.map(({ name }) => name)).toEqual(["0 / 0", "1 / 0", "0 / 1", "1 / 1"]);
  const labelled = await dataset("id,t,died,x / 7,1,no,1 / 7,2,no,2 / 8,1,yes,3 / 8,2,yes,4", { labelColumn: "died" });
  expect([labelled.groups.map(({ label }) => label), labelled.features.length]).toEqual([["no", "yes"], 1]);
});

it("pivots a long layout", async () => {
  const data = await dataset(
    "id,t,variable,value / 7,1,HR,80 / 7,1,Na,1.5 / 7,2,HR,82 / 8,1,Na,2.5 / 8,2,HR,70 / 8,2,Na,",
  );
  expect(data.features).toEqual([
    { name: "HR", kind: "integer" },
    { name: "Na", kind: "number" },
  ]);
  expect([...data.values]).toEqual([80, 1.5, 82, gap, gap, 2.5, 70, gap]);
});

it("offers absent rows, and adds them when asked", async () => {
  const input = `time,x / ${[0, 1, 2, 9, 10].map((hour) => `2024-01-01 ${hour}:00,${hour}`).join(" / ")}`;
  expect(describeTable(await read(input))).toMatchObject({ rows: 5, absentRows: 6 });
  expect((await dataset(input)).rows).toBe(5);
  expect([...(await dataset(input, { addAbsentRows: true })).values]).toEqual([0, 1, 2, ...Array(6).fill(gap), 9, 10]);
});

it("keeps constant and category columns, and says why others are left", async () => {
  const table = await read(
    `five,sex,none,note / ${lines(20, (row) => `${row % 7 ? 5 : ""},${"fm"[row % 2]},,remark ${row}`)}`,
  );
  expect(toDataset(table).features).toEqual([
    { name: "five", kind: "integer" },
    { name: "sex", kind: "category", categories: ["f", "m"] },
  ]);
  expect(describeTable(table).columns).toMatchObject([
    { constant: true },
    {},
    { reason: "It is empty." },
    { kind: "text" },
  ]);
  expect(previewRows(table, 19, 5)[0].slice(0, 3)).toEqual([
    { text: "5", read: "5" },
    { text: "m", read: "m" },
    { text: "", read: null },
  ]);
});

it("names the empty column and the fewest rows", async () => {
  await expect(dataset("t,x / 1, / 2, / 3,")).rejects.toThrow(/"x": it is empty.*at least 1/);
  await expect(dataset("a,b / 1,2 / 3,4")).rejects.toThrow(/2 rows.*at least 3/);
});

it("follows the options on time, kind and columns", async () => {
  const input = "t,a,b / 3,1,2 / 2,3,4 / 1,5,6";
  expect(await dataset(input, { timeColumns: [] })).toMatchObject({ kind: "table", features: { length: 3 } });
  expect(await dataset(input, { timeColumns: [], dataKind: "series" })).toMatchObject({ kind: "series", time: null });
  expect([...(await dataset(input, { columns: ["b"] })).values]).toEqual([6, 4, 2]);
  expect([...(await dataset(input, { timeColumns: ["a"], ignore: ["b"] })).values]).toEqual([3, 2, 1]);
});

it("places sensors from a second file", async () => {
  const table = await read("t,a,b / 1,1,2 / 2,3,4 / 3,5,6");
  expect(toDataset(table, await read("lon,name,lat / 10.7,b,59.9")).places).toEqual([
    null,
    { latitude: 59.9, longitude: 10.7 },
  ]);
  const strangers = await read("name,lat,lon / z,1,2");
  expect(() => toDataset(table, strangers)).toThrow(/names none of the columns/);
});
