/** FALDA on ILI, 36 rows to 36, split 70/10/20, with the cuts and eta of the paper's Table 6 (its Tables 1 to 3). */
import { readSeries } from "../common.ts";
import { forecastTest, scoreBaseline, scoreForecaster, splitByShares } from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

const STRIDE = 3;
/** An epoch is one pass over the 605 training windows. */
const changes = {
  window: 36,
  autoCuts: false,
  strongBins: 0,
  weakBins: 2,
  eta: 0.5,
  epochSteps: 19,
  trainSteps: 760,
  width: 128,
  denoiserWidth: 64,
  learningRate: 1e-3,
};

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const split = splitByShares(readSeries(folder, "series/national_illness.csv", ["date"]));
  const test = forecastTest(split, { history: 36, horizon: 36, stride: STRIDE, draws: 100 });
  const ours = await scoreForecaster(test, { id: "falda", preset: "paper", changes });
  const alone = await scoreForecaster(test, {
    id: "falda",
    preset: "paper",
    changes: { ...changes, decompose: false },
  });
  const ridge = await scoreBaseline(test);
  const differences = `Every ${STRIDE}rd test window; 40 epochs at a rate of 0.001, not up to 200 at 0.0001; a backbone of width 128, not 256 or more. The paper's backbone alone has an MSE of 1.833.`;
  for (const [measure, paper] of [
    ["mse", 1.666],
    ["mae", 0.821],
    ["crps", 0.721],
  ] as const) {
    yield {
      setting: "ILI, 36 to 36",
      measure: measure.toUpperCase(),
      ours: ours[measure],
      baseline: { label: "ridge", value: ridge[measure] },
      ablation: { label: "backbone alone", value: alone[measure] },
      paper,
      differences: measure === "mse" ? differences : undefined,
    };
  }
}
