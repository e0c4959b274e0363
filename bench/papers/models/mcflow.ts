/** MCFlow: held-out rows of Letter Recognition. */
import { mean } from "../../../src/numeric/summary.ts";
import type { Run } from "../common.ts";
import type { PaperRow } from "../row.ts";
import {
  errorsByColumn,
  hideIndependently,
  imputeRows,
  meanSquare,
  readRows,
  splitRows,
  withChanges,
} from "../tables.ts";

const ours: Run = { id: "mcflow", preset: "quick" };

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const file = await readRows(folder, "letter");
  const width = file.features.length;
  const numbers = {
    ...file,
    features: file.features.slice(0, -1),
    values: file.values.filter((_, cell) => cell % width < width - 1),
  };
  const [learned, truth] = splitRows(numbers, [16_000, 4000]);
  const [training, data] = [hideIndependently(learned, 0.2), hideIndependently(truth, 0.2, 2)];
  const score = async (run: Run): Promise<number> => {
    const draws = await imputeRows(run, training, data, 1);
    return Math.sqrt(meanSquare(errorsByColumn(truth, draws, { unit: "range", point: mean }).flat()));
  };
  yield {
    setting: "Letter, 20% hidden, held-out rows",
    measure: "RMSE",
    ours: await score(ours),
    baseline: { label: "mean", value: await score({ id: "mean", preset: "quick" }) },
    ablation: { label: "no alternation", value: await score(withChanges(ours, { alternate: false })) },
    paper: 0.1033,
    differences:
      "The quick preset, not up to 500 epochs; one fold, not five; errors are in the ranges of the held-out rows.",
  };
}
