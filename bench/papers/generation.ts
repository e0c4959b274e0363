/** Scoring generated windows against real ones. */
import { discriminate, examplesOf } from "../../src/audit/generated-scores.ts";
import { createRandom } from "../../src/numeric/random.ts";
import { type Dataset, gapsOf } from "../../src/table/dataset.ts";
import { fitAndFill, type Run } from "./common.ts";

/** Fits on `training`, and draws every cell of `real` anew: for series, one window on the time stamps of each group. */
export async function generateLike(run: Run, training: Dataset, real: Dataset): Promise<Dataset> {
  const data = { ...real, values: real.values.map(() => Number.NaN) };
  const { draws } = await fitAndFill(run, training, {
    task: "generate",
    horizon: 0,
    data,
    cells: gapsOf(data),
    draws: 1,
  });
  return { ...real, values: draws.values };
}

/** How often a forest tells whole generated windows from real ones; 0.5 is chance. */
export function toldApart(real: Dataset, generated: Dataset): number {
  const [ofReal, ofGenerated] = [real, generated].map((data) => examplesOf(data, real, real.groups[0].end));
  return discriminate(ofReal, ofGenerated, createRandom(3)).accuracy;
}
