/** The paper's question on small digits: how does the error grow as more of the training pixels are missing? */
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

const BRIGHTEST = 16;
const ours: Run = {
  id: "latent-diffusion",
  preset: "quick",
  changes: { trainSteps: 800, autoencoderSteps: 800, compare: false },
};

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const [whole, truth] = splitRows(await readRows(folder, "digits_8x8", { ignore: ["digit"] }), [1600, 150]);
  const data = hideIndependently(truth, 0.5, 2);
  for (const share of [0, 0.5, 0.8]) {
    const score = async (run: Run): Promise<number> => {
      const draws = await imputeRows(run, hideIndependently(whole, share), data, 8);
      return meanSquare(errorsByColumn(truth, draws, { unit: "own", point: mean }).flat()) / BRIGHTEST ** 2;
    };
    yield {
      setting: `8 x 8 digits, trained with ${100 * share}% hidden, tested with 50%`,
      measure: "MSE",
      ours: await score(ours),
      baseline: {
        label: "autoencoder alone",
        value: await score(withChanges(ours, { imputer: "autoencoder", trainSteps: 1 })),
      },
      ablation: { label: "data space", value: await score(withChanges(ours, { space: "data" })) },
      paper: null,
      differences:
        share === 0.8
          ? "The paper gives only curves, on MNIST. Here: UCI digits, 1,600 to train and 150 to test; MLPs; the quick preset cut to 800 steps a stage; the mean of 8 draws, on gaps alone; one run, not three."
          : undefined,
    };
  }
}
