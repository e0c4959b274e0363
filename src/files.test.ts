/** What trips up users of similar tools, from a file's text to the text that comes back. */
import { expect, it } from "vitest";
import { audit, forecast, impute } from "./index.ts";
import { deviation, mean, range } from "./numeric/summary.ts";
import { glanceAt } from "./table/glance.ts";
import { bytesOf, clean, read } from "./table/testing.ts";
import { toDataset } from "./table/to-dataset.ts";
import { cutWindows, everyWindow } from "./table/windows.ts";

const stamp = (row: number, minutes = 60) =>
  new Date(Date.UTC(2024, 4, 1, 0, row * minutes)).toISOString().slice(0, 16);
const wave = (row: number) => Math.sin(row / 4) + 0.2 * Math.sin(row * row);
const file = (header: string, rows: number, line: (row: number) => unknown[]) =>
  `${header}\n${range(rows)
    .map((row) => `${line(row).join()}\n`)
    .join("")}`;
const cellsOf = (text: string, separator = ",") =>
  text
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.split(separator));
const gappy = (row: number, value: unknown) => (row % 9 === 4 ? "" : value);
const quick = { model: "gaussian", draws: 5 };
const river = (rows: number, minutes = 60) =>
  file("time,flow", rows, (row) => [stamp(row, minutes), gappy(row, (50 + 9 * wave(row)).toFixed(2))]);

it("fills every gap of one half-hourly column", async () => {
  const cells = cellsOf((await impute(river(96, 30), quick)).text());
  expect(cells.map(([, flow]) => Math.abs(+flow - 50) < 20)).toEqual(Array(96).fill(true));
});

it("gives back 1,003 rows in order, and the 12 after them", async () => {
  const text = river(1003);
  const options = { ...quick, settings: { window: 24 } };
  const rows = [
    ...cellsOf((await impute(text, options)).text()),
    ...cellsOf((await forecast(text, { ...options, horizon: 12 })).text()),
  ];
  expect(rows.map(([time]) => time)).toEqual(range(1015).map((row) => stamp(row)));
});

it("keeps the units and the present cells of a huge and a tiny column", async () => {
  const text = file("time,big,small", 90, (row) => [
    stamp(row),
    gappy(row, (1e6 + 900 * wave(row)).toFixed(1)),
    gappy(row + 3, (1e-3 + 1e-4 * wave(row)).toFixed(6)),
  ]);
  const near = [
    null,
    expect.toSatisfy((cell) => Math.abs(cell - 1e6) < 2000),
    expect.toSatisfy((cell) => Math.abs(cell - 1e-3) < 3e-4),
  ];
  expect(cellsOf((await impute(text, quick)).text())).toEqual(
    cellsOf(text).map((row) => row.map((cell, at) => cell || near[at])),
  );
});

it("fills labels with existing labels, grades with whole numbers, and a constant with itself", async () => {
  const text = file("age,sex,stage,grade,dose", 60, (row) => [
    30 + ((row * 7) % 41),
    gappy(row, "FM"[row % 2]),
    gappy(row + 1, ["early", "late", "cured"][row % 3]),
    gappy(row + 2, (row * 3) % 5),
    row % 20 === 7 ? "" : 5,
  ]);
  for (const row of cellsOf((await impute(text, quick)).text()))
    expect(row.join()).toMatch(/^\d+,[FM],(early|late|cured),[0-4],5$/);
});

it("fills another file with the same columns from a saved model", async () => {
  const load = (await impute(river(90), quick)).save();
  const phases = new Set<string>();
  const result = await impute(river(40), { load, onProgress: ({ phase }) => phases.add(phase) });
  expect([...phases]).toEqual(["Drawing"]);
  expect(cellsOf(result.text()).flat()).not.toContain("");
});

it("writes five different draws in the long layout, and a band around each filled cell", async () => {
  const result = await impute(river(45), { ...quick, flags: true, interval: 0.9 });
  const fifth = cellsOf(result.draws()).filter(([, id]) => id === "5");
  expect(fifth.map(([imp]) => imp)).toEqual(["1", "2", "3", "4", "5"]);
  expect(new Set(fifth.map((row) => row[3])).size).toBe(5);
  expect(result.text()).toMatch(/^time,flow,flow_filled,flow_lower,flow_upper\n/);
  const [flow, filled, lower, upper] = cellsOf(result.text())[4].slice(1).map(Number);
  expect([filled, lower < flow, flow < upper]).toEqual([1, true, true]);
});

