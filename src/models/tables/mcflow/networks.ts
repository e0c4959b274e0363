/** The flow, the network that moves its codes, and their two losses. */
import * as tf from "@tensorflow/tfjs";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { type Layer, mlp, type Parameters } from "../../../tensor/index.ts";
import { couplingBlock, type Invertible, inSequence } from "../common/coupling/blocks.ts";
import type { McFlowSettings } from "./types.ts";

export interface Pair {
  flow: Invertible;
  latent: Layer;
}

/** Each block splits the columns into random halves. */
export function randomOrders(columns: number, blocks: number, random: Random): number[][] {
  return range(blocks).map(() => shuffle(range(columns), random));
}

export function createFlow(store: Parameters, orders: number[][], settings: McFlowSettings): Invertible {
  const width = settings.width || orders[0].length;
  const start = settings.identityStart ? 0 : undefined;
  return inSequence(
    orders.map((order, block) =>
      couplingBlock(store, order, (side, inputs, outputs) => {
        const widths = [inputs, width, width, width, outputs];
        return {
          logScale: mlp(store, `block${block}.${side}.scale`, widths, "leakyRelu", { activation: "tanh", start }),
          shift: mlp(store, `block${block}.${side}.shift`, widths, "leakyRelu", { start }),
        };
      }),
    ),
  );
}

export function createLatent(store: Parameters, columns: number, { width, identityStart }: McFlowSettings): Layer {
  const hidden = range(4).fill(Math.max(width, columns));
  const network = mlp(store, "latent", [columns, ...hidden, columns], "leakyRelu", identityStart ? { start: 0 } : {});
  return identityStart ? (codes) => network(codes).add(codes) : network;
}

/** log p of each row, from its code and the scales met between the two. */
export function logLikelihood(codes: tf.Tensor, logScales: tf.Tensor[]): tf.Tensor {
  const terms = tf.concat(
    [
      codes
        .mul(codes)
        .add(Math.log(2 * Math.PI))
        .mul(-0.5),
      ...logScales,
    ],
    1,
  );
  return terms.sum(1);
}

/** Eq. 7. */
export function flowLoss(flow: Invertible, rows: tf.Tensor): tf.Tensor {
  const { rows: codes, logScales } = flow.forward(rows);
  return logLikelihood(codes, logScales).mean().neg();
}

/** Eq. 8. The decoded rows' codes are known, so their likelihood needs no third pass through the flow. */
export function latentLoss(
  { flow, latent }: Pair,
  batch: Record<"rows" | "codes" | "observed", tf.Tensor>,
  lambda: number,
): tf.Tensor {
  const moved = latent(batch.codes);
  const { rows: decoded, logScales } = flow.inverse(moved);
  const errors = decoded.sub(batch.rows).mul(batch.observed);
  const error = errors.mul(errors).sum().div(batch.observed.sum().maximum(1));
  return error.sub(logLikelihood(moved, logScales).mean().mul(lambda));
}
