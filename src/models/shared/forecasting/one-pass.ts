/** What forecasters without a reverse chain share: they answer in one pass, and train alike. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";
import { type Checkpoint, cosineRate, type Loss, Parameters, train, type Weights } from "../../../tensor/index.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import type { ForecastExamples } from "./examples.ts";
import type { Forecaster } from "./forecaster.ts";
import type { ForecastSettings } from "./settings.ts";
import { forecastScore } from "./validate.ts";
import type { ForecastShape } from "./windows.ts";

/** `forecast` gives z-scores as [windows, features, horizon], and every draw repeats them. */
export function pointForecaster(
  shape: ForecastShape,
  valuesPerDraw: number,
  forecast: (data: Dataset, windows: Window[]) => Promise<Float32Array>,
): Forecaster {
  const size = shape.features * shape.horizon;
  return {
    shape,
    valuesPerDraw,
    async *draw(data, windows, draws): AsyncGenerator<number, Float32Array> {
      const points = await forecast(data, windows);
      yield 1;
      return new Float32Array(points.length * draws).map(
        (_, at) => points[Math.floor(at / size / draws) * size + (at % size)],
      );
    },
  };
}

export interface OnePassPlan<Network, State> {
  examples: ForecastExamples;
  build(store: Parameters): Network;
  loss(network: Network, windows: Window[], random: Random): Loss;
  forecaster(network: Network): Forecaster;
  stateOf(checkpoint: Checkpoint): State;
  /** Live values for the view, taken at the first step and a dozen times after. */
  watch?(network: Network, step: number): Promise<FitEvent<never>>;
  stage?: string;
  span?: [from: number, to: number];
}

const WATCHES = 12;

/** Trains a network, and keeps the weights that forecast the held-out windows best. */
export async function* fitOnePass<Network, State extends { checkpoint: Checkpoint }>(
  data: Dataset,
  { settings, random, resume }: FitContext<ForecastSettings, State>,
  { examples, build, loss, forecaster, stateOf, watch, stage, span }: OnePassPlan<Network, State>,
): AsyncGenerator<FitEvent<State>, State> {
  const validate = async (weights: Weights): Promise<number | undefined> => {
    if (examples.heldOut.length === 0) return undefined;
    const candidate = Parameters.from(weights);
    try {
      return await forecastScore(forecaster(build(candidate)), data, examples.heldOut, random.fork("validation"));
    } finally {
      candidate.dispose();
    }
  };
  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const network = build(parameters);
    const checkpoint = yield* train({
      parameters,
      steps: settings.trainSteps,
      rate: settings.learningRate,
      schedule: cosineRate(),
      clip: 5,
      average: 0.99,
      random: random.fork("batches"),
      resume: resume?.checkpoint,
      loss: (stream) => loss(network, examples.pick(stream), stream),
      async *after(step): AsyncGenerator<FitEvent<never>> {
        if (watch && (step === 1 || step % Math.ceil(settings.trainSteps / WATCHES) === 0)) yield watch(network, step);
      },
      validate,
      snapshot: stateOf,
      stage,
      span,
    });
    return stateOf(checkpoint);
  } finally {
    parameters.dispose();
  }
}
