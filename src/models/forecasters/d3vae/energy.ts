/** The energy of a forecast. Its gradient is written out, so that training it needs no second derivative. */
import * as tf from "@tensorflow/tfjs";
import { activate, affine, type Layer, type Parameters, uniformStart } from "../../../tensor/index.ts";

export interface Energy {
  /** [batch, ...] gives [batch, 1]. */
  value: Layer;
  gradient: Layer;
}

export function createEnergy(store: Parameters, cells: number, width: number): Energy {
  const add = (name: string, shape: number[], inputs = width): tf.Tensor =>
    store.add(`energy.${name}`, shape, uniformStart(1 / Math.sqrt(inputs)));
  const [w1, c1] = [add("w1", [cells, width], cells), add("c1", [width], cells)];
  const [w2, c2] = [add("w2", [width, width]), add("c2", [width])];
  const [p, q, r] = ["p", "q", "r"].map((name) => add(name, [width]));
  const [b1, b2] = ["b1", "b2"].map((name) => add(name, [1]));
  const forward = (y: tf.Tensor): Record<"u1" | "u2" | "f" | "left" | "right", tf.Tensor> => {
    const u1 = affine(y.reshape([-1, cells]), w1, { bias: c1 });
    const u2 = affine(activate(u1, "softplus"), w2, { bias: c2 });
    const f = activate(u2, "softplus");
    return { u1, u2, f, left: f.mul(p).sum(1, true).add(b1), right: f.mul(q).sum(1, true).add(b2) };
  };
  return {
    value(y): tf.Tensor {
      const { f, left, right } = forward(y);
      return left.mul(right).add(f.mul(f).mul(r).sum(1, true));
    },
    gradient(y): tf.Tensor {
      const { u1, u2, f, left, right } = forward(y);
      const byFeatures = right.mul(p).add(left.mul(q)).add(f.mul(r).mul(2));
      const byHidden = tf.matMul(byFeatures.mul(activate(u2, "sigmoid")), w2, false, true);
      return tf.matMul(byHidden.mul(activate(u1, "sigmoid")), w1, false, true).reshape(y.shape);
    },
  };
}

/** The one step that cleans a forecast. */
export function jump(forecast: tf.Tensor, energy: Pick<Energy, "gradient"> | null, size: number): tf.Tensor {
  return energy ? forecast.sub(energy.gradient(forecast).mul(size)) : forecast;
}
