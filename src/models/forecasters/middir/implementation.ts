import { Parameters } from "../../../tensor/index.ts";
import type { FitEvent, Fitted, Implementation } from "../../contract.ts";
import { ForecastExamples } from "../common/examples.ts";
import { fittedForecaster } from "../common/forecaster.ts";
import { trainForecaster } from "../common/training.ts";
import { normaliseWindows } from "../common/windows.ts";
import { denoisingLoss } from "./loss.ts";
import { memoryOf } from "./memory.ts";
import { createNetwork } from "./network.ts";
import { CaseIndex } from "./retrieval.ts";
import { middirForecaster } from "./reversal.ts";
import { TITLE } from "./title.ts";
import { traceMiddir } from "./trace.ts";
import type { MiddirSettings, MiddirState } from "./types.ts";

export const implementation: Implementation<MiddirSettings, MiddirState> = {
  fit(data, context): AsyncGenerator<FitEvent<MiddirState>, MiddirState> {
    const { settings, horizon } = context;
    const examples = new ForecastExamples(TITLE, data, settings, horizon);
    const { shape } = examples;
    const memory = memoryOf(data, examples, settings.cases);
    return trainForecaster(data, context, {
      examples,
      create: (store) => createNetwork(store, shape, settings),
      loss: (network, random) =>
        denoisingLoss(network, normaliseWindows(data, examples.pick(random), shape.window, horizon), random),
      forecaster: middirForecaster,
      stateOf: (checkpoint) => ({ ...shape, memory, checkpoint }),
    });
  },
  open({ checkpoint, memory, ...shape }, settings): Fitted {
    const parameters = Parameters.from(checkpoint.weights);
    const network = createNetwork(parameters, shape, settings);
    const index = new CaseIndex(network, memory);
    return fittedForecaster(TITLE, middirForecaster(network, index), {
      trace: (request, random) => traceMiddir(network, index, request, random),
      dispose: () => parameters.dispose(),
    });
  },
};
