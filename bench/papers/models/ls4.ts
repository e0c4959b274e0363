/** LS4 generating the series of FRED-MD, each an example in its own z-scores (its Table 1). */
import type { Settings } from "../../../src/models/settings.ts";
import { createRandom, shuffle } from "../../../src/numeric/random.ts";
import { mean, range, sorted } from "../../../src/numeric/summary.ts";
import { columnOf, type Dataset, datasetOf } from "../../../src/table/dataset.ts";
import { readSeries, standardised } from "../common.ts";
import { generateLike } from "../generation.ts";
import type { PaperRow } from "../row.ts";

const THINNING = 8;
const BINS = 50;

function asExamples(series: Float64Array[]): Dataset {
  const { length } = series[0];
  const groups = series.map((_, at) => ({ name: `${at}`, start: at * length, end: (at + 1) * length }));
  return {
    ...datasetOf(
      "series",
      ["value"],
      series.flatMap((values) => [...values]),
    ),
    groups,
  };
}

/** The mean absolute gap between histogram densities, over the real values' range and all time steps. */
function marginalScore(real: Dataset, generated: Dataset): number {
  const ascending = sorted(real.values);
  const width = (ascending[ascending.length - 1] - ascending[0]) / (BINS - 1e-9);
  const [ofReal, ofGenerated] = [real, generated].map(({ values }) =>
    range(BINS).map(
      (bin) => mean(values.map((value) => +(Math.floor((value - ascending[0]) / width) === bin))) / width,
    ),
  );
  return mean(ofReal.map((density, bin) => Math.abs(density - ofGenerated[bin])));
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const file = readSeries(folder, "series/fred_md.csv", ["date"]);
  const data = standardised(file, file);
  const series = data.features.map((_, feature) => columnOf(data, feature).filter((_, row) => row % THINNING === 0));
  shuffle(series, createRandom(1));
  const border = Math.round(0.8 * series.length);
  const [training, real] = [series.slice(0, border), series.slice(border)].map(asExamples);
  const score = async (id: string, changes: Settings): Promise<number> =>
    marginalScore(real, await generateLike({ id, preset: "quick", changes }, training, real));
  const whole = { window: series[0].length, latents: 5, outputSpread: 0.1 };
  yield {
    setting: "FRED-MD, generated series",
    measure: "marginal score",
    ours: await score("ls4", whole),
    baseline: { label: "Gaussian diffusion", value: await score("gaussian", {}) },
    ablation: { label: "no latents", value: await score("ls4", { ...whole, latent: false }) },
    paper: 0.0221,
    differences: `Every ${THINNING}th month; the quick preset, not 7,000 epochs of the full network; our own split. The training series themselves score ${marginalScore(real, training).toPrecision(3)}.`,
  };
}
