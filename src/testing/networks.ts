/** For tests that look at a network's wiring. */
import { expect } from "vitest";
import { createRandom, normals } from "../numeric/random.ts";
import { Parameters, type Weights } from "../tensor/index.ts";

/** Builds a network on random weights, since layers that start at zero would pass any check. `edit` may set some. */
export async function onRandomWeights<Built>(
  build: (store: Parameters) => Built,
  edit: (name: string, values: Float32Array) => Float32Array = (_, values) => values,
): Promise<Built> {
  const fresh = Parameters.fresh(createRandom(1));
  build(fresh);
  const weights: Weights = {};
  for (const [name, { length }] of Object.entries(await fresh.export())) {
    weights[name] = edit(
      name,
      normals(length, createRandom(2).fork(name)).map((value) => 0.3 * value),
    );
  }
  fresh.dispose();
  return build(Parameters.from(weights));
}

export function expectNear(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-4): void {
  expect(Array.from(actual)).toEqual(
    Array.from(expected, (value) => expect.closeTo(value, -Math.log10(2 * tolerance))),
  );
}
