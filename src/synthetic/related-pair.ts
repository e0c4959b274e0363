import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

/** Näf and Josse's Gaussian example: X2 is X1 plus noise of variance 2. */
export function relatedPair(rows = 1200, seed = 1): Dataset {
  const random = createRandom(seed);
  const values = range(rows).flatMap(() => {
    const first = random.normal();
    return [first, first + Math.SQRT2 * random.normal()];
  });
  return datasetOf("table", ["X1", "X2"], values);
}
