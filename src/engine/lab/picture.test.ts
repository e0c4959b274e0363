import { expect, it } from "vitest";
import { alphaBars } from "../../diffusion/schedule.ts";
import { findModel } from "../../models/registry.ts";
import { correlation, range } from "../../numeric/summary.ts";
import { csvOf } from "../../synthetic/csv.ts";
import { twoMoons } from "../../synthetic/two-moons.ts";
import { bytesOf } from "../../table/testing.ts";
import { labInThread } from "../../testing/lab.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";

const lines = (header, rows, line) => [header, ...range(rows).map(line)].join("\n");
const hour = (row) => new Date(Date.UTC(2024, 0, 1, row)).toISOString();
const FILES = {
  moons: csvOf(twoMoons()),
  skewed: lines("a,b", 300, (row) => [Math.exp(5 * Math.sin(row) ** 7).toFixed(4), Math.cos(3 * row).toFixed(4)]),
  series: lines("time,a", 300, (row) => [
    hour(row),
    (row / 80 + Math.sin(row / 4) + Math.sin(row ** 2) / 5).toFixed(4),
  ]),
};

async function pictureOf(file, task, model) {
  const lab = labInThread();
  await lab.open({ name: "mine.csv", bytes: bytesOf(FILES[file]), options: {} });
  const settings = { ...findModel(model).tiny, ...(model === "diffusion-ts" && { window: 64 }) };
  const experiment = { ...DEFAULT_EXPERIMENT, task, model, settings, rows: 60, draws: 2 };
  const setup = { mask: { kind: "none", share: 0 }, strokes: [], experiment };
  await lab.run({ id: 1, title: model, setup, backend: "wasm" }, () => {});
  return lab.picture(1, { row: 0, schedule: null });
}

it.each([
  ["moons", "gaussian"],
  ["skewed", "gaussian"],
  ["series", "gaussian"],
  ["skewed", "copula"],
  ["moons", "anchored"],
  ["moons", "missdiff"],
  ["series", "diffusion-ts"],
])("when generating %s, the forward frames of %s go from the file's own rows to noise", async (file, model) => {
  const { trace, real, data, columns, width } = await pictureOf(file, "generate", model);
  const { index, centre, scale } = columns[0];
  const inFrame = (frame) => range(data.rows).map((row) => centre + scale * frame[row * width + index]);
  const values = range(data.rows).map((row) => real[row * data.features.length]);
  const inFile = new Set(FILES[file].split(/[,\n]/).map(Number));
  expect(values.filter((value) => !inFile.has(value))).toEqual([]);
  expect(inFrame(trace.forward[0])).toEqual(values.map((value) => expect.closeTo(value, 2)));
  const left = Math.sqrt(alphaBars(trace.betas).at(-1));
  expect(Math.abs(correlation(inFrame(trace.forward.at(-1)), values) - left)).toBeLessThan(0.35);
});

it("leaves a window's mean out of its spectrum, so that the strongest wave leads", async () => {
  const { spectra } = await pictureOf("series", "impute", "gaussian");
  const { shares } = spectra.forward[0];
  const period = spectra.length / (shares.indexOf(Math.max(...shares)) + 1);
  expect(Math.abs(period - 8 * Math.PI)).toBeLessThan(2);
});
