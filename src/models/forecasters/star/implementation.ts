import { Parameters } from "../../../tensor/index.ts";
import type { Fitted, Implementation } from "../../contract.ts";
import { fittedForecaster } from "../common/forecaster.ts";
import { createAutoencoder } from "./autoencoder.ts";
import { fitStar } from "./fit.ts";
import { starForecaster, traceStar } from "./forecast.ts";
import { createNetwork } from "./network.ts";
import type { StarSettings, StarState } from "./types.ts";

export const implementation: Implementation<StarSettings, StarState> = {
  fit: fitStar,
  open({ autoencoder, checkpoint, ...shape }, settings): Fitted {
    const sizes = { ...settings, ...shape };
    const store = Parameters.from({ ...autoencoder, ...checkpoint.weights });
    const network = createNetwork(store, createAutoencoder(store, sizes), sizes);
    return fittedForecaster("STAR", starForecaster(network, sizes), {
      trace: (request) => traceStar(network, sizes, request),
      dispose: () => store.dispose(),
    });
  },
};
