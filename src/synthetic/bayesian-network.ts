/** The Bayesian network of Ouyang et al. (2023), and the variant of Zhang et al. in which some cells do not apply. */
import { createRandom, type Random } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";

const CATEGORIES = { D1: ["no", "yes"], D2: ["a", "b", "c"], D3: ["no", "yes"] };

function choose([first, second]: number[], random: Random): number {
  const at = random.uniform();
  return at < first ? 0 : at < first + second ? 1 : 2;
}

function drawRow(random: Random): number[] {
  const c1 = 25 + 2 * random.normal();
  const c2 = 50 + 0.1 * c1 + 5 * random.normal();
  const d1 = Number(random.uniform() < 0.3);
  const whenHigh = c2 > 55 ? [0.3, 0.6] : [0.2, 0.3];
  const whenLow = c2 > 55 ? [0.7, 0.1] : [0.1, 0.2];
  const d2 = choose(d1 === 0 ? [0.05, 0.05] : c1 > 26 ? whenHigh : whenLow, random);
  return [c1, c2, d1, d2, Number(random.uniform() < [0.2, 0.4, 0.8][d2])];
}

function tableOf(rows: number[][]): Dataset {
  const data = datasetOf("table", ["C1", "C2", ...Object.keys(CATEGORIES)], rows.flat());
  Object.entries(CATEGORIES).forEach(([name, categories], at) => {
    data.features[2 + at] = { name, kind: "category", categories: [...categories] };
  });
  return data;
}

export function bayesianNetwork(rows = 2000, seed = 1): Dataset {
  const random = createRandom(seed);
  return tableOf(range(rows).map(() => drawRow(random)));
}

/** Every gap here is meaningful, in C1, D2 and D3. Hiding cells adds the ordinary ones. */
export function meaningfulGaps(rows = 2000, seed = 1): Dataset {
  const random = createRandom(seed);
  return tableOf(
    range(rows).map(() => {
      const [c1, c2, d1, d2, d3] = drawRow(random);
      const noD2 = d1 === 1 && c1 <= 26 && c2 <= 55;
      return [c1 > 27 ? Number.NaN : c1, c2, d1, noD2 ? Number.NaN : d2, noD2 || d2 === 1 ? Number.NaN : d3];
    }),
  );
}
