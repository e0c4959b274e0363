import { type Loss, Parameters } from "../../../tensor/index.ts";
import type { FitEvent, Fitted, Implementation } from "../../contract.ts";
import { ForecastExamples } from "../common/examples.ts";
import { fittedForecaster } from "../common/forecaster.ts";
import { type ForecasterState, trainForecaster } from "../common/training.ts";
import { normaliseWindows } from "../common/windows.ts";
import { d3vaeForecaster, traceD3vae } from "./forecast.ts";
import { d3vaeLoss } from "./loss.ts";
import { createNetwork } from "./network.ts";
import type { D3vaeSettings } from "./types.ts";

export const implementation: Implementation<D3vaeSettings, ForecasterState> = {
  fit(data, context): AsyncGenerator<FitEvent<ForecasterState>, ForecasterState> {
    const { settings, horizon } = context;
    // The network answers with as many rows as it reads. A batch costs by its rows, whatever the columns.
    const window = Math.max(settings.window, horizon);
    const batchCells = settings.batchCells * data.features.length;
    const examples = new ForecastExamples("D3VAE", data, { ...settings, window, batchCells }, horizon);
    const sizes = { ...settings, ...examples.shape };
    return trainForecaster(data, context, {
      examples,
      clip: 5,
      create: (store) => createNetwork(store, sizes),
      loss(network, stream): Loss {
        const windows = normaliseWindows(data, examples.pick(stream), sizes.window, horizon, sizes.scaleByHistory);
        return d3vaeLoss(network, sizes, windows, stream);
      },
      forecaster: (network) => d3vaeForecaster(network, sizes),
      stateOf: (checkpoint): ForecasterState => ({ ...examples.shape, checkpoint }),
    });
  },
  open({ checkpoint, ...shape }, settings): Fitted {
    const sizes = { ...settings, ...shape };
    const store = Parameters.from(checkpoint.weights);
    const network = createNetwork(store, sizes);
    return fittedForecaster("D3VAE", d3vaeForecaster(network, sizes), {
      trace: (request, random) => traceD3vae(network, sizes, request, random),
      dispose: () => store.dispose(),
    });
  },
};
