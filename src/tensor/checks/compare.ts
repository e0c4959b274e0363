import * as tf from "@tensorflow/tfjs";
import { createRandom, normals, type Random } from "../../numeric/random.ts";
import { differentiate } from "../differentiate.ts";
import { withPlainOps } from "../kernels/plain.ts";
import { Adam } from "../optimiser.ts";
import { normalStart, Parameters } from "../parameters.ts";
import { PlainAdam } from "../plain-adam.ts";
import type { CaseMaker } from "./cases.ts";

type Numbers = ArrayLike<number>[];

function normalTensor(shape: number[], random: Random): tf.Tensor {
  return tf.tensor(normals(tf.util.sizeFromShape(shape), random), shape);
}

async function readAndFree(tensors: tf.Tensor[]): Promise<Numbers> {
  const values = await Promise.all(tensors.map((tensor) => tensor.data()));
  tf.dispose(tensors);
  return [...values, ...tensors.map((tensor) => tensor.shape)];
}

/** A case's value off the tape, and the gradients of a random weighting of it, on the current backend. */
export function evaluateCase(make: CaseMaker, seed: number, plain: boolean): Promise<Numbers> {
  const random = createRandom(seed);
  const { shapes, apply } = make(random);
  const compute = (): tf.Tensor[] => {
    const inputs = shapes.map((shape) => normalTensor(shape, random));
    const value = apply(...inputs);
    const weighting = normalTensor(value.shape, random);
    return [
      value,
      ...differentiate(
        () =>
          apply(...inputs)
            .mul(weighting)
            .sum(),
        inputs,
      ).gradients,
    ];
  };
  return readAndFree(tf.tidy(() => (plain ? withPlainOps(compute) : compute())));
}

/** The weights and their running average after a few clipped AdamW steps. */
export async function evaluateAdam(seed: number, plain: boolean): Promise<Numbers> {
  const random = createRandom(seed);
  const store = Parameters.fresh(random);
  const weights = ["a", "b", "c"].map((name) => store.add(name, [1 + random.integer(99), 3], normalStart(1)));
  const options = { clip: 100 * random.uniform(), weightDecay: 0.1, average: 0.9 };
  const optimiser = plain ? new PlainAdam(weights, options) : new Adam(weights, options);
  for (let step = 1; step <= 4; step++) {
    const loss = (): tf.Tensor =>
      weights[0]
        .square()
        .sum()
        .add(weights[1].sum().mul(step ** 2));
    optimiser.minimise(loss, 0.1).dispose();
  }
  const averages =
    optimiser instanceof Adam
      ? Object.values(store.name((await optimiser.export()).average as Float32Array))
      : await Promise.all(optimiser.averages.map((average) => average.data()));
  const result = [...Object.values(await store.export()), ...averages];
  optimiser.dispose();
  store.dispose();
  return result;
}

/** The largest difference, relative to each expected array's largest value or to 1. NaN if any value is. */
export function worstError(actual: Numbers, expected: Numbers): number {
  let worst = 0;
  expected.forEach((values, at) => {
    if (actual[at].length !== values.length) worst = Number.POSITIVE_INFINITY;
    let scale = 1;
    for (let i = 0; i < values.length; i++) scale = Math.max(scale, Math.abs(values[i]));
    for (let i = 0; i < values.length; i++) worst = Math.max(worst, Math.abs(actual[at][i] - values[i]) / scale);
  });
  return worst;
}
