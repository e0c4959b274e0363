/** The training run of a forecaster whose state is one network's weights. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Checkpoint, cosineRate, type Loss, type Parameters, type Weights } from "../../../tensor/index.ts";
import { type NetworkPlan, trainNetwork, watching, withWeights } from "../../common/train-network.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import type { ForecastExamples } from "./examples.ts";
import type { Forecaster } from "./forecaster.ts";
import type { ForecastSettings } from "./settings.ts";
import { forecastScore } from "./validate.ts";
import type { ForecastShape } from "./windows.ts";

export interface ForecasterState extends ForecastShape {
  checkpoint: Checkpoint;
}

export interface ForecasterTraining<State, Network> extends Pick<NetworkPlan<State>, "clip" | "stage" | "span"> {
  examples: ForecastExamples;
  create(store: Parameters): Network;
  loss(network: Network, random: Random, step: number): Loss;
  /** For scoring a snapshot on the held-out windows. */
  forecaster(network: Network): Forecaster;
  stateOf(checkpoint: Checkpoint): State;
  /** Live values for the view. */
  watch?(network: Network, step: number): Promise<FitEvent<never>>;
}

/** Keeps the weights that forecast the held-out windows best. */
export function trainForecaster<State extends ForecasterState, Network>(
  data: Dataset,
  context: FitContext<ForecastSettings, State>,
  { examples: { heldOut }, create, loss, forecaster, stateOf, watch, ...options }: ForecasterTraining<State, Network>,
): AsyncGenerator<FitEvent<State>, State> {
  const validate = (weights: Weights): Promise<number> =>
    withWeights(weights, (store) =>
      forecastScore(forecaster(create(store)), data, heldOut, context.random.fork("validation")),
    );

  return trainNetwork(context, (store) => {
    const network = create(store);
    return {
      schedule: cosineRate(),
      clip: 1,
      average: 0.99,
      ...options,
      loss: (stream, step) => loss(network, stream, step),
      after: watch && watching(context.settings, (step) => watch(network, step)),
      validate: heldOut.length > 0 ? validate : undefined,
      snapshot: stateOf,
    };
  });
}
