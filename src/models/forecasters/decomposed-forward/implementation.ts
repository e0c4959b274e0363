import { Parameters } from "../../../tensor/index.ts";
import type { FitEvent, Fitted, Implementation } from "../../contract.ts";
import { waveExamples } from "../common/diffwave.ts";
import { ForecastExamples } from "../common/examples.ts";
import { fittedForecaster } from "../common/forecaster.ts";
import { type ForecasterState, trainForecaster } from "../common/training.ts";
import { normaliseWindows } from "../common/windows.ts";
import { stagedLoss } from "./loss.ts";
import { createBackbone } from "./network.ts";
import { stagedForecaster } from "./reversal.ts";
import { TITLE } from "./title.ts";
import { traceStages } from "./trace.ts";
import type { DecomposedSettings } from "./types.ts";

export const implementation: Implementation<DecomposedSettings, ForecasterState> = {
  fit(data, context): AsyncGenerator<FitEvent<ForecasterState>, ForecasterState> {
    const { settings, horizon } = context;
    const examples = new ForecastExamples(TITLE, data, settings, horizon);
    const { shape } = examples;
    const source = waveExamples(data, examples, settings);
    return trainForecaster(data, context, {
      examples,
      create: (store) => createBackbone(store, shape, settings),
      loss: (backbone, random) =>
        stagedLoss(backbone, normaliseWindows(source.data, source.pick(random), shape.window, horizon), random),
      forecaster: stagedForecaster,
      stateOf: (checkpoint) => ({ ...shape, checkpoint }),
    });
  },
  open({ checkpoint, ...shape }, settings): Fitted {
    const parameters = Parameters.from(checkpoint.weights);
    const backbone = createBackbone(parameters, shape, settings);
    return fittedForecaster(TITLE, stagedForecaster(backbone), {
      trace: (request, random) => traceStages(backbone, request, random),
      dispose: () => parameters.dispose(),
    });
  },
};
