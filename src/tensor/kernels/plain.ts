let plain = false;

export function isPlain(): boolean {
  return plain;
}

/**
 * Runs `work` on TensorFlow.js as shipped: each op takes its reference path and no kernel of ours runs. Tests and
 * benchmarks compare against this, and a gradient of a gradient needs it. `work` must be synchronous.
 */
export function withPlainOps<Result>(work: () => Result): Result {
  const before = plain;
  plain = true;
  try {
    return work();
  } finally {
    plain = before;
  }
}
