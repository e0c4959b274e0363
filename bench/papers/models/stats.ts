/** StaTS on ETTh1, 168 rows to 192, with the paper's split of 12, 4 and 4 months (its Tables 2 and 3). */
import type { Settings } from "../../../src/models/settings.ts";
import { etth1, forecastTest, type ScoredRun, scoreBaseline, scoreForecaster } from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

const STRIDE = 25;

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const test = forecastTest(etth1(folder), { history: 168, horizon: 192, stride: STRIDE, draws: 100 });
  const stats = (changes: Settings): Promise<ScoredRun> =>
    scoreForecaster(test, { id: "stats", preset: "paper", changes });

  const [ours, ridge] = [await stats({}), await scoreBaseline(test)];
  const setting = "ETTh1, 168 to 192";
  const differences = `One run of 6,000 steps, not three of 50 epochs; every ${STRIDE}th test window.`;
  yield {
    setting,
    measure: "CRPS",
    ours: ours.crps,
    baseline: { label: "ridge", value: ridge.crps },
    paper: 0.3491,
    differences,
  };
  yield { setting, measure: "MSE", ours: ours.mse, baseline: { label: "ridge", value: ridge.mse }, paper: 0.4921 };
  yield {
    setting,
    measure: "share in the 90% band",
    ours: ours.coverage,
    baseline: { label: "ridge", value: ridge.coverage },
    paper: null,
  };
  yield { setting, measure: "seconds of training", ours: ours.fitSeconds, paper: null };

  const short = { steps: 10, trainSteps: 3000 };
  const fixed = (lastBeta: number): Promise<ScoredRun> => stats({ ...short, learnSchedule: false, lastBeta });
  const [learned, linear, fair] = [await stats(short), await fixed(0.1), await fixed(0.5)];
  yield {
    setting: `${setting}, T = 10`,
    measure: "CRPS",
    ours: learned.crps,
    baseline: { label: "the paper's control, linear to 0.1", value: linear.crps },
    ablation: { label: "a fair one, linear to 0.5", value: fair.crps },
    paper: null,
    differences: `3,000 steps. The control leaves 60% of the signal, and the fair one 5%. The paper compares on ETTm1: 0.3122 against 0.5031.`,
  };
}
