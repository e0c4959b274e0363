/** Diff-Joint on its paper's synthetic table, where the meaningful gaps are known. */
import { mean } from "../../../src/numeric/summary.ts";
import { meaningfulGaps } from "../../../src/synthetic/bayesian-network.ts";
import type { Dataset } from "../../../src/table/dataset.ts";
import { completed, type Draws } from "../../../src/table/draws.ts";
import { filledOnly, isKeptEmpty } from "../../../src/table/kept-empty.ts";
import { overruled } from "../../../src/table/rulings.ts";
import type { Run } from "../common.ts";
import type { PaperRow } from "../row.ts";
import { errorsByColumn, hideIndependently, imputeRows, meanSquare, splitRows, withChanges } from "../tables.ts";

const ours: Run = { id: "diff-joint", preset: "quick", changes: { keepEmpty: true, samples: 16 } };
const CANDIDATES = ["C1", "D2", "D3"];
const PAPER = { accuracy: 63.65, recall: 76.55, precision: 50.8, "RMSE of C2": 5.06 };

function scoresOf(truth: Dataset, data: Dataset, draws: Draws): typeof PAPER {
  const values = completed(data, filledOnly(draws));
  const cells = [...draws.cells];
  const percent = (among: number[], test: (cell: number) => boolean): number =>
    100 * mean(among.map((cell) => +test(cell))) || 0;
  const meaningful = (cell: number): boolean => Number.isNaN(truth.values[cell]);
  const kept = (cell: number): boolean => isKeptEmpty(draws, cell);
  const discrete = cells.filter((cell) => truth.features[cell % truth.features.length].categories);
  return {
    accuracy: percent(discrete, (cell) => Object.is(values[cell], truth.values[cell])),
    recall: percent(cells.filter(meaningful), kept),
    precision: percent(cells.filter(kept), meaningful),
    "RMSE of C2": Math.sqrt(meanSquare(errorsByColumn(truth, draws, { unit: "own", point: mean })[1])),
  };
}

export async function* benchmark(): AsyncGenerator<PaperRow> {
  const [whole, truth] = splitRows(meaningfulGaps(3000), [2000, 1000]);
  const [training, data] = [hideIndependently(whole, 0.3), hideIndependently(truth, 0.3, 2)];
  const others = ["C2", "D1"].map((column) => ({ column, keepEmpty: false }));
  const score = async (run: Run, kept: string[] = []): Promise<typeof PAPER> => {
    const rulings = [...others, ...kept.map((column) => ({ column, keepEmpty: true }))];
    return scoresOf(truth, data, overruled(data, await imputeRows(run, training, data, 16), rulings));
  };
  const own = await score(ours);
  const voted = await score(withChanges(ours, { flagRule: "vote" }));
  const blanket = await score({ id: "mean", preset: "quick" }, CANDIDATES);
  for (const measure of Object.keys(PAPER) as (keyof typeof PAPER)[]) {
    yield {
      setting: "Synthetic table, 30% hidden",
      measure,
      ours: own[measure],
      baseline: { label: "mean or mode, every candidate gap kept empty", value: blanket[measure] },
      ablation: { label: "vote alone", value: voted[measure] },
      paper: PAPER[measure],
      differences:
        measure === "RMSE of C2"
          ? "The quick preset with 16 samples; 2,000 rows to train and 1,000 to test, not 14,000 and 6,000; every column is a candidate in training, and C2 and D1 are then overruled; accuracy counts D1; one run."
          : undefined,
    };
  }
}
