import * as tf from "@tensorflow/tfjs";
import { pickWindows } from "../../../table/windows.ts";
import { Parameters, read } from "../../../tensor/index.ts";
import type { FitEvent, Fitted, Implementation } from "../../contract.ts";
import { ForecastExamples } from "../common/examples.ts";
import { type Forecaster, fittedForecaster, pointForecaster } from "../common/forecaster.ts";
import { type ForecasterState, trainForecaster } from "../common/training.ts";
import { cribLoss, inconsistency } from "./loss.ts";
import { createNetwork, type Network, patchesIn, type Sizes } from "./network.ts";
import type { CribDriftProbe } from "./probe.ts";
import { traceCrib } from "./trace.ts";
import type { CribSettings } from "./types.ts";
import { damaged, futuresOf, historiesOf, joined } from "./views.ts";

function cribForecaster(network: Network, sizes: Sizes): Forecaster {
  return pointForecaster(sizes, sizes.features * patchesIn(sizes) * sizes.hidden, (data, windows) =>
    read(() => {
      const encoded = network.encode(historiesOf(data, windows, sizes));
      return network.predict(encoded.mean, encoded);
    }),
  );
}

export const implementation: Implementation<CribSettings, ForecasterState> = {
  fit(data, context): AsyncGenerator<FitEvent<ForecasterState>, ForecasterState> {
    const { settings, horizon, random } = context;
    const examples = new ForecastExamples("CRIB", data, settings, horizon);
    const sizes = { ...settings, ...examples.shape };
    const watched = historiesOf(data, pickWindows(examples.training, examples.count, random.fork("watched")), sizes);
    const views = joined([watched, damaged(watched, sizes.extraGaps, sizes.jitter, random.fork("damage"))]);
    return trainForecaster(data, context, {
      examples,
      clip: 5,
      create: (store) => createNetwork(store, sizes),
      loss: (network, stream, step) => {
        const windows = examples.pick(stream);
        const [histories, futures] = [historiesOf(data, windows, sizes), futuresOf(data, windows, sizes)];
        return cribLoss(network, sizes, histories, futures, stream, step);
      },
      forecaster: (network) => cribForecaster(network, sizes),
      stateOf: (checkpoint): ForecasterState => ({ ...examples.shape, checkpoint }),
      async watch(network, step): Promise<FitEvent<never>> {
        const [drift] = await read(() => {
          const [mean, secondMean] = tf.split(network.encode(views).mean, 2);
          return inconsistency(mean, secondMean).sqrt();
        });
        return { type: "probe", name: "drift", data: { step, drift } satisfies CribDriftProbe };
      },
    });
  },
  open({ checkpoint, ...shape }, settings): Fitted {
    const sizes = { ...settings, ...shape };
    const store = Parameters.from(checkpoint.weights);
    const network = createNetwork(store, sizes);
    return fittedForecaster("CRIB", cribForecaster(network, sizes), {
      trace: (request, random) => traceCrib(network, sizes, request, random),
      dispose: () => store.dispose(),
    });
  },
};
