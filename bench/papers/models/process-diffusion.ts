/** Process diffusion generating predator-prey series, with Gaussian-process noise. */
import { predatorPrey } from "../../../src/synthetic/processes.ts";
import type { Run } from "../common.ts";
import { generateLike, toldApart } from "../generation.ts";
import type { PaperRow } from "../row.ts";

const [TRAINING_SERIES, TEST_SERIES] = [2000, 400];
const changes = { window: 64, noise: "gp", noiseLength: 0.1, trainSteps: 700, generateSteps: 25 };

export async function* benchmark(): AsyncGenerator<PaperRow> {
  const [training, real] = [predatorPrey(TRAINING_SERIES, 1), predatorPrey(TEST_SERIES, 2)];
  const score = async (run: Run): Promise<number> => toldApart(real, await generateLike(run, training, real));
  const run: Run = { id: "process-diffusion", preset: "quick", changes };
  yield {
    setting: "Predator-prey, generating 64 points",
    measure: "discriminator's accuracy",
    ours: await score(run),
    baseline: { label: "Gaussian", value: await score({ id: "gaussian", preset: "quick" }) },
    ablation: { label: "white noise", value: await score({ ...run, changes: { ...changes, noise: "white" } }) },
    paper: 0.5855,
    differences: `The quick preset with Gaussian-process noise of length ${changes.noiseLength}, ${changes.trainSteps} training steps and ${changes.generateSteps} sampling steps; ${TRAINING_SERIES} series to train and ${TEST_SERIES} to test, not 6,000 and 2,000; a forest and not a transformer.`,
  };
}
