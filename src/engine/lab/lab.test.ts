/** The app's engine as the page uses it, with each run's worker played by this thread. */
import * as tf from "@tensorflow/tfjs";
import { afterEach, expect, it, vi } from "vitest";
import { csdi } from "../../models/series/csdi/index.ts";
import { diffJoint } from "../../models/tables/diff-joint/index.ts";
import { createRandom } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import { csvOf } from "../../synthetic/csv.ts";
import { bytesOf } from "../../table/testing.ts";
import { startBackend } from "../../tensor/backend.ts";
import { mixedRows, waves, withGaps } from "../../testing/data.ts";
import { labInThread } from "../../testing/lab.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { checkedUnfinished, loadDocument, saveDocument } from "../saved/document.ts";
import { historyOf } from "../saved/project.ts";

afterEach(() => vi.restoreAllMocks());

const sourceOf = (text) => ({ name: "mine.csv", bytes: bytesOf(text), options: {} });
const lines = (header, rows, line) => [header, ...range(rows).map(line)].join("\n");
const day = (row) => new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10);
const NOTHING = { kind: "none", share: 0 };
const TINY_CSDI = { model: "csdi", settings: csdi.tiny, draws: 2 };

async function labOn(text) {
  const lab = labInThread();
  const file = await lab.open(sourceOf(text));
  let lastId = 0;
  const run = async (changes, { mask = file.defaultMask, onEvent, ...start } = {}) => {
    const [id, events] = [++lastId, []];
    const setup = { mask, strokes: [], experiment: { ...DEFAULT_EXPERIMENT, model: "gaussian", ...changes } };
    const { audit } = await lab.run({ id, title: "Model", setup, backend: "wasm", ...start }, (batch) => {
      events.push(...batch);
      for (const event of batch) onEvent?.(event);
    });
    const losses = events.filter(({ type }) => type === "loss").map(({ value }) => value);
    return {
      id,
      setup,
      audit,
      losses,
      text: async () => new TextDecoder().decode((await lab.exportTable(id, {})).bytes),
    };
  };
  return { lab, file, run };
}

it("needs no setting for a dated file: it chooses windows, shows one, and scores the default model", async () => {
  const { values } = waves(500, 2);
  const { lab, run } = await labOn(lines("date,a,b", 500, (row) => [day(row), values[2 * row], values[2 * row + 1]]));
  const { id, audit } = await run({ model: DEFAULT_EXPERIMENT.model });
  const { rows } = await lab.picture(id, { row: 250, schedule: null });
  expect([rows.start > 0, rows.start <= 250, rows.end > 250, rows.end < 500]).toEqual([true, true, true, true]);
  expect(audit.model.overall.mae.value).toBeLessThan(audit.baseline.overall.mae.value);
});

it("fills a half-hourly column's own gaps with nothing hidden, and invents no score", async () => {
  const stamp = (row) => new Date(Date.UTC(2024, 0, 1, 0, 30 * row)).toISOString();
  const text = lines("time,flow", 96, (row) => [stamp(row), row % 9 === 4 ? "" : Math.sin(row / 4).toFixed(3)]);
  const done = await (await labOn(text)).run({}, { mask: { kind: "point", share: 0 } });
  expect(await done.text()).toMatch(/^time,flow(\n[^,]+,-?[\d.]+){96}$/);
  expect(done.audit.model.overall).toMatchObject({ cells: 0, mae: null, crps: null, coverage: null });
  expect(done.audit.verdict.winner).toBeNull();
});

it("trains with a finite loss on a file with blanks, and scores only the cells that were hidden", async () => {
  const { lab, run } = await labOn(csvOf(withGaps(waves(200), 0.2)));
  const { setup, audit, losses } = await run(TINY_CSDI, { mask: { kind: "point", share: 0.1 } });
  const { count, observed } = lab.hide(setup);
  expect([losses.length, losses.every(Number.isFinite)]).toEqual([csdi.tiny.trainSteps, true]);
  expect([audit.model.overall.cells, count]).toEqual([Math.round(observed / 10), Math.round(observed / 10)]);
  expect(audit.model.overall.mae.value).toBeGreaterThan(0);
});

it("moves only the scores when only the hidden values change", async () => {
  const [data, mask] = [waves(120), { kind: "point", share: 0.2 }];
  const first = await labOn(csvOf(data));
  const before = await first.run({}, { mask });
  const { cells } = first.lab.hide(before.setup);
  const second = await labOn(csvOf({ ...data, values: data.values.map((value, cell) => value + 3 * cells[cell]) }));
  const after = await second.run({}, { mask });
  const drawn = ({ lab }) => lab.exportDraws(1, { replaceHidden: true }).text();
  expect(await drawn(second)).toBe(await drawn(first));
  expect(after.audit.model.overall.mae.value).toBeGreaterThan(2 * before.audit.model.overall.mae.value);
});

it("says plainly that a Gaussian misses the shape of a column of mostly zeros with a long tail", async () => {
  const random = createRandom(1);
  const rain = () => (random.uniform() < 0.8 ? 0 : Math.exp(1.5 * random.normal()).toFixed(2));
  const { lab, run } = await labOn(lines("date,rain", 3400, (row) => [day(row), rain()]));
  const { id, audit } = await run({ rules: { off: ["log"], own: [] } }, { mask: { kind: "point", share: 0.2 } });
  const text = "The filled values of rain are not distributed like the true ones.";
  expect(audit.warnings).toContainEqual({ kind: "shape-differs", columns: ["rain"], text });
  expect(await lab.report([id])).toContain(text);
});

