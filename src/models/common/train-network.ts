/** Fitting a model whose state holds one network's checkpoint. */
import { type Checkpoint, Parameters, type Training, train, type Weights } from "../../tensor/index.ts";
import type { FitContext, FitEvent } from "../contract.ts";
import type { TrainingSettings } from "./settings/training.ts";

export type NetworkPlan<State> = Omit<
  Training<State, FitEvent<never>>,
  "parameters" | "steps" | "rate" | "random" | "resume"
>;

/** `planFor` builds the network on fresh weights, which are freed afterwards. */
export async function* trainNetwork<State extends { checkpoint: Checkpoint }>(
  { settings, random, resume }: FitContext<TrainingSettings, State>,
  planFor: (store: Parameters) => NetworkPlan<State>,
): AsyncGenerator<FitEvent<State>, State> {
  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const plan = planFor(parameters);
    const checkpoint = yield* train({
      ...plan,
      parameters,
      steps: settings.trainSteps,
      rate: settings.learningRate,
      random: random.fork("batches"),
      resume: resume?.checkpoint,
    });
    return plan.snapshot(checkpoint);
  } finally {
    parameters.dispose();
  }
}

/** Opens a snapshot's weights for as long as `use` takes, as in validation. */
export async function withWeights<Result>(
  weights: Weights,
  use: (store: Parameters) => Promise<Result>,
): Promise<Result> {
  const store = Parameters.from(weights);
  try {
    return await use(store);
  } finally {
    store.dispose();
  }
}

const WATCHES = 12;

/** An `after` that takes live values for the view at the first step, and a dozen times after. */
export function watching(
  { trainSteps }: TrainingSettings,
  look: (step: number) => Promise<FitEvent<never>>,
): (step: number) => AsyncGenerator<FitEvent<never>> {
  return async function* (step): AsyncGenerator<FitEvent<never>> {
    if (step === 1 || step % Math.ceil(trainSteps / WATCHES) === 0) yield look(step);
  };
}
