import { beforeAll, expect, it } from "vitest";
import { scoreDraws } from "../audit/scores.ts";
import { horizonCells, splitForBacktest } from "../engine/run/forecast-rows.ts";
import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { datasetOf } from "../table/dataset.ts";
import { startBackend } from "../tensor/backend.ts";
import { fillWith, fitModel, openModel, resultOf } from "./apply.ts";
import { findModel, models } from "./registry.ts";

const [PERIOD, HORIZON] = [6, 6];
const random = createRandom(1);
// The last fifth climbs past every value that was trained on.
const series = range(240).map((row) => 0.08 * row + Math.sin((2 * Math.PI * row) / PERIOD) + 0.1 * random.normal());
const { training, backtest } = splitForBacktest(datasetOf("series", ["level"], series), HORIZON, 0.2);

const SMALL = { window: 12, trainSteps: 150, batch: 16, learningRate: 0.01, validation: 0 };
const SIZES = {
  csdi: { width: 16, blocks: 1, neighbours: 6, sampleSteps: 5 },
  d3m: { width: 16, blocks: 1, embedding: 8, trainSteps: 400, window: 6 },
  "process-diffusion": { hidden: 16, forecastBlocks: 2, forecastWidth: 8, trainSteps: 250, window: 6 },
  "diffusion-ts": { width: 16, blocks: 1, guidedSteps: 6 },
  ls4: { width: 16, latents: 4, modes: 4, trainSteps: 100 },
  stats: { width: 16, steps: 5, scheduleSteps: 2 },
  "decomposed-forward": { width: 8, blocks: 2, sampleSteps: 9 },
  falda: { width: 16, denoiserWidth: 16, denoiserBlocks: 1, sampleSteps: 4, epochSteps: 10 },
  sfdiff: { width: 8, blocks: 3, sampleSteps: 10, guidance: 0 },
  middir: { width: 16, blocks: 1, patch: 6, encoderWidth: 16, keyWidth: 8, sampleSteps: 10 },
  d3vae: { energyWidth: 8, trainSteps: 80, batch: 8 },
  star: { hidden: 16, blocks: 1, autoencoderSteps: 80, trainSteps: 80 },
  crib: { width: 16, hidden: 16, blocks: 1, patch: 6, trainSteps: 80 },
};

async function errorOf(model) {
  const [goal, settings] = [
    { task: "forecast", horizon: HORIZON },
    { ...model.presets.quick, ...SMALL, ...SIZES[model.id] },
  ];
  const open = await openModel(
    model,
    await resultOf(fitModel(model, training, { ...goal, settings, random: createRandom(2) })),
  );
  const request = { ...goal, data: backtest.data, cells: horizonCells(backtest.data, HORIZON), draws: 5 };
  const draws = await resultOf(fillWith(open, request, createRandom(3))).finally(() => open.fitted.dispose?.());
  return scoreDraws(backtest.truth, draws).mae;
}

beforeAll(() => startBackend("wasm"));

// Following the level alone errs by about 0.7 of what the last value does, so this takes the season too.
it.each(models.filter(({ paper, tasks }) => paper && tasks.includes("forecast")))(
  "$id learns a trend and a season through noise",
  async (model) => {
    expect((await errorOf(model)) / (await errorOf(findModel("last-value")))).toBeLessThan(0.55);
  },
);
