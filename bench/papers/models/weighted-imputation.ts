/** Weighted imputation: the paper's synthetic set and one real table, under masks that depend on complete columns. */
import { mean, sorted } from "../../../src/numeric/summary.ts";
import { hideByOthers, nonlinearColumns } from "../../../src/synthetic/shifted-mask.ts";
import { columnOf, type Dataset } from "../../../src/table/dataset.ts";
import { completed } from "../../../src/table/draws.ts";
import type { Run } from "../common.ts";
import type { PaperRow } from "../row.ts";
import { errorsByColumn, imputeRows, meanSquare, readRows, withChanges } from "../tables.ts";

const ours: Run = { id: "weighted-imputation", preset: "paper" };
const RUNS = [ours, { id: "mean", preset: "quick" } as const, withChanges(ours, { weighting: false })];
const STRENGTHS = [-3, -2, -1, 0, 1, 2, 3];
const MEASURES = [
  { measure: "RMSE over that without weights", paper: 0.97 },
  { measure: "Wasserstein distance over that without weights", paper: 0.93 },
];

async function scores(run: Run, truth: Dataset, data: Dataset, targets: number[]): Promise<number[]> {
  const draws = await imputeRows(run, data, data, 1);
  const filled = { ...data, values: completed(data, draws, 0) };
  const distance = targets.reduce((sum, feature) => {
    const [real, own] = [truth, filled].map((table) => sorted(columnOf(table, feature)));
    return sum + mean(real.map((value, at) => Math.abs(value - own[at])));
  }, 0);
  return [Math.sqrt(meanSquare(errorsByColumn(truth, draws, { unit: "own", point: mean }).flat())), distance];
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const tables = [
    {
      title: "The paper's synthetic set",
      truth: nonlinearColumns(3000),
      targets: [3, 4],
      drivers: [0, 1, 2],
      real: false,
    },
    {
      title: "Concrete",
      truth: await readRows(folder, "concrete"),
      targets: [0, 3, 5, 8],
      drivers: [1, 4, 7],
      real: true,
    },
  ];
  for (const { title, truth, targets, drivers, real } of tables) {
    const masks: number[][][] = [];
    for (const strength of STRENGTHS) {
      const data = hideByOthers(truth, { targets, drivers, strength }, 10 + strength);
      const runs: number[][] = [];
      for (const run of RUNS) runs.push(await scores(run, truth, data, targets));
      masks.push(runs);
    }
    for (const [at, { measure, paper }] of MEASURES.entries()) {
      const ratio = (run: number): number => mean(masks.map((runs) => runs[run][at] / runs[2][at]));
      yield {
        setting: `${title}, 30% of ${targets.length} columns hidden by the others`,
        measure,
        ours: ratio(0),
        baseline: { label: "mean", value: ratio(1) },
        ablation: { label: "no weights", value: ratio(2) },
        paper: real ? paper : null,
        differences: `Linear regressors; one mask at each strength from -3 to 3, not 35, on fixed columns. ${real ? "The paper's figure is its mean over eight tables and three regressors." : "The paper gives only plots."}`,
      };
    }
  }
}
