/** The staged forward process against plain diffusion: on the paper's synthetic recipe (its Table 14), and on ETTh1. */
import type { Settings } from "../../../src/models/settings.ts";
import { threeTones } from "../../../src/synthetic/three-tones.ts";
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

function staged(changes: Settings): Run {
  return { id: "decomposed-forward", preset: "quick", changes: { trainSteps: 700, validation: 0, ...changes } };
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const [training, truth] = [threeTones(900, 1), threeTones(30, 2)];
  const onTones = async (run: Run): Promise<number> =>
    forecastScores(truth, (await fitAndFill(run, training, forecastRequest(truth, 32, 16))).draws).mse;
  yield {
    setting: "Three tones, 3 sinusoids",
    measure: "MSE",
    ours: await onTones(staged({ components: 3 })),
    baseline: { label: "ridge", value: await onTones({ id: "ridge", preset: "quick" }) },
    ablation: { label: "plain diffusion", value: await onTones(staged({ components: 0 })) },
    paper: 0.078,
    differences:
      "96 rows to 32, not 700 to 300, with about 8 cycles in 128 rows; 900 and 30 series, not 9,000 and 1,000; the quick preset cut to 700 steps; the mean of 16 draws, not the median. The paper's plain diffusion scores 0.095.",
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
      differences:
        "The paper has ETTm1. The quick preset cut to 700 steps, on the first 16 months; 8 draws at every 199th test window.",
    };
  }
}
