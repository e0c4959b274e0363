/** The staged forward process against plain diffusion: on the paper's synthetic recipe (its Table 14), and on ETTh1. */
import type { Settings } from "../../../src/models/settings.ts";
import { range } from "../../../src/numeric/summary.ts";
import { seriesSet } from "../../../src/synthetic/series-set.ts";
import { threeTones } from "../../../src/synthetic/three-tones.ts";
import type { Dataset } from "../../../src/table/dataset.ts";
import { fitAndFill, type Run } from "../common.ts";
import {
  etth1,
  forecastRequest,
  forecastScores,
  forecastTest,
  scoreBaseline,
  scoreForecaster,
} from "../forecasting.ts";
import type { PaperRow } from "../row.ts";

const STEPS = 400;

function staged(changes: Settings): Run {
  return { id: "decomposed-forward", preset: "quick", changes: { trainSteps: STEPS, validation: 0, ...changes } };
}

/** A control for `threeTones`: all series share their frequencies, so the network need not find them in each history. */
function sharedTones(count: number, seed: number): Dataset {
  return seriesSet(["tones"], count, seed, (random) => {
    const tones = [5, 8, 11].map((cycles, tone) => ({
      turns: cycles / 128,
      phase: random.uniform(),
      size: tone === 0 ? 1 : 0.1 + 0.9 * random.uniform(),
    }));
    const valueAt = (time: number): number =>
      tones.reduce((sum, { turns, phase, size }) => sum + size * Math.sin(2 * Math.PI * (turns * time + phase)), 0);
    return { times: range(224), rows: range(224).map((time) => [valueAt(time)]) };
  });
}

async function onTones(
  make: typeof sharedTones,
): Promise<Pick<PaperRow, "measure" | "ours" | "baseline" | "ablation">> {
  const [training, truth] = [make(900, 1), make(30, 2)];
  const error = async (run: Run): Promise<number> =>
    forecastScores(truth, (await fitAndFill(run, training, forecastRequest(truth, 32, 16))).draws).mse;
  return {
    measure: "MSE",
    ours: await error(staged({ components: 3 })),
    baseline: { label: "ridge", value: await error({ id: "ridge", preset: "quick" }) },
    ablation: { label: "plain diffusion", value: await error(staged({ components: 0 })) },
  };
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  yield {
    setting: "Three tones, 3 sinusoids",
    ...(await onTones(threeTones)),
    paper: null,
    differences: `96 rows to 32, not 700 to 300, with about 8 cycles in 128 rows; 900 and 30 series, not 9,000 and 1,000; the quick preset cut to ${STEPS} steps; the mean of 16 draws, not the median. The paper's 0.078 (plain diffusion: 0.095) is not comparable at this budget.`,
  };
  yield {
    setting: "Three tones of shared frequencies, 3 sinusoids",
    ...(await onTones(sharedTones)),
    paper: null,
    differences: "Our control, and an easier task: 5, 8 and 11 cycles in 128 rows in every series, at random phases.",
  };

  const test = forecastTest(etth1(folder), { history: 96, horizon: 48, stride: 199, draws: 8 });
  const [ridge, plain] = [await scoreBaseline(test), await scoreForecaster(test, staged({ components: 0 }))];
  for (const basis of ["fourier", "wavelet"]) {
    yield {
      setting: `ETTh1, 96 to 48, 2 ${basis} components`,
      measure: "CRPS",
      ours: (await scoreForecaster(test, staged({ basis }))).crps,
      baseline: { label: "ridge", value: ridge.crps },
      ablation: { label: "plain diffusion", value: plain.crps },
      paper: null,
      differences: `The paper has ETTm1. The quick preset cut to ${STEPS} steps, on the first 16 months; 8 draws at every 199th test window.`,
    };
  }
}