it("keeps to the user's bounds, and counts the draws that broke them", async () => {
  const result = await impute(river(90), { ...quick, bounds: { flow: { min: 49 } } });
  const filled = cellsOf(result.text()).filter((_, row) => row % 9 === 4);
  expect(Math.min(...filled.map(([, flow]) => +flow))).toBe(49);
  expect(result.notes.join()).toMatch(/\d+ draws of "flow" were beyond its bounds/);
});

it("records enough of a backtest to work its score out again", async () => {
  const text = file("time,flow", 200, (row) => [stamp(row), (50 + 9 * wave(row)).toFixed(2)]);
  const flow = cellsOf(text).map(([, value]) => +value);
  const record = await audit(text, { model: "mean", horizon: 6 });
  const { horizon, trainingRows, origins } = record.backtest;
  const errors = origins.flatMap((origin) =>
    range(horizon).map((step) => Math.abs(flow[origin - 1 + step] - mean(flow.slice(0, trainingRows)))),
  );
  expect(record.scales[0]).toBeCloseTo(deviation(flow.slice(0, trainingRows)), 1);
  expect(record.runs[0].scores.overall.mae.value).toBeCloseTo(mean(errors) / record.scales[0], 5);
  expect(record.html()).toMatch(
    /Fitted on 160 rows; 6 rows forecast from each of rows 161, .*Errors are divided by.*<dt>MAE<\/dt>/s,
  );
});

it("lets no window span two ids, and reports an id with few readings", async () => {
  const levels = { a: 0, b: 100, c: 200 };
  const readings = [..."abc"].flatMap((id) =>
    range(id === "c" ? 3 : 40).map((time) => [id, time, levels[id] + wave(time)]),
  );
  const text = file("id,time,value", readings.length, (row) =>
    row % 40 === 39 ? readings[row].with(2, "") : readings[row],
  );
  const { notes, text: filled } = await impute(text, { model: "linear" });
  expect(notes.join()).toMatch(/Short series.*"c"/);
  for (const [id, , value] of cellsOf(filled())) expect(Math.abs(value - levels[id])).toBeLessThan(2);
  const data = toDataset(await read(text));
  const windows = everyWindow(data, 8, true);
  const { values, observed } = cutWindows(data, windows, 8);
  expect(new Set(windows.map(({ group }) => group.name))).toEqual(new Set("abc"));
  expect(values.every((value, at) => !observed[at] || Math.abs(value - levels[windows[at >> 3].group.name]) < 2)).toBe(
    true,
  );
});

it("names an empty column beside others that can be filled", async () => {
  const text = file("time,flow,unused", 30, (row) => [stamp(row), gappy(row, row), ""]);
  const result = await impute(text, quick);
  expect(result.notes.join()).toMatch(/"unused".*empty|empty.*"unused"/i);
  expect(result.text()).toMatch(/^time,flow,unused\n([^,]+,\d+,\n){30}$/);
});

it("adds no row for the line end that closes a file", async () => {
  expect(await clean("a,b\n1,2\n")).toBe("a,b / 1,2");
});

it("fills six deleted rows of an hourly file when asked", async () => {
  const text = river(60).split("\n").toSpliced(20, 6).join("\n");
  expect((await impute(text, quick)).notes.join()).toContain("lacks 6 rows");
  const whole = await impute(text, { ...quick, read: { addAbsentRows: true } });
  expect(cellsOf(whole.text()).map(([time]) => time)).toEqual(range(60).map((row) => stamp(row)));
});

it.each([
  ["t;x\n1;3,5\n2;\n3;4,25\n", "linear", /^t;x\n1;3,5\n2;3,8[78]\d?\n3;4,25\n$/],
  ["id,x\n007,1\n010,\n012,3\n", "mean", /^id,x\n007,1\n010,2\n012,3\n$/],
  ["x\n1\n\n3\n", "mean", /^x\n1\n2\n3\n$/],
])("writes %j back as it came, with its gap filled", async (text, model, expected) =>
  expect((await impute(text, { model })).text()).toMatch(expected),
);

it("shows the start of a file that cannot be read, unless no option could mend it", async () => {
  const glance = (bytes: Uint8Array) => glanceAt(bytes, "in.csv", {});
  expect(await glance(bytesOf("a,b / 1,2 / 3,4 / 5,6,7,8 / 9,1"))).toMatchObject({
    container: { format: "text" },
    lines: ["a,b", "1,2", "3,4", "5,6,7,8", "9,1"],
  });
  expect((await glance(bytesOf("day,x / 2023-02-30,1"))).names).toEqual(["day", "x"]);
  expect((await glance(bytesOf("%PDF-1.7"))).container).toBeNull();
  expect((await glance(bytesOf(""))).container).toBeNull();
});
