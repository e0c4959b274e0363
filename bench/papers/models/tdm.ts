/** TDM: two of the paper's small tables, and a ring. */
import { mean, range } from "../../../src/numeric/summary.ts";
import { ring } from "../../../src/synthetic/ring.ts";
import { completed } from "../../../src/table/draws.ts";
import type { Run } from "../common.ts";
import type { PaperRow } from "../row.ts";
import { errorsByColumn, hideIndependently, imputeRows, readRows, withChanges } from "../tables.ts";

const ours: Run = { id: "tdm", preset: "quick", changes: { trainSteps: 500 } };

async function compare(
  score: (run: Run) => Promise<number>,
): Promise<Pick<PaperRow, "ours" | "baseline" | "ablation" | "paper">> {
  return {
    ours: await score(ours),
    baseline: { label: "mean", value: await score({ id: "mean", preset: "quick" }) },
    ablation: { label: "no map", value: await score(withChanges(ours, { transform: "identity" })) },
    paper: null,
  };
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  for (const name of ["seeds", "glass"]) {
    const truth = await readRows(folder, name);
    const data = hideIndependently(truth, 0.3);
    yield {
      setting: `${name}, 30% hidden`,
      measure: "MAE",
      ...(await compare(async (run) => {
        const errors = errorsByColumn(truth, await imputeRows(run, data, data, 1), { unit: "deviation", point: mean });
        return mean(errors.flat().map(Math.abs));
      })),
      differences:
        "The quick preset cut to 500 steps, not 10,000; one mask, not ten; the class column is kept. The paper gives only plots.",
    };
  }
  const truth = ring();
  const gappy = range(truth.rows).filter((row) => row % 5 < 2);
  const data = { ...truth, values: truth.values.slice() };
  for (const row of gappy) data.values[2 * row + (row % 2)] = Number.NaN;
  yield {
    setting: "Ring, 40% of the rows lack a coordinate",
    measure: "mean distance from the ring",
    ...(await compare(async (run) => {
      const values = completed(data, await imputeRows(run, data, data, 1), 0);
      return mean(gappy.map((row) => Math.abs(Math.hypot(values[2 * row], values[2 * row + 1]) - 1)));
    })),
    differences: "The paper shows such shapes only as pictures, and gives no formula for them.",
  };
}
