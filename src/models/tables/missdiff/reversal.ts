import * as tf from "@tensorflow/tfjs";
import type { Level, Sampling } from "../../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { noisedTo } from "../../../diffusion/tensor-forward.ts";
import type { Reversal } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { mix } from "../../../tensor/index.ts";
import type { Rows } from "../../common/rows/batches.ts";
import type { RowDenoiser } from "../../common/rows/network.ts";

export interface OpenDenoiser {
  predict: RowDenoiser;
  /** The schedule it was trained on. */
  betas: number[];
  limit: number;
  repeats: number;
  sampling: Pick<Sampling, "sampler" | "steps" | "eta">;
}

/** Overwrites the known cells with their own values, noised to this level. */
export function clampKnown(state: tf.Tensor, rows: Rows, alphaBar: number, random: Random): tf.Tensor {
  const [values, observed] = [rows.values, rows.observed].map((grid) => tf.tensor(grid, rows.shape));
  return noisedTo(values, alphaBar, random)
    .mul(observed)
    .add(state.mul(tf.sub(1, observed)));
}

/** The known cells are clamped after each step. With none known, it generates. */
export function reversalOf({ predict, limit, ...own }: OpenDenoiser, rows: Rows, betas = own.betas): Reversal {
  const trainedBars = alphaBars(own.betas);
  const repeats = rows.observed.includes(1) ? own.repeats : 1;
  const cleanAt = (state: tf.Tensor, { alphaBar }: Level): tf.Tensor => {
    const added = predict(state, [nearestStep(trainedBars, alphaBar)]);
    return mix(alphaBar ** -0.5, state, -Math.sqrt(1 / alphaBar - 1), added).clipByValue(-limit, limit);
  };
  return {
    shape: rows.shape,
    betas,
    ...own.sampling,
    denoiser: { predicts: "clean", predict: cleanAt },
    advance({ state, clean, from, to, weights }, random): tf.Tensor {
      const stepDown = (x: tf.Tensor, estimate: tf.Tensor): tf.Tensor => {
        const next = mix(weights.state, x, weights.clean, estimate, { spread: weights.sigma, random });
        return clampKnown(next, rows, to.alphaBar, random);
      };
      const alpha = from.alphaBar / to.alphaBar;
      let next = stepDown(state, clean);
      // Resampling, as in RePaint (Lugmayr et al. 2022).
      for (let repeat = 1; repeat < repeats; repeat++) {
        const back = noisedTo(next, alpha, random);
        next = stepDown(back, cleanAt(back, from));
      }
      return next;
    },
  };
}
