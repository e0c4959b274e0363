import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { fillWith, fitModel, openModel, resultOf } from "../../src/models/apply.ts";
import type { FillRequest, Goal } from "../../src/models/contract.ts";
import { findModel } from "../../src/models/registry.ts";
import type { Preset, Settings } from "../../src/models/settings.ts";
import { createRandom } from "../../src/numeric/random.ts";
import { deviation, mean, range } from "../../src/numeric/summary.ts";
import { columnOf, type Dataset, datasetOf } from "../../src/table/dataset.ts";
import type { Draws } from "../../src/table/draws.ts";
import { takeRows } from "../../src/table/windows.ts";
import { startBackend } from "../../src/tensor/backend.ts";
import { cpuClock } from "../cpu-clock.ts";

/** A CSV file's columns, all numbers but for those in `skip`. */
export function readSeries(folder: string, file: string, skip: string[]): Dataset {
  const [header, ...rows] = Papa.parse<string[]>(readFileSync(join(folder, file), "utf8"), {
    skipEmptyLines: true,
  }).data;
  const kept = range(header.length).filter((column) => !skip.includes(header[column]));
  const values = rows.flatMap((row) => kept.map((column) => Number.parseFloat(row[column])));
  return datasetOf(
    "series",
    kept.map((column) => header[column]),
    values,
  );
}

export function firstRows(data: Dataset, rows: number): Dataset {
  return takeRows(data, [{ name: "", start: 0, end: rows }]);
}

/** In the z-scores of `reference`, as papers score their results. */
export function standardised(data: Dataset, reference: Dataset): Dataset {
  const columns = data.features.map((_, feature) => columnOf(reference, feature));
  const [means, spreads] = [columns.map(mean), columns.map(deviation)];
  const width = columns.length;
  return {
    ...data,
    values: data.values.map((value, cell) => (value - means[cell % width]) / (spreads[cell % width] || 1)),
  };
}

export interface Run {
  id: string;
  preset: Preset;
  changes?: Settings;
}

/** Fits a model on `training` and answers the request. The time is the fit's processor time. */
export async function fitAndFill(
  { id, preset, changes }: Run,
  training: Dataset,
  request: FillRequest,
): Promise<{ draws: Draws; fitSeconds: number }> {
  const model = findModel(id);
  if (model.tensors) await startBackend("wasm");
  const goal: Goal = { task: request.task, horizon: request.horizon };
  const settings = { ...model.presets[preset], ...changes };
  const elapsed = cpuClock();
  const trained = await resultOf(fitModel(model, training, { ...goal, settings, random: createRandom(1) }));
  const fitSeconds = elapsed();
  const open = await openModel(model, trained);
  const draws = await resultOf(fillWith(open, request, createRandom(2))).finally(() => open.fitted.dispose?.());
  return { draws, fitSeconds };
}
