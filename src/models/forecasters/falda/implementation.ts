import { eachSeries } from "../../../numeric/grids.ts";
import { thin } from "../../../numeric/thin.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Loss, Parameters } from "../../../tensor/index.ts";
import type { FitEvent, Fitted, Implementation } from "../../contract.ts";
import { ForecastExamples } from "../common/examples.ts";
import { fittedForecaster } from "../common/forecaster.ts";
import { trainForecaster } from "../common/training.ts";
import { normaliseWindows } from "../common/windows.ts";
import { faldaLosses } from "./loss.ts";
import { createNetwork } from "./network.ts";
import { phaseAt } from "./phases.ts";
import { faldaForecaster } from "./reversal.ts";
import { chooseCuts } from "./split.ts";
import { TITLE } from "./title.ts";
import { traceFalda } from "./trace.ts";
import type { Cuts, FaldaSettings, FaldaState } from "./types.ts";

function cutsFor(data: Dataset, { shape, training, count }: ForecastExamples, settings: FaldaSettings): Cuts {
  if (!settings.decompose) return { strong: 0, weak: 0 };
  if (!settings.autoCuts) return { strong: settings.strongBins, weak: settings.weakBins };
  const { history } = normaliseWindows(
    data,
    thin(training, 10 * count),
    shape.window,
    shape.horizon,
    settings.perWindow,
  );
  return chooseCuts(eachSeries(history, shape.window));
}

export const implementation: Implementation<FaldaSettings, FaldaState> = {
  fit(data, context): AsyncGenerator<FitEvent<FaldaState>, FaldaState> {
    const { settings, horizon } = context;
    const examples = new ForecastExamples(TITLE, data, settings, horizon);
    const { shape } = examples;
    const cuts = cutsFor(data, examples, settings);
    return trainForecaster(data, context, {
      examples,
      create: (store) => createNetwork(store, shape, cuts, settings),
      loss(network, random, step): Loss {
        const windows = normaliseWindows(data, examples.pick(random), shape.window, horizon, settings.perWindow);
        const terms = faldaLosses(network, windows, phaseAt(step, settings), random);
        return { loss: terms.point.add(terms.diffusion), ...terms };
      },
      forecaster: faldaForecaster,
      stateOf: (checkpoint) => ({ ...shape, cuts, checkpoint }),
    });
  },
  open({ checkpoint, cuts, ...shape }, settings): Fitted {
    const parameters = Parameters.from(checkpoint.weights);
    const network = createNetwork(parameters, shape, cuts, settings);
    return fittedForecaster(TITLE, faldaForecaster(network), {
      trace: (request, random) => traceFalda(network, request, random),
      dispose: () => parameters.dispose(),
    });
  },
};
