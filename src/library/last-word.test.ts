import { expect, it } from "vitest";
import { DEFAULT_EXPERIMENT } from "../engine/defaults.ts";
import { Lab } from "../engine/lab/lab.ts";
import { loadDocument, saveDocument } from "../engine/saved/document.ts";
import { historyOf } from "../engine/saved/project.ts";
import { createExperimentWorker } from "../engine/threads/experiment-worker.ts";
import { audit, impute } from "../index.ts";
import { range } from "../numeric/summary.ts";
import { withdrawn } from "../table/rulings.ts";
import { bytesOf } from "../table/testing.ts";

const day = (row) => new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10);
const wave = (row) => 50 + 10 * Math.sin(row / 3) + Math.sin(row * row);
const isGap = (row) => row === 5 || row === 10 || row === 11 || (row >= 40 && row < 70);
const flow = (row) => (isGap(row) ? "" : (wave(row) + (row >= 100 && row < 103 ? 15 : 0)).toFixed(1));
const RIVER = `date,flow,level\n${range(200)
  .map((row) => `${day(row)},${flow(row)},${(wave(row) / 10).toFixed(2)}`)
  .join("\n")}\n`;
const NOTHING = { kind: "none", share: 0 };
const rowsOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
const emptyRows = (text) => rowsOf(text).flatMap((cells, line) => (cells[1] === "" ? [line - 1] : []));

async function ran(text, changes = {}, { mask = NOTHING, spawn = createExperimentWorker, ...start } = {}) {
  const lab = new Lab(() => ({ api: spawn(), died: new Promise(() => {}), close() {} }));
  const source = { name: "mine.csv", bytes: bytesOf(text), options: {} };
  await lab.open(source);
  const setup = { mask, strokes: [], experiment: { ...DEFAULT_EXPERIMENT, model: "gaussian", ...changes } };
  const assessment = await lab.run({ id: 1, title: "Model", setup, backend: "wasm", ...start }, () => {});
  const exported = async (options = {}) => new TextDecoder().decode((await lab.exportTable(1, options)).bytes);
  const grid = (options) => {
    const order = { options, drawnOnly: false };
    const lines = lab
      .sheetLines(1, order, 0, Infinity, [0, Infinity])
      .map(({ cells }) => cells.map(({ text }) => text));
    return [lab.sheetShape(1, order).columns.map(({ name }) => name), ...lines];
  };
  return { lab, source, setup, assessment, exported, grid };
}

it("leaves the gaps over a length empty, whichever column is asked to be filled", async () => {
  const filled = (options) => impute(RIVER, { model: "linear", ...options }).then((result) => emptyRows(result.text()));
  expect(await filled({ maxGap: 30 })).toEqual([]);
  expect(await filled({ maxGap: 2, read: { fill: ["flow"] } })).toEqual(range(30).map((at) => 40 + at));
  expect(await filled({ maxGap: 1, read: { fill: ["flow:11"] } })).toEqual([11, ...range(30).map((at) => 40 + at)]);
});

it("refuses a longest gap for a table, and a ruling on a cell that has a value", async () => {
  const table = "a,b\n1,2\n,4\n3,\n5,6\n";
  await expect(impute(table, { model: "mean", maxGap: 3 })).rejects.toThrow("gaps have no length");
  await expect(impute(table, { model: "mean", keepEmpty: ["a:1"] })).rejects.toThrow("has a value in row 1");
});

it("no longer holds an untested gap against the model once it stays empty", async () => {
  const faults = async (options) =>
    (await audit(RIVER, { model: "gaussian", mask: "point:0.2", ...options })).runs[0].columns[0].faults;
  expect(await faults({})).toContain("untested-gaps");
  expect(await faults({ maxGap: 2 })).not.toContain("untested-gaps");
});

it("lists each real gap with its length, its band and whether it was tested", async () => {
  const { lab } = await ran(RIVER, {}, { mask: { kind: "point", share: 0.2 } });
  const { gaps, filled } = lab.result(1);
  const listed = [...gaps.orders.length].map((at) => [gaps.start[at], gaps.length[at], gaps.tested[at]]);
  expect(listed).toEqual([
    [40, 30, 0],
    [10, 2, 1],
    [5, 1, 1],
  ]);
  expect(gaps.margin[0]).toBeCloseTo((filled.columns[0].high[0] - filled.columns[0].low[0]) / 2);
});

