/** MissDiff: imputing two UCI tables, and generating the paper's Bayesian network from incomplete rows. */
import { mean, median } from "../../../src/numeric/summary.ts";
import { bayesianNetwork } from "../../../src/synthetic/bayesian-network.ts";
import { firstRows, type Run } from "../common.ts";
import type { PaperRow } from "../row.ts";
import {
  columnShapes,
  errorsByColumn,
  generateRows,
  hideIndependently,
  hideInEachRow,
  imputeRows,
  meanSquare,
  readRows,
  splitRows,
  withChanges,
} from "../tables.ts";

const ours: Run = { id: "missdiff", preset: "quick", changes: { trainSteps: 1500, compare: false } };
const meanFill = withChanges(ours, { missingLoss: "mean-fill" });
const TABLES = [
  { name: "concrete", title: "Concrete", paper: 0.161 },
  { name: "wine_quality_white", title: "White wine", paper: 0.053 },
];

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  for (const { name, title, paper } of TABLES) {
    const file = await readRows(folder, name);
    const [truth] = splitRows(file, [file.rows]);
    const training = hideInEachRow(truth, 0.2);
    const data = firstRows(training, 500);
    const score = async (run: Run): Promise<number> => {
      const errors = errorsByColumn(truth, await imputeRows(run, training, data, 10), { unit: "range", point: median });
      return mean(errors.map((own) => Math.sqrt(meanSquare(own))));
    };
    yield {
      setting: `${title}, a fifth of each row hidden`,
      measure: "RMSE",
      ours: await score(ours),
      baseline: { label: "mean", value: await score({ id: "mean", preset: "quick" }) },
      ablation: { label: "mean fill", value: await score(meanFill) },
      paper,
      differences:
        "The quick preset cut to 1,500 steps; the median of 10 draws, not 100; 500 of the training rows scored, in column ranges; one run, not five. The paper does not state its split, scaling or which wines.",
    };
  }
  const real = bayesianNetwork();
  const score = async (run: Run): Promise<number> =>
    columnShapes(real, await generateRows(run, hideIndependently(real, 0.5), 2000));
  yield {
    setting: "Bayesian network, 50% hidden",
    measure: "column shapes (1 is best)",
    ours: await score(ours),
    baseline: { label: "complete rows only", value: await score(withChanges(ours, { missingLoss: "delete" })) },
    ablation: { label: "mean fill", value: await score(meanFill) },
    paper: null,
    differences: "The paper gives only a curve, of a score that also counts pair trends. 2,000 rows; one run.",
  };
}
