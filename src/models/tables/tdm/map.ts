/** The invertible map under which batches are compared. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { activate, dense, type Layer, mix, type Parameters } from "../../../tensor/index.ts";
import { couplingBlock, type Invertible } from "../common/coupling/blocks.ts";
import type { TdmSettings } from "./types.ts";

const SELU_SCALE = 1.0507009873554805;
const SELU_ALPHA = 1.6732632423543772;

export function selu(x: tf.Tensor): tf.Tensor {
  return mix(SELU_SCALE * SELU_ALPHA, activate(x, "elu"), SELU_SCALE * (1 - SELU_ALPHA), activate(x, "relu"));
}

/** Keeps each scale factor between e^-2 and e^2, which bounds how far the map can shrink the data. */
export function softClamp(x: tf.Tensor): tf.Tensor {
  return tf.atan(x).mul(2 * 0.636);
}

function centred(rows: tf.Tensor): tf.Tensor {
  return rows.sub(rows.mean(1, true));
}

/** The identity has no blocks. */
export function createBlocks(store: Parameters, columns: number, settings: TdmSettings): Invertible[] {
  const width = settings.width || 2 * columns;
  const network = (name: string, inputs: number, outputs: number): Layer => {
    const first = dense(store, `${name}.0`, inputs, width);
    const second = dense(store, `${name}.1`, width, width);
    const last = dense(store, `${name}.2`, width, outputs, settings.identityStart ? { start: 0 } : {});
    return (x) => last(selu(second(selu(first(x)))));
  };
  return range(settings.transform === "identity" ? 0 : settings.blocks).map((block) =>
    couplingBlock(store, range(columns), (side, inputs, outputs) => {
      const [scale, shift] = ["scale", "shift"].map((part) =>
        network(`block${block}.${side}.${part}`, inputs, outputs),
      );
      const logScale: Layer = (x) => softClamp(scale(x));
      return { logScale: settings.keepVolume ? (x): tf.Tensor => centred(logScale(x)) : logScale, shift };
    }),
  );
}
