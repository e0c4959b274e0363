import { clamp } from "../../../numeric/summary.ts";
import { longestGroup } from "../../../table/windows.ts";
import { Parameters } from "../../../tensor/index.ts";
import { Examples } from "../../common/conditional/examples.ts";
import { fillTimed } from "../../common/conditional/fill.ts";
import { trainOn } from "../../common/conditional/fit.ts";
import type { Filling, FitEvent, Fitted, Implementation } from "../../contract.ts";
import { createForecaster } from "./forecaster.ts";
import { createImputer } from "./imputer.ts";
import { evenTimes } from "./process.ts";
import { changeScales } from "./scaling.ts";
import type { D3mTask } from "./task.ts";
import { traceD3m } from "./trace.ts";
import type { D3mSettings, D3mState } from "./types.ts";

function createTask(store: Parameters, settings: D3mSettings, layout: Omit<D3mState, "checkpoint">): D3mTask {
  return layout.forecasts ? createForecaster(store, settings, layout) : createImputer(store, settings, layout.features);
}

export const implementation: Implementation<D3mSettings, D3mState> = {
  async *fit(data, context): AsyncGenerator<FitEvent<D3mState>, D3mState> {
    const { settings, task: goal } = context;
    const forecasts = goal === "forecast";
    // It learns to draw one row from those before, so the rows it trains on need not be the horizon.
    const usual = clamp(Math.floor(longestGroup(data) / 3), 1, settings.window);
    const ahead = forecasts && !data.targets ? usual : context.horizon;
    const examples = new Examples(data, { ...settings, steps: settings.sampleSteps }, ahead);
    // An anchor's errors do not go on from the history, so they are not taken as changes.
    const byChange = forecasts && settings.scaling === "change" && !data.targets;
    const changes = byChange ? (context.resume?.changes ?? changeScales(data)) : null;
    const layout = { features: data.features.length, window: examples.window, forecasts, changes };
    return yield* trainOn(examples, context, (store) => {
      const task = createTask(store, settings, layout);
      return {
        loss: (stream) => task.loss(examples.batch(examples.pick(stream), stream), stream),
        snapshot: (checkpoint) => ({ ...layout, checkpoint }),
      };
    });
  },
  open({ checkpoint, ...layout }, settings): Fitted {
    const { window, forecasts } = layout;
    const parameters = Parameters.from(checkpoint.weights);
    const task = createTask(parameters, settings, layout);
    const times = evenTimes(settings.sampleSteps);
    return {
      window,
      fill(request): Filling {
        // A forecast's network holds one row of the window at a time.
        const width = forecasts ? settings.width / (window + request.horizon) : settings.width;
        return fillTimed(request, window, width, (windows, draws, random) =>
          task.draw(windows, draws, { times, random }),
        );
      },
      trace: (request, random) => traceD3m({ task, settings, window }, request, random),
      dispose: () => parameters.dispose(),
    };
  },
};
