import * as tf from "@tensorflow/tfjs";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { createRandom, normals } from "../numeric/random.ts";
import { deviation, mean, sorted } from "../numeric/summary.ts";
import { startBackend, tensorCount } from "./backend.ts";
import { fusedCases, replacedCases } from "./checks/cases.ts";
import { evaluateAdam, evaluateCase, worstError } from "./checks/compare.ts";
import { activate, affine, noise, read, withPlainOps } from "./index.ts";

const forSeeds = (check: (seed: number) => Promise<void>, numRuns = 30) =>
  fc.assert(fc.asyncProperty(fc.nat(), check), { seed: 1, numRuns, endOnFailure: true });

async function onCpu<Result>(work: () => Promise<Result>) {
  await tf.setBackend("cpu");
  const result = await work();
  await startBackend("wasm");
  return result;
}

beforeAll(async () => {
  // The cpu backend prints a banner unless it is told that this is production.
  tf.env().set("PROD", true);
  await startBackend("wasm");
});

describe("WASM kernels against plain operations on the cpu backend", () => {
  it.each(Object.entries({ ...fusedCases, ...replacedCases }))("%s: values and gradients", (_, make) =>
    forSeeds(async (seed) => {
      const before = tensorCount();
      const expected = await onCpu(() => evaluateCase(make, seed, true));
      expect(worstError(await evaluateCase(make, seed, false), expected)).toBeLessThan(1e-4);
      expect(tensorCount()).toBe(before);
      expect(tf.backend().numDataIds()).toBe(0);
    }),
  );

  it("Adam with clipping, decay and averaging", () =>
    forSeeds(async (seed) => {
      expect(worstError(await evaluateAdam(seed, false), await evaluateAdam(seed, true))).toBeLessThan(1e-5);
    }, 10));

  it("a product that broadcasts both batches", async () => {
    const filled = (shape: number[]) => tf.tensor(normals(tf.util.sizeFromShape(shape), createRandom(1)), shape);
    const explicit = await onCpu(() =>
      read(() =>
        filled([2, 1, 5, 3])
          .tile([1, 4, 1, 1])
          .matMul(filled([1, 4, 3, 9]).tile([2, 1, 1, 1])),
      ),
    );
    expect(worstError([await read(() => filled([2, 1, 5, 3]).matMul(filled([4, 3, 9])))], [explicit])).toBeLessThan(
      1e-6,
    );
  });
});

it("makes standard normal noise, in the tails too", async () => {
  const values = await read(() => noise([400_000], createRandom(3)));
  expect(mean(values)).toBeCloseTo(0, 2);
  expect(deviation(values)).toBeCloseTo(1, 2);
  expect(sorted(values)[400]).toBeCloseTo(-3.09, 1);
  expect(mean(values.subarray(1).map((value, at) => value * values[at]))).toBeCloseTo(0, 2);
});

it("refuses a wrong shape before a kernel can read past it", () => {
  expect(() => tf.tidy(() => affine(tf.ones([2, 3]), tf.ones([4, 5])))).toThrow("must be float32 [2,4]");
});

it("gives a gradient of a gradient with plain operations, and refuses it without", () => {
  const curvature = () =>
    tf.tidy(() =>
      tf
        .grad(tf.grad((x) => activate(x, "silu")))(tf.scalar(0))
        .arraySync(),
    );
  expect(withPlainOps(curvature)).toBeCloseTo(0.5, 5);
  expect(curvature).toThrow("gradient function not found");
});
