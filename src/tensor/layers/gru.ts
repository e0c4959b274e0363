import * as tf from "@tensorflow/tfjs";
import { gruUpdate } from "../ops/activation.ts";
import { type Parameters, uniformStart } from "../parameters.ts";
import { dense } from "./dense.ts";

export interface Gru {
  /** One step: [batch, inputs] and [batch, width] give the next state. */
  step(x: tf.Tensor, state: tf.Tensor): tf.Tensor;
  /** [batch, time, inputs] gives every state, [batch, time, width], in the input's order. */
  run(x: tf.Tensor, options?: { state?: tf.Tensor; reverse?: boolean }): tf.Tensor;
}

export function gru(store: Parameters, name: string, inputs: number, width: number): Gru {
  const start = uniformStart(1 / Math.sqrt(width));
  const fromInput = dense(store, `${name}.input`, inputs, 3 * width, { start });
  const fromState = dense(store, `${name}.state`, width, 3 * width, { start });
  return {
    step: (x, state) => gruUpdate(fromInput(x), fromState(state), state),
    run(x, { state = tf.zeros([x.shape[0], width]), reverse = false } = {}): tf.Tensor {
      const [batch, length] = x.shape as [number, number];
      const projected = tf.split(fromInput(x).reshape([batch, -1]), length, 1);
      const states = new Array<tf.Tensor>(length);
      for (let count = 0, latest = state; count < length; count++) {
        const time = reverse ? length - 1 - count : count;
        latest = gruUpdate(projected[time], fromState(latest), latest);
        states[time] = latest;
      }
      return tf.concat(states, 1).reshape([batch, length, width]);
    },
  };
}
