/** IM-IWAE: gaps that depend on the other columns, and the mean of the paper's Gaussian mixture. */
import { createRandom } from "../../../src/numeric/random.ts";
import { mean, range } from "../../../src/numeric/summary.ts";
import { patternMixtureWithTruth } from "../../../src/synthetic/pattern-mixture.ts";
import { columnOf, type Dataset, withoutCells } from "../../../src/table/dataset.ts";
import { completed } from "../../../src/table/draws.ts";
import { type Run, standardised } from "../common.ts";
import type { PaperRow } from "../row.ts";
import { errorsByColumn, imputeRows, meanSquare, readRows, withChanges } from "../tables.ts";

const ours: Run = { id: "im-iwae", preset: "quick" };
const notMiwae = withChanges(ours, { maskModel: "full" });
const gaussian: Run = { id: "gaussian", preset: "quick" };
const MASKS = 3;

/** Each cell's log odds of being hidden are a random linear function of the row's other cells. */
function hideByOthers(data: Dataset, seed: number): Dataset {
  const random = createRandom(seed);
  const columns = range(data.features.length);
  const weights = columns.map((own) => columns.map((other) => (own === other ? 0 : random.normal())));
  const { values } = standardised(data, data);
  const hidden = Uint8Array.from(values, (_, cell) => {
    const own = cell % columns.length;
    const logit = weights[own].reduce((sum, weight, other) => sum + weight * values[cell - own + other], -0.6);
    return Number(random.uniform() < 1 / (1 + Math.exp(-logit)));
  });
  return withoutCells(data, hidden);
}

async function compare(
  score: (run: Run) => Promise<number>,
): Promise<Pick<PaperRow, "ours" | "baseline" | "ablation">> {
  return {
    ours: await score(ours),
    baseline: { label: "Gaussian", value: await score(gaussian) },
    ablation: { label: "not-MIWAE", value: await score(notMiwae) },
  };
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const banknote = await readRows(folder, "banknote", { ignore: ["class"] });
  yield {
    setting: "Banknote, gaps that depend on the other columns",
    measure: "RMSE",
    ...(await compare(async (run) => {
      const scores: number[] = [];
      for (const seed of range(MASKS)) {
        const data = hideByOthers(banknote, seed + 1);
        const errors = errorsByColumn(banknote, await imputeRows(run, data, data, 100), {
          unit: "deviation",
          point: mean,
        });
        scores.push(Math.sqrt(meanSquare(errors.flat())));
      }
      return mean(scores);
    })),
    paper: 0.62,
    differences: `The quick preset; ${MASKS} masks, not 50, with our own logistic weights; the mean of 100 resampled draws; empty rows are kept.`,
  };
  const { data, truth } = patternMixtureWithTruth(5000);
  yield {
    setting: "Gaussian mixture",
    measure: "absolute error of the mean of x3",
    ...(await compare(async (run) => {
      const values = completed(data, await imputeRows(run, data, data, 1), 0);
      return Math.abs(mean(columnOf({ ...data, values }, 2)) - mean(columnOf(truth, 2)));
    })),
    paper: null,
    differences:
      "The paper gives only box plots. The quick preset; 5,000 rows, not 20,000; one run; the mean of one completed table.",
  };
}