it("names the winner beside a baseline on a smooth series, for single points and for one long gap", async () => {
  const { run } = await labOn(lines("t,x", 400, (row) => [row, Math.sin(row / 5).toFixed(3)]));
  const points = await run({ model: "last-value" }, { mask: { kind: "point", share: 0.1 } });
  expect(points.audit.baseline.title).toBe("Linear interpolation");
  expect(points.audit.verdict).toMatchObject({
    winner: "baseline",
    sentence: expect.stringContaining("linear interpolation wins"),
  });
  const gap = await run({}, { mask: { kind: "block", share: 0.1, length: 40 } });
  expect(gap.audit.byGapLength.filter(({ cells }) => cells > 0)).toHaveLength(1);
  expect(gap.audit.model.overall.mae.value).toBeLessThan(gap.audit.baseline.overall.mae.value / 4);
  expect(gap.audit.verdict.sentence).toMatch(
    /Model's error is \d+% below seasonal naive's, in too few places to be sure/,
  );
});

it("fills a constant column with its value, and keeps its flatness finite", async () => {
  const five = (row) => (row % 30 === 7 ? "" : 5);
  for (const other of [(row) => Math.sin(row).toFixed(2), five]) {
    const { lab, run } = await labOn(lines("t,five,x", 90, (row) => [row, five(row), other(row)]));
    const { id, text } = await run({}, { mask: NOTHING });
    expect(await text()).toMatch(/^t,five,x(\n\d+,5,[-\d.]+){90}$/);
    const { spectra } = await lab.picture(id, { row: 7, schedule: null });
    // With nothing that varies there is no spectrum to draw.
    if (other === five) expect(spectra).toBeNull();
    else for (const { flatness } of [...spectra.forward, ...spectra.reverse]) expect(flatness).toBeGreaterThan(0);
  }
});

it("gives the same curve when trained again, and another only for another seed", async () => {
  const { lab, run } = await labOn(csvOf(waves(100)));
  const first = await run(TINY_CSDI);
  lab.forget([first.id]);
  expect((await run(TINY_CSDI)).losses).toEqual(first.losses);
  expect((await run({ ...TINY_CSDI, seed: 2 })).losses).not.toEqual(first.losses);
});

it("stops the largest network at the highest learning rate, says why, and then runs a sane one", async () => {
  const { run } = await labOn(csvOf(waves(60, 1)));
  const largest = ["learningRate", "width", "blocks"].map((key) => [key, csdi.settings[key].max]);
  const settings = { ...csdi.tiny, batch: 1, trainSteps: 100, ...Object.fromEntries(largest) };
  await expect(run({ ...TINY_CSDI, settings })).rejects.toThrow(/^Training diverged: .* Lower the learning rate/);
  expect((await run(TINY_CSDI)).audit.model.overall.cells).toBeGreaterThan(0);
});

it("reports a read that the backend rejects in mid-training, and gives the whole result when run again", async () => {
  const { run } = await labOn(csvOf(withGaps(waves(100), 0.1)));
  const expected = await (await run(TINY_CSDI)).text();
  await startBackend("wasm");
  const onEvent = ({ type }) =>
    type === "snapshot" && vi.spyOn(tf.backend(), "read").mockRejectedValue(new Error("The buffer cannot be mapped."));
  await expect(run(TINY_CSDI, { onEvent })).rejects.toThrow("The buffer cannot be mapped.");
  vi.restoreAllMocks();
  expect(await (await run(TINY_CSDI)).text()).toBe(expected);
});

it("keeps the user's rulings on gaps in a saved project", async () => {
  const text = csvOf(withGaps(mixedRows(60), 0.1));
  const chosen = { model: "diff-joint", settings: diffJoint.tiny, draws: 2 };
  const first = await labOn(text);
  const { id, setup, text: exported } = await first.run(chosen, { mask: NOTHING });
  const unruled = await exported();
  const { row } = first.lab.keptEmpty(id, "weight", 1).gaps[0];
  const rulings = [
    { column: "weight", keepEmpty: true },
    { column: "weight", row, keepEmpty: false },
  ];
  await first.lab.rule(id, rulings);
  const fits = [{ title: "Model", setup, fit: first.lab.fit(id), history: historyOf() }];
  const bytes = saveDocument({ kind: "project", source: sourceOf(text), setup, fits, rulings });

  const project = loadDocument({ name: "mine.lacuna", bytes });
  const second = await labOn(text);
  const again = await second.run(chosen, { mask: NOTHING, saved: project.fits[0].fit });
  const { audit } = await second.lab.rule(again.id, project.rulings);
  expect(await again.text()).toBe(await exported());
  expect(await again.text()).not.toBe(unruled);
  expect(audit.keptEmpty).toEqual(first.lab.keptEmpty(id, "weight", 1).columns);
});

it("keeps an unfinished run from another release without its checkpoint, and passes over a damaged one", () => {
  const run = {
    title: "CSDI",
    setup: { mask: NOTHING, strokes: [], experiment: DEFAULT_EXPERIMENT },
    history: historyOf(),
  };
  expect(checkedUnfinished({ ...run, checkpoint: { release: "0.0.0", state: {} } })).toEqual({
    ...run,
    checkpoint: null,
  });
  expect(checkedUnfinished({ title: 3 })).toBeNull();
});
