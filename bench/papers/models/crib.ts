/** CRIB on ETTh1 with single cells hidden, 24 rows to 24, split 60/20/20 (its Tables 8 and 15). */
import type { Settings } from "../../../src/models/settings.ts";
import { createRandom } from "../../../src/numeric/random.ts";
import { deviation } from "../../../src/numeric/summary.ts";
import type { Dataset } from "../../../src/table/dataset.ts";
import { interpolated } from "../../../src/table/interpolate.ts";
import { firstRows, fitAndFill, readSeries } from "../common.ts";
import { type ForecastTest, forecastScores, forecastTest, type Split, scoreForecaster } from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

const LAYOUT = { history: 24, horizon: 24, stride: 5, draws: 1 };
const SHORTENED = { trainSteps: 700, learningRate: 4e-3, dropout: 0 };
const PUBLISHED = [
  { share: 0.2, paper: 0.22 },
  { share: 0.7, paper: 0.288 },
];

/** Errors are in one deviation for all columns, taken from the training rows with gaps as zeros, as in the authors' code. */
function gappyTest(file: Dataset, share: number, history = LAYOUT.history): ForecastTest {
  const random = createRandom(1);
  const ends: Split["ends"] = [Math.floor(0.6 * file.rows), Math.floor(0.8 * file.rows), file.rows];
  const gappy = { ...file, values: file.values.map((value) => (random.uniform() < share ? Number.NaN : value)) };
  const unit = deviation(firstRows(gappy, ends[0]).values.map((value) => value || 0));
  const [whole, test] = [file, gappy].map((data) =>
    forecastTest({ data: { ...data, values: data.values.map((value) => value / unit) }, ends }, { ...LAYOUT, history }),
  );
  return { ...test, truth: whole.truth, request: { ...test.request, cells: whole.request.cells } };
}

/** Straight lines fill the training rows, and each test history from itself alone. */
function filledFirst(test: ForecastTest): ForecastTest {
  const asked = { ...test.request.data, values: interpolated(test.request.data, () => Number.NaN) };
  for (const cell of test.request.cells) asked.values[cell] = Number.NaN;
  return {
    ...test,
    data: { ...test.data, values: interpolated(test.data) },
    request: { ...test.request, data: asked },
  };
}

/** What a linear map reaches on the 70% row's test when it is shown every value. */
async function ridgeWithoutGaps(file: Dataset): Promise<number> {
  const { data, ends } = gappyTest(file, 0.7);
  const cell = data.values.findIndex((value) => Math.abs(value) > 0);
  const whole = { ...file, values: file.values.map((value) => (value * data.values[cell]) / file.values[cell]) };
  const { truth, request } = forecastTest({ data: whole, ends }, { ...LAYOUT, draws: 99 });
  const run = { id: "ridge", preset: "quick", changes: { history: LAYOUT.history } } as const;
  return forecastScores(truth, (await fitAndFill(run, firstRows(whole, ends[0]), request)).draws).mae;
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const file = readSeries(folder, "series/ETTh1.csv", ["date"]);
  const error = async (test: ForecastTest, changes: Settings = {}): Promise<number> =>
    (await scoreForecaster(test, { id: "crib", preset: "paper", changes: { ...SHORTENED, ...changes } })).mae;
  for (const { share, paper } of PUBLISHED) {
    const test = gappyTest(file, share);
    yield {
      setting: `ETTh1, 24 to 24, ${100 * share}% missing`,
      measure: "MAE",
      ours: await error(test),
      baseline: { label: "interpolated, then the same network", value: await error(filledFirst(test)) },
      ablation: { label: "no consistency", value: await error(test, { consistency: false }) },
      paper,
      differences: `700 steps at a rate of 0.004 without dropout, not 10 epochs at 0.001; the training targets have gaps too; the network sees each column's z-scores; every ${LAYOUT.stride}th test window.`,
    };
  }

  yield {
    setting: "ETTh1, 24 to 24, nothing missing, by ridge regression",
    measure: "MAE",
    ours: await ridgeWithoutGaps(file),
    paper: 0.288,
    differences: "In the unit of the 70% row, whose published figure this is.",
  };

  const test = gappyTest(file, 0.7, 96);
  const quickError = async (on: ForecastTest, changes: Settings = {}): Promise<number> =>
    (await scoreForecaster(on, { id: "crib", preset: "quick", changes })).mae;
  yield {
    setting: "ETTh1, 96 to 24, 70% missing, the quick preset",
    measure: "MAE",
    ours: await quickError(test),
    baseline: { label: "interpolated, then the same network", value: await quickError(filledFirst(test)) },
    ablation: { label: "no consistency", value: await quickError(test, { consistency: false }) },
    paper: null,
  };
}
