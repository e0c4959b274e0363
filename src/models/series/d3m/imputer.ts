import * as tf from "@tensorflow/tfjs";
import { cleanLimit } from "../../../diffusion/sampler.ts";
import { type Loss, type Parameters, read } from "../../../tensor/index.ts";
import { heldFor } from "../../common/conditional/reversal.ts";
import { twoHeadedLoss } from "./loss.ts";
import { imputingMixers, twoHeaded } from "./network.ts";
import { processOf } from "./process.ts";
import { type Diffused, descend } from "./sampler.ts";
import type { D3mTask } from "./task.ts";
import type { D3mSettings } from "./types.ts";

/** The network sees the known values, the noisy gaps and the mask. */
export function createImputer(store: Parameters, settings: D3mSettings, features: number): D3mTask {
  const process = processOf(settings);
  const network = twoHeaded(store, settings, {
    features,
    inputs: 3,
    mixers: (name) => imputingMixers(store, name, settings, features),
  });
  return {
    loss(batch, random): Loss {
      const [clean, observed, visible] = [batch.values, batch.observed, batch.visible].map((grid) =>
        tf.tensor(grid, batch.shape),
      );
      const [known, unknown] = [clean.mul(visible), tf.sub(1, visible)];
      const side = network.side(visible, batch.times, known);
      return twoHeadedLoss(
        process,
        { clean, targets: observed.sub(visible), times: batch.shares },
        (noisy) => network.predict([known, noisy.mul(unknown), unknown], batch.shares, side),
        random,
      );
    },
    async *draw(windows, draws, descent): AsyncGenerator<number, Float32Array> {
      const held = heldFor(network, windows, draws);
      const [known, unknown, ...side] = held;
      const predict: Diffused["predict"] = (state, t, pass) =>
        network.predict([known, state.mul(unknown), unknown], [t], side, pass);
      try {
        const drawn = yield* descend(
          process,
          { shape: known.shape, row: 0, limit: cleanLimit(windows.values), predict },
          descent,
        );
        held.push(drawn);
        return await read(() => drawn);
      } finally {
        tf.dispose(held);
      }
    },
    units: (_, drawn) => ({ base: drawn.map(() => 0), scale: drawn.map(() => 1) }),
  };
}
