import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

/** Two interleaved half circles. Given one coordinate, the other often has two likely values. */
export function twoMoons(rows = 1000, seed = 1): Dataset {
  const random = createRandom(seed);
  const values = range(rows).flatMap(() => {
    const angle = Math.PI * random.uniform();
    const [x, y] = [Math.cos(angle), Math.sin(angle)];
    return (random.uniform() < 0.5 ? [x, y] : [1 - x, 0.5 - y]).map((value) => value + 0.07 * random.normal());
  });
  return datasetOf("table", ["x", "y"], values);
}
