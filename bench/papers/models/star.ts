/** STAR on ETTh1, 96 rows to 96, with the paper's split of 12, 4 and 4 months (its Tables 2, 4 and 5). */
import type { Settings } from "../../../src/models/settings.ts";
import { etth1, forecastTest, type ScoredRun, scoreBaseline, scoreForecaster } from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

const STRIDE = 7;

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const test = forecastTest(etth1(folder), { history: 96, horizon: 96, stride: STRIDE, draws: 19 });
  const star = (changes: Settings): Promise<ScoredRun> =>
    scoreForecaster(test, { id: "star", preset: "quick", changes });
  const [ours, ablated, ridge] = [await star({}), await star({ globalShape: false }), await scoreBaseline(test)];
  const row = (measure: "mse" | "mae", paper: number): PaperRow => ({
    setting: "ETTh1, 96 to 96",
    measure: measure.toUpperCase(),
    ours: ours[measure],
    baseline: { label: "ridge", value: ridge[measure] },
    ablation: { label: "no global shape", value: ablated[measure] },
    paper,
  });
  yield row("mse", 0.374);
  yield {
    ...row("mae", 0.396),
    differences: `The quick preset: depth 2, not 8 (the paper has 0.394 and 0.409 there); patches of 24, not 12; 800 steps of 10 windows, not 100 epochs; every ${STRIDE}th test window.`,
  };
}
