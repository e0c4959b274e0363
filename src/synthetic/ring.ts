import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

/** A noisy circle. The column means lie in its empty middle. */
export function ring(rows = 500, seed = 1): Dataset {
  const random = createRandom(seed);
  const values = range(rows).flatMap(() => {
    const [angle, radius] = [2 * Math.PI * random.uniform(), 1 + 0.05 * random.normal()];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  return datasetOf("table", ["x", "y"], values);
}
