/** MiDDiR on ETTh1, 96 rows ahead, with the paper's split of 12, 4 and 4 months (its Tables 5 to 8). */
import { etth1, forecastTest, scoreBaseline, scoreForecaster } from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

const STRIDE = 79;
const changes = { trainSteps: 1500, batch: 16, learningRate: 3e-3, output: "velocity" };

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const test = forecastTest(etth1(folder), { history: 168, horizon: 96, stride: STRIDE, draws: 25 });
  const ours = await scoreForecaster(test, { id: "middir", preset: "paper", changes });
  const neither = await scoreForecaster(test, {
    id: "middir",
    preset: "paper",
    changes: { ...changes, guidance: 0, acrossColumns: false },
  });
  const ridge = await scoreBaseline(test);
  const differences = `Every ${STRIDE}th test window; 25 draws, not 100, which adds about 3% to the CRPS; 1,500 steps of 16 windows at a rate of 0.003, predicting velocity, not up to 100 epochs at 0.0001; a history of 168 and a lambda of 0.01, not the best of several.`;
  for (const [measure, paper] of [
    ["crps", 0.273],
    ["mae", 0.394],
    ["mse", 0.373],
  ] as const) {
    yield {
      setting: "ETTh1, 168 to 96",
      measure: measure.toUpperCase(),
      ours: ours[measure],
      baseline: { label: "ridge", value: ridge[measure] },
      ablation: { label: "no retrieval, no mixing", value: neither[measure] },
      paper,
      differences: measure === "crps" ? differences : undefined,
    };
  }
}
