import { blockUntilReady, defaultDevice, grad, init, jit, nn, numpy as np } from "@jax-js/jax";
import { createRandom, normals } from "../../src/numeric/random.ts";
import { startBackend } from "../../src/tensor/backend.ts";
import { Adam, Parameters } from "../../src/tensor/index.ts";
import { MLP_BATCH, MLP_WIDTHS, mlpWorkload } from "../../src/tensor/workloads.ts";
import { type Measurement, type Row, race } from "./row.ts";

/** The same network under `jit`. It takes plain gradient steps, which cost less than our Adam's. */
async function jaxStep(): Promise<() => Promise<unknown>> {
  await init("wasm");
  defaultDevice("wasm");
  const random = createRandom(1);
  const filled = (shape: number[], scale: number): np.Array => {
    const values = normals(shape[0] * shape[1], random).map((value) => value * scale);
    return np.array(values, { shape });
  };
  const [x, y] = [0, 1].map(() => filled([MLP_BATCH, MLP_WIDTHS[0]], 1));
  let weights = MLP_WIDTHS.slice(1).flatMap((outputs, at) => [
    filled([MLP_WIDTHS[at], outputs], 0.04),
    filled([1, outputs], 0.04),
  ]);
  const loss = (all: np.Array[], inputs: np.Array, wanted: np.Array): np.Array => {
    let hidden = inputs;
    for (let at = 0; at < all.length; at += 2) {
      hidden = np.dot(hidden, all[at]).add(all[at + 1]);
      if (at + 2 < all.length) hidden = nn.silu(hidden);
    }
    return np.square(hidden.sub(wanted)).mean();
  };
  const step = jit((all: np.Array[], inputs: np.Array, wanted: np.Array) => {
    const gradients = grad(loss)(
      all.map((weight) => weight.ref),
      inputs,
      wanted,
    );
    return all.map((weight, at) => weight.sub(gradients[at].mul(1e-3)));
  });
  return () => {
    weights = step(weights, x.ref, y.ref);
    return blockUntilReady(weights);
  };
}

export const row: Row = {
  title: "MLP training step, against jax-js's WASM backend",
  target: "faster",
  async measure(): Promise<Measurement> {
    await startBackend("wasm");
    const store = Parameters.fresh(createRandom(1));
    const loss = mlpWorkload(store, MLP_BATCH);
    const adam = new Adam(store.variables);
    return race(() => adam.minimise(loss, 1e-3).dispose(), await jaxStep(), 1);
  },
};
