/** SFdiff against diffusing the horizon alone: on Exchange (its Tables 1 and 2), and on a toy with spikes (Table 7). */
import { crpsSum } from "../../../src/audit/quantile-crps.ts";
import { createRandom } from "../../../src/numeric/random.ts";
import { vanDerPol } from "../../../src/synthetic/van-der-pol.ts";
import { firstRows, fitAndFill, type Run, readSeries } from "../common.ts";
import { type ForecastTest, forecastScores, forecastTest, splitByShares } from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

async function compare(
  { data, ends, truth, request }: ForecastTest,
  changes: Run["changes"],
  score: typeof crpsSum,
): Promise<Pick<PaperRow, "ours" | "baseline" | "ablation">> {
  const scored = async (run: Run): Promise<number> =>
    score(truth, (await fitAndFill(run, firstRows(data, ends[0]), request)).draws) ?? Number.NaN;
  const sfdiff = (selfGeneration: boolean): Promise<number> =>
    scored({ id: "sfdiff", preset: "quick", changes: { trainSteps: 600, selfGeneration, ...changes } });
  return {
    ours: await sfdiff(true),
    baseline: { label: "ridge", value: await scored({ id: "ridge", preset: "quick" }) },
    ablation: { label: "horizon only", value: await sfdiff(false) },
  };
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const data = readSeries(folder, "series/exchange_rate.csv", ["day"]);
  const exchange = forecastTest(
    { data, ends: [6071, 6071, 6221] },
    { history: 48, horizon: 30, stride: 30, draws: 20 },
  );
  yield {
    setting: "Exchange, 30 ahead",
    measure: "CRPS-sum",
    ...(await compare(exchange, {}, crpsSum)),
    paper: 0.005,
    differences:
      "The paper's split is not in its text; this is the usual one, with 6,071 rows to train and five windows. The quick preset cut to 600 steps; 20 draws; one run, not five.",
  };

  const toy = forecastTest(splitByShares(vanDerPol()), { history: 48, horizon: 24, stride: 17, draws: 8 });
  const random = createRandom(3);
  const { values } = toy.request.data;
  for (let cell = 0; cell < values.length; cell++) if (random.uniform() < 1 / 8) values[cell] += random.normal();
  yield {
    setting: "Van der Pol with spikes, 48 to 24",
    measure: "MSE",
    ...(await compare(
      toy,
      { corruption: 0.5, acrossColumns: true, perWindow: false, batchCells: 2400 },
      (truth, draws) => forecastScores(truth, draws).mse,
    )),
    paper: 0.0006,
    differences:
      "In z-scores; the paper's equation diverges as printed, and its lengths and network are not given. The quick preset cut to 600 steps; the mean of 8 draws.",
  };
}
