import { Parameters } from "../../../tensor/index.ts";
import type { FitEvent, Fitted, Implementation } from "../../contract.ts";
import { waveExamples } from "../common/diffwave.ts";
import { ForecastExamples } from "../common/examples.ts";
import { fittedForecaster } from "../common/forecaster.ts";
import { type ForecasterState, trainForecaster } from "../common/training.ts";
import { scoreLoss } from "./loss.ts";
import { createNetwork } from "./network.ts";
import { sfdiffForecaster } from "./reversal.ts";
import { TITLE } from "./title.ts";
import { traceSfdiff } from "./trace.ts";
import type { SfdiffSettings } from "./types.ts";

export const implementation: Implementation<SfdiffSettings, ForecasterState> = {
  fit(data, context): AsyncGenerator<FitEvent<ForecasterState>, ForecasterState> {
    const { settings, horizon } = context;
    const examples = new ForecastExamples(TITLE, data, settings, horizon);
    const { shape } = examples;
    const source = waveExamples(data, examples, settings);
    return trainForecaster(data, context, {
      examples,
      create: (store) => createNetwork(store, shape, settings),
      loss: (network, random) => scoreLoss(network, source.data, source.pick(random), random),
      forecaster: sfdiffForecaster,
      stateOf: (checkpoint) => ({ ...shape, checkpoint }),
    });
  },
  open({ checkpoint, ...shape }, settings): Fitted {
    const parameters = Parameters.from(checkpoint.weights);
    const network = createNetwork(parameters, shape, settings);
    return fittedForecaster(TITLE, sfdiffForecaster(network), {
      trace: (request, random) => traceSfdiff(network, request, random),
      dispose: () => parameters.dispose(),
    });
  },
};