it("writes and flags typed values, chosen draws and refills, alike in the grid, the export and the command", async () => {
  const { lab, source, setup, exported, grid } = await ran(RIVER);
  const before = rowsOf(await exported());
  const draws = rowsOf(await lab.exportDraws(1, {}).text());
  const rulings = [
    { column: "flow", row: 5, value: 51.125, keepEmpty: false },
    { column: "level", row: 0, value: -1, keepEmpty: false },
    { column: "flow", row: 10, rows: 2, draw: 3, keepEmpty: false },
    { column: "flow", row: 100, rows: 3, refill: true, keepEmpty: false },
    { column: "flow", row: 102, keepEmpty: true },
  ];
  await lab.rule(1, rulings);
  const [head, ...rows] = rowsOf(await exported({ flags: true }));
  const flagged = (name) => rows.flatMap((cells, row) => (cells[head.indexOf(name)] === "1" ? [row] : []));
  expect([rows[5][1], rows[0][2], rows[102][1]]).toEqual(["51.125", "-1.00", ""]);
  expect(rows[10][1]).toBe(Number(draws[1 + 3 * 200 + 10][3]).toFixed(1));
  for (const row of [100, 101]) expect(Math.abs(rows[row][1] - wave(row))).toBeLessThan(5);
  expect(["flow_typed", "level_typed", "flow_chosen", "flow_refilled", "flow_kept_empty"].map(flagged)).toEqual([
    [5],
    [0],
    [10, 11],
    [100, 101, 102],
    [102],
  ]);
  expect(rows.slice(12, 100).map((cells) => cells.slice(0, 3))).toEqual(before.slice(13, 101));
  expect(grid({ flags: true })).toEqual([head, ...rows]);

  const fits = [{ title: "Model", setup, fit: lab.fit(1), history: historyOf() }];
  const project = saveDocument({ kind: "project", source, setup, fits, rulings });
  expect((await impute(project)).text()).toBe(await exported());
  await lab.rule(1, []);
  expect(rowsOf(await exported())).toEqual(before);
});

it.each([
  [
    "time across",
    `site,${range(30).map(day)}\n${["a", "b", "c"].map((name) => [name, ...range(30).map(flow)]).join("\n")}`,
  ],
  [
    "a long layout",
    `date,variable,value\n${range(30)
      .flatMap((row) => [`${day(row)},flow,${flow(row)}`, `${day(row)},level,${wave(row).toFixed(2)}`])
      .join("\n")}`,
  ],
])("finds and corrects a cell in %s", async (_, text) => {
  const { lab, exported, grid } = await ran(text);
  const { features } = lab.result(1).filled;
  await lab.rule(1, [{ column: features[0].name, row: 7, value: 1234.5, keepEmpty: false }]);
  const { row, column } = lab.sheetPlace(1, { options: {}, drawnOnly: false }, 7 * features.length);
  expect(rowsOf(await exported())[row + 1][column]).toMatch(/^1234\.50?$/);
  expect(grid({ flags: true })).toEqual(rowsOf(await exported({ flags: true })));
});

it("marks a forecast's new rows, and lays its backtests over the rows that they forecast", async () => {
  const { lab, exported } = await ran(RIVER, { task: "forecast", horizon: 5 });
  const [head, ...rows] = rowsOf(await exported({ withHistory: true, markNew: true }));
  expect([head[3], rows.map((cells) => cells[3]).join("")]).toEqual(["is_forecast", "0".repeat(200) + "1".repeat(5)]);
  const { rows: tested, replaced } = lab.result(1).backtests.columns[0];
  expect([...tested.slice(0, 5)]).toEqual([160, 161, 162, 163, 164]);
  expect([...replaced]).toEqual([...tested].map((row) => Number(flow(row))));
});

it("reopens a saved result without a worker, unless another build saved it", async () => {
  const mask = { kind: "point", share: 0.2 };
  const { lab, source, setup, assessment, exported } = await ran(RIVER, {}, { mask });
  const fits = [{ title: "Model", setup, fit: lab.fit(1), history: historyOf(), result: lab.keptResult(1) }];
  const bytes = saveDocument({ kind: "project", source, setup, fits, rulings: [] });
  const [{ fit: saved, result }] = loadDocument({ name: "mine.lacuna", bytes }).fits;
  const again = await ran(RIVER, {}, { mask, saved, result, spawn: () => null });
  expect(await again.exported({ interval: 0.9 })).toBe(await exported({ interval: 0.9 }));
  expect(JSON.stringify(again.assessment)).toBe(JSON.stringify(assessment));
  const other = await ran(RIVER, {}, { mask, saved, result: { build: "0.0.0", contents: {} } });
  expect(await other.exported()).toBe(await exported());
});

it("withdraws only the rows asked for from a ruling on a stretch", () => {
  const ruling = { column: "a", row: 10, rows: 10, keepEmpty: true };
  expect(withdrawn([ruling], "a", 12, 15)).toEqual([
    { ...ruling, rows: 2 },
    { ...ruling, row: 15, rows: 5 },
  ]);
  expect(withdrawn([ruling], "b", 0, 99)).toEqual([ruling]);
});
