/** The training run of a forecaster whose state is one network's weights. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Checkpoint, cosineRate, type Loss, Parameters, train, type Weights } from "../../../tensor/index.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import type { ForecastExamples } from "./examples.ts";
import type { Forecaster } from "./forecaster.ts";
import type { ForecastSettings } from "./settings.ts";
import { forecastScore } from "./validate.ts";
import type { ForecastShape } from "./windows.ts";

export interface ForecasterState extends ForecastShape {
  checkpoint: Checkpoint;
}

export interface ForecasterTraining<State, Network> {
  examples: ForecastExamples;
  create(store: Parameters): Network;
  loss(network: Network, random: Random, step: number): Loss;
  /** For scoring a snapshot on the held-out windows. */
  forecaster(network: Network): Forecaster;
  stateOf(checkpoint: Checkpoint): State;
}

export async function* trainForecaster<State extends ForecasterState, Network>(
  data: Dataset,
  { settings, random, resume }: FitContext<ForecastSettings, State>,
  { examples: { heldOut }, create, loss, forecaster, stateOf }: ForecasterTraining<State, Network>,
): AsyncGenerator<FitEvent<State>, State> {
  const validate = async (weights: Weights): Promise<number> => {
    const candidate = Parameters.from(weights);
    const scoring = forecastScore(forecaster(create(candidate)), data, heldOut, random.fork("validation"));
    return scoring.finally(() => candidate.dispose());
  };
  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const network = create(parameters);
    return stateOf(
      yield* train({
        parameters,
        steps: settings.trainSteps,
        rate: settings.learningRate,
        schedule: cosineRate(),
        clip: 1,
        average: 0.99,
        random: random.fork("batches"),
        resume: resume?.checkpoint,
        loss: (stream, step) => loss(network, stream, step),
        validate: heldOut.length > 0 ? validate : undefined,
        snapshot: stateOf,
      }),
    );
  } finally {
    parameters.dispose();
  }
}
