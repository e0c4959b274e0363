/** Writes the saved-model fixtures that are missing. It never overwrites one: they stand for what users have stored. */
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readyCompute } from "../src/engine/backend/start.ts";
import { DEFAULT_EXPERIMENT } from "../src/engine/defaults.ts";
import { prepareTrial } from "../src/engine/run/trial.ts";
import { pack } from "../src/engine/saved/container.ts";
import { FORMAT_VERSION } from "../src/engine/saved/document.ts";
import { fitModel, resultOf } from "../src/models/apply.ts";
import type { Settings } from "../src/models/settings.ts";
import { createRandom } from "../src/numeric/random.ts";
import type { Dataset } from "../src/table/dataset.ts";
import { mixedRows, waves, withGaps, withLabels, withPlaces } from "../src/testing/data.ts";
import {
  answerOf,
  FIXTURE_CASES,
  FIXTURE_FOLDER,
  type FixtureCase,
  hasFixture,
  type Recorded,
} from "../src/testing/saved-models.ts";

const HORIZON = 4;
/** Many layers start at zero. This moves them far enough for a change of wiring to show in the draws. */
const TRAINING = { trainSteps: 20, learningRate: 0.02 };

/** These keep their network only if it beats a Gaussian. */
const MUST_BEAT_GAUSSIAN = ["anchored", "copula"];

/** Auto needs a long series to test its candidates on. */
function dataFor({ model, kind }: FixtureCase): Dataset {
  const rows = model.id === "auto" || MUST_BEAT_GAUSSIAN.includes(model.id) ? 240 : 60;
  const data = withGaps(kind === "table" ? mixedRows(rows) : withPlaces(waves(rows)), 0.08);
  if (MUST_BEAT_GAUSSIAN.includes(model.id)) return { ...data, values: data.values.map((value) => value ** 4) };
  return model.classifies ? withLabels(data, 10) : data;
}

async function fixtureOf(wanted: FixtureCase): Promise<Uint8Array> {
  const { model, task } = wanted;
  const { trial } = prepareTrial(dataFor(wanted), { ...DEFAULT_EXPERIMENT, task, horizon: HORIZON, rows: 8 });
  const training = "trainSteps" in model.settings && TRAINING;
  const settings = { ...model.presets.quick, ...model.tiny, ...training, ...wanted.settings } as Settings;
  const context = { task, horizon: task === "forecast" ? HORIZON : 0, settings, random: createRandom(1) };
  await readyCompute(model, "wasm");
  const trained = await resultOf(fitModel(model, trial.training, context));
  const recorded: Recorded = { question: trial.main, values: await answerOf(trained, trial.main) };
  return pack({ version: FORMAT_VERSION, kind: "model", fit: { trained, calibration: null }, recorded });
}

mkdirSync(FIXTURE_FOLDER, { recursive: true });
for (const wanted of FIXTURE_CASES) {
  const path = join(FIXTURE_FOLDER, wanted.file);
  if (hasFixture(wanted, readdirSync(FIXTURE_FOLDER))) continue;
  writeFileSync(path, await fixtureOf(wanted), { flag: "wx" });
  console.log(`Wrote ${path}`);
}
