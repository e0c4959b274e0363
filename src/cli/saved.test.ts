import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { ModelDriver } from "../engine/backend/model-driver.ts";
import { pack } from "../engine/saved/container.ts";
import { loadDocument } from "../engine/saved/document.ts";
import { program } from "../library/caller.ts";
import { openWork } from "../library/work.ts";
import { fillCommands } from "./fill.ts";

const folder = mkdtempSync(join(tmpdir(), "lacuna-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

const fixture = (name: string) => fileURLToPath(new URL(`../engine/saved/fixtures/${name}`, import.meta.url));
const river = fixture("river.csv");

function file(name: string, contents: string | Uint8Array) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

async function lacuna(...words: string[]) {
  const program = new Command();
  for (const command of fillCommands()) program.addCommand(command);
  const out = join(folder, "out.csv");
  await program.parseAsync([...words, "-o", out, "--quiet", "--workers", "1"], { from: "user" });
  return readFileSync(out, "utf8");
}

/** In the fixtures' river, flow is about 200 - 20 * level, and has a spread of 14. */
function expectFilledRiver(text: string) {
  const rows = text.trim().split("\n").slice(1);
  expect(rows).toHaveLength(96);
  for (const [, flow, level] of rows.map((row) => row.split(",")))
    expect(Math.abs(+flow - (200 - 20 * +level))).toBeLessThan(9);
}

it("fills a table from a version 1 model, without training", async () => {
  const fit = vi.spyOn(ModelDriver.prototype, "fit");
  expectFilledRiver(await lacuna("impute", river, "--load", fixture("model-v1.lacuna")));
  expect(fit).not.toHaveBeenCalled();
});

it("opens a version 1 project whole, and fills it without training", async () => {
  const work = await openWork(readFileSync(fixture("project-v1.lacuna")), {}, program());
  expect(Buffer.from(work.source.bytes)).toEqual(readFileSync(river));
  expect(work.source.options).toEqual({ missing: ["-1"], notMissing: [], edition: 1 });
  expect(work.data.places).toEqual([
    { latitude: 51.5, longitude: 7.25 },
    { latitude: 51.75, longitude: 7.5 },
  ]);
  expect(work.setup).toMatchObject({
    mask: { kind: "block", share: 0.15, length: 3 },
    strokes: [{ features: [0] }],
    experiment: { model: "gaussian", seed: 7 },
  });
  const fit = vi.spyOn(ModelDriver.prototype, "fit");
  expectFilledRiver(await lacuna("impute", fixture("project-v1.lacuna")));
  expect(fit).not.toHaveBeenCalled();
});

it.each([
  ["impute", "project-v2"],
  ["forecast", "project-known-v2"],
])("answers %s from %s as it did when it was saved", async (task, name) => {
  const fit = vi.spyOn(ModelDriver.prototype, "fit");
  expect(await lacuna(task, fixture(`${name}.lacuna`))).toBe(readFileSync(fixture(`${name}.csv`), "utf8"));
  expect(fit).not.toHaveBeenCalled();
});

it("saves a project that repeats its run, and trains again only for another model", async () => {
  const project = join(folder, "saved.lacuna");
  const first = await lacuna("forecast", river, "--horizon", "6", "--model", "ridge", "--save-project", project);
  const fit = vi.spyOn(ModelDriver.prototype, "fit");
  expect(await lacuna("forecast", project)).toBe(first);
  expect(fit).not.toHaveBeenCalled();
  expect(await lacuna("forecast", project, "--model", "mean")).not.toBe(first);
});

it("follows the rulings of a version 1 project", async () => {
  const lines = (await lacuna("impute", fixture("project-rulings-v1.lacuna"))).split("\n");
  expect(lines.flatMap((line, row) => (line.includes(",,") ? [row] : []))).toEqual([6, 40, 57, 74, 91]);
});

it("follows the rulings of a version 2 project", async () => {
  const levels = (await lacuna("impute", fixture("project-rulings-v2.lacuna"))).replace(/^.*,/gm, "").split("\n");
  expect(levels.slice(1, 14).join()).toBe("1.0,2.25,3.0,4.0,5.0,6.0,7.0,,,,11.0,,13.0");
});

it("keeps rulings on gaps in a project, under any that are given later", async () => {
  const project = join(folder, "ruled.lacuna");
  const gappy = file("gappy.csv", "a,b\n1,2\n,4\n3,\n5,6\n");
  const ruled = await lacuna("impute", gappy, "--model", "mean", "--keep-empty", "a", "--save-project", project);
  expect(ruled).toBe("a,b\n1,2\n,4\n3,4\n5,6\n");
  expect(await lacuna("impute", project)).toBe(ruled);
  expect(await lacuna("impute", project, "--fill", "a")).toBe("a,b\n1,2\n3,4\n3,4\n5,6\n");
});

it("refuses by name a model for other columns, and one given as a table", async () => {
  const other = file("other.csv", readFileSync(river, "utf8").replace("level", "depth"));
  await expect(lacuna("impute", other, "--load", fixture("model-v1.lacuna"))).rejects.toThrow(
    'model-v1.lacuna was fitted on other columns: this file lacks "level".',
  );
  await expect(lacuna("impute", fixture("model-v1.lacuna"))).rejects.toThrow(
    /model-v1.lacuna is a fitted model with no data/,
  );
});

it("refuses by name a file that is cut short, altered, incomplete or from a newer Lacuna", () => {
  const bytes = readFileSync(fixture("project-v1.lacuna"));
  const altered = bytes.map((byte, at) => (at === bytes.length >> 1 ? ~byte : byte));
  for (const bad of [
    bytes.subarray(0, bytes.length - 40),
    altered,
    new Uint8Array(),
    pack({ version: 1, kind: "model" }),
  ])
    expect(() => loadDocument({ name: "mine.lacuna", bytes: bad })).toThrow(/^mine.lacuna is damaged/);
  expect(() => loadDocument({ name: "mine.lacuna", bytes: pack({ version: 99 }) })).toThrow(
    /^mine.lacuna was saved by a newer/,
  );
});

it("reads a version 1 project as it was read then, so that its model still fits", async () => {
  const project = fixture("project-tower-v1.lacuna");
  const namesIn = async (path: string) =>
    (await openWork(readFileSync(path), {}, program())).data.features.map(({ name }) => name);
  expect(await namesIn(fixture("tower.csv"))).toEqual(["flux"]);
  expect(await namesIn(project)).toEqual(["TIMESTAMP_END", "flux", "methane", "remark"]);
  expect((await openWork(readFileSync(project), {}, program())).notes[0]).toContain("as Lacuna 0.1 read it");
  const fit = vi.spyOn(ModelDriver.prototype, "fit");
  const again = join(folder, "again.lacuna");
  expect(await lacuna("impute", project, "--save-project", again)).toContain("202403010230,5.4,-9999");
  expect(await lacuna("impute", again)).toContain("202403010230,5.4,-9999");
  expect(await lacuna("impute", fixture("tower.csv"), "--load", fixture("model-tower-v1.lacuna"))).toContain(
    "202403010230,5.4,-9999",
  );
  expect(fit).not.toHaveBeenCalled();
  await lacuna("impute", fixture("tower.csv"), "--model", "mean", "--save-project", again);
  expect(await namesIn(again)).toEqual(["flux"]);
});
