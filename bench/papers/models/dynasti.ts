/** DynaSTI on AQI-36, in its paper's protocol: a fifth of the stations and the last fifth of the time are held out. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scoreDraws } from "../../../src/audit/scores.ts";
import { keepFeatures, withVirtualSensor } from "../../../src/engine/run/virtual-sensor.ts";
import { openSource } from "../../../src/engine/source.ts";
import { fillWith, fitModel, openModel, resultOf } from "../../../src/models/apply.ts";
import { inverseDistance } from "../../../src/models/baselines/inverse-distance/index.ts";
import type { Model } from "../../../src/models/contract.ts";
import { dynasti } from "../../../src/models/series/dynasti/index.ts";
import type { Settings } from "../../../src/models/settings.ts";
import { createRandom, shuffle } from "../../../src/numeric/random.ts";
import { mean, range } from "../../../src/numeric/summary.ts";
import { columnOf, type Dataset, datasetOf, type Place } from "../../../src/table/dataset.ts";
import { takeRows } from "../../../src/table/windows.ts";
import { startBackend } from "../../../src/tensor/backend.ts";
import { cpuClock } from "../../cpu-clock.ts";
import type { PaperRow } from "../row.ts";

const HELD_SHARE = 0.2;

type Figures = Record<"crps" | "mae" | "coverage" | "seconds", number>;

export async function readStations(folder: string): Promise<Dataset> {
  const [values, places] = ["aqi36_pm25.csv", "aqi36_stations.csv"].map((name) => ({
    name,
    bytes: readFileSync(join(folder, "sensors", name)),
  }));
  return (await openSource({ ...values, options: {}, places })).data;
}

/** Each held-out station is drawn as a virtual sensor, from the training stations alone. */
async function heldOut(data: Dataset, model: Model, changes: Settings = {}): Promise<Figures> {
  const elapsed = cpuClock();
  const stations = shuffle(range(data.features.length), createRandom(1));
  const held = stations.splice(0, Math.round(HELD_SHARE * stations.length));
  const cut = Math.round((1 - HELD_SHARE) * data.rows);
  const [past, test] = [
    { name: "", start: 0, end: cut },
    { name: "", start: cut, end: data.rows },
  ].map((rows) => takeRows(data, [rows]));
  const goal = { task: "impute", horizon: 0 } as const;
  const context = { ...goal, settings: { ...model.presets.quick, ...changes }, random: createRandom(1) };
  const fitted = await resultOf(fitModel(model, keepFeatures(past, stations), context));
  const scores: ReturnType<typeof scoreDraws>[] = [];
  for (const station of held) {
    const { trained, question } = withVirtualSensor(
      fitted,
      keepFeatures(test, stations),
      data.places?.[station] as Place,
    );
    const open = await openModel(model, trained);
    const draws = await resultOf(fillWith(open, { ...goal, ...question, draws: 19 }, createRandom(station)));
    open.fitted.dispose?.();
    const truth = datasetOf("series", ["truth"], columnOf(test, station));
    scores.push(scoreDraws(truth, { ...draws, cells: Int32Array.from(range(test.rows)) }));
  }
  const seconds = elapsed();
  const [crps, mae, coverage] = (["crps", "mae", "coverage"] as const).map((name) =>
    mean(scores.map((score) => score[name] ?? Number.NaN)),
  );
  return { crps, mae, coverage, seconds };
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  await startBackend("wasm");
  const data = await readStations(folder);
  const baseline = await heldOut(data, inverseDistance);
  const blind = await heldOut(data, dynasti, dynasti.ablation?.settings);
  const differences =
    "The paper has no figure for AQI-36. The quick preset, 19 draws and one split, not ten; scores in each station's deviations. Inverse distance gives one value, so its CRPS is its MAE.";
  const variants: [string, Settings][] = [
    ["DynaSTI", {}],
    ["FDynaSTI, window 48", { fourier: true, window: 48 }],
  ];
  for (const [name, changes] of variants) {
    const ours = await heldOut(data, dynasti, changes);
    const setting = `AQI-36, 7 held-out stations, ${name}`;
    for (const measure of ["crps", "mae"] as const) {
      yield {
        setting,
        measure: measure.toUpperCase(),
        ours: ours[measure],
        baseline: { label: "inverse distance", value: baseline[measure] },
        ablation: changes.fourier ? undefined : { label: "no spatial encoder", value: blind[measure] },
        paper: null,
        differences: measure === "crps" && !changes.fourier ? differences : undefined,
      };
    }
    yield { setting, measure: "share inside the 90% band", ours: ours.coverage, paper: null };
    yield { setting, measure: "processor seconds", ours: ours.seconds, paper: null };
  }
}
