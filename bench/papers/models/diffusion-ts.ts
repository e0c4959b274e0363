/** Diffusion-TS generating windows of 24 hours of ETTh1. */
import { createRandom } from "../../../src/numeric/random.ts";
import { correlation } from "../../../src/numeric/summary.ts";
import { columnOf, type Dataset } from "../../../src/table/dataset.ts";
import { everyWindow, pickWindows, takeRows } from "../../../src/table/windows.ts";
import { readSeries } from "../common.ts";
import { generateLike, toldApart } from "../generation.ts";
import type { PaperRow } from "../row.ts";

const [WINDOW, WINDOWS] = [24, 800];

/** A tenth of the summed differences, over each pair of columns. */
function correlational(real: Dataset, generated: Dataset): number {
  const [ofReal, ofGenerated] = [real, generated].map((data) => {
    const columns = data.features.map((_, feature) => columnOf(data, feature));
    return columns.flatMap((a, at) => columns.slice(0, at).map((b) => correlation(a, b)));
  });
  return ofReal.reduce((sum, value, at) => sum + Math.abs(value - ofGenerated[at]), 0) / 10;
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const file = readSeries(folder, "series/ETTh1.csv", ["date"]);
  const picked = pickWindows(everyWindow(file, WINDOW), WINDOWS, createRandom(1));
  const real = takeRows(
    file,
    picked.map(({ start }) => ({ name: `${start}`, start, end: start + WINDOW })),
  );
  const ours = await generateLike({ id: "diffusion-ts", preset: "quick" }, file, real);
  const plain = await generateLike({ id: "diffusion-ts", preset: "quick", changes: { decompose: false } }, file, real);
  const gaussian = await generateLike({ id: "gaussian", preset: "quick" }, file, real);
  const measures = [
    {
      measure: "discriminative score",
      score: (generated: Dataset): number => Math.abs(toldApart(real, generated) - 0.5),
      paper: 0.061,
      differences: `The quick preset; ${WINDOWS} windows a side, told apart by a forest and not a GRU; one run.`,
    },
    {
      measure: "correlational score",
      score: (generated: Dataset): number => correlational(real, generated),
      paper: 0.049,
    },
  ];
  for (const { score, ...row } of measures) {
    yield {
      ...row,
      setting: "ETTh1, generating 24 rows",
      ours: score(ours),
      baseline: { label: "Gaussian", value: score(gaussian) },
      ablation: { label: "no trend and season layers", value: score(plain) },
    };
  }
}
