/** D3VAE on the first 871 rows of ETTh1, 16 rows to 16, scored on the last column (its Table 2). */
import type { Settings } from "../../../src/models/settings.ts";
import { firstRows, readSeries } from "../common.ts";
import { forecastTest, type ScoredRun, scoreBaseline, scoreForecaster, splitByShares } from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const split = splitByShares(firstRows(readSeries(folder, "series/ETTh1.csv", ["date"]), 871));
  const all = forecastTest(split, { history: 16, horizon: 16, stride: 1, draws: 19 });
  const width = split.data.features.length;
  const cells = all.request.cells.filter((cell) => cell % width === width - 1);
  const test = { ...all, request: { ...all.request, cells } };
  const d3vae = (changes: Settings): Promise<ScoredRun> =>
    scoreForecaster(test, { id: "d3vae", preset: "quick", changes: { window: 16, ...changes } });
  const [ours, clean, ridge] = [await d3vae({}), await d3vae({ coupledDiffusion: false }), await scoreBaseline(test)];
  const row = (measure: "mse" | "mae", paper: number): PaperRow => ({
    setting: "ETTh1, first 871 rows, 16 to 16",
    measure: measure.toUpperCase(),
    ours: ours[measure],
    baseline: { label: "ridge", value: ridge[measure] },
    ablation: { label: "no coupled diffusion", value: clean[measure] },
    paper,
  });
  yield row("mse", 0.374);
  yield {
    ...row("mae", 0.488),
    differences:
      "The quick preset with its two extensions and a gentler schedule; one run, not five; trained to forecast every column; the mean of 19 draws. The paper calls this error CRPS.",
  };
}
