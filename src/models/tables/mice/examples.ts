/** Two worked examples of Näf and Josse, light enough to recompute while a slider moves. */
import { energyDistance } from "../../../audit/energy.ts";
import { mIScore } from "../../../audit/i-score.ts";
import { createRandom, type Random } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset, datasetOf, gapsOf } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { Chain } from "./chain.ts";
import { drfImputer, type Imputer, linearImputer } from "./imputers.ts";
import { miceDrf } from "./index.ts";

/** X1 is missing in the second half of the rows; X2 is complete. */
export interface ExamplePoints {
  x1: number[];
  x2: number[];
  missing: boolean[];
}

export interface ExampleG extends ExamplePoints {
  /** X1 completed by the regression's prediction, and by that plus scaled noise. */
  predicted: number[];
  drawn: number[];
  /** Of `drawn`, in the example's own units. */
  scores: { rmse: number; energy: number; iScore: number };
}

export interface ExampleShift extends ExamplePoints {
  /** X1 completed by mice-DRF, and by a regression plus noise. */
  forest: number[];
  regression: number[];
  /** Means over the missing rows. */
  means: { truth: number; forest: number; regression: number };
}

function build(
  rows: number,
  rowOf: (missing: boolean) => number[],
): { truth: Dataset; data: Dataset; points: ExamplePoints } {
  const missing = range(rows).map((row) => row >= rows / 2);
  const truth = datasetOf("table", ["X1", "X2"], missing.flatMap(rowOf));
  const values = truth.values.map((value, cell) => (cell % 2 === 0 && missing[cell / 2] ? Number.NaN : value));
  return {
    truth,
    data: { ...truth, values },
    points: { x1: [...columnOf(truth, 0)], x2: [...columnOf(truth, 1)], missing },
  };
}

/** With one incomplete column, one sweep is the whole chain. */
function completeFirst(data: Dataset, imputer: Imputer, random: Random): number[] {
  const chain = new Chain(data, { imputer, sweeps: 1, block: 1 });
  chain.start(random);
  chain.step(0, random);
  return [...chain.columns[0]];
}

function regressionDraws(data: Dataset, count: number, noise: number, random: Random): Draws {
  const cells = gapsOf(data);
  const [centre, noisy] = ["predict", "noise"].map((output) =>
    completeFirst(data, linearImputer({ donors: 1, output, bootstrap: false }), random),
  );
  const spread = Math.sqrt(mean(Array.from(cells, (cell) => (noisy[cell / 2] - centre[cell / 2]) ** 2)));
  const values = new Float64Array(cells.length * count).map(
    (_, at) => centre[cells[Math.floor(at / count)] / 2] + noise * spread * random.normal(),
  );
  return { cells, count, values };
}

/** Example G: the RMSE is best with no `noise`, and the other scores near 1, the residuals' own spread. */
export async function exampleG(noise: number, rows = 1000, seed = 1): Promise<ExampleG> {
  const random = createRandom(seed);
  const { truth, data, points } = build(rows, () => {
    const x1 = random.normal();
    return [x1, x1 + Math.SQRT2 * random.normal()];
  });
  const draws = regressionDraws(data, 1, noise, random);
  const refit = async (table: Dataset, count: number): Promise<Draws> => regressionDraws(table, count, noise, random);
  const scores = {
    rmse: Math.sqrt(mean(draws.values.map((value, at) => (value - truth.values[draws.cells[at]]) ** 2))),
    energy: energyDistance(truth, draws, [1, 1], random)?.value ?? 0,
    iScore: (await mIScore(data, draws, refit, [1, 1])).overall?.value ?? 0,
  };
  const predicted = completeFirst(data, linearImputer({ donors: 1, output: "predict", bootstrap: false }), random);
  return { ...points, predicted, drawn: [...points.x1.slice(0, rows - draws.cells.length), ...draws.values], scores };
}

/** Example 1: the rows that lack X1 have X2 moved by `shift` (5 in the paper), away from every donor. */
export function exampleShift(shift: number, rows = 1000, seed = 1): ExampleShift {
  const random = createRandom(seed);
  const { data, points } = build(rows, (missing) => {
    const x2 = random.normal() + (missing ? shift : 0);
    return [x2 + random.normal(), x2];
  });
  const forest = completeFirst(data, drfImputer(miceDrf.presets.quick), random);
  const regression = completeFirst(data, linearImputer({ donors: 1, output: "noise", bootstrap: false }), random);
  const centre = (column: number[]): number => mean(column.filter((_, row) => points.missing[row]));
  return {
    ...points,
    forest,
    regression,
    means: { truth: centre(points.x1), forest: centre(forest), regression: centre(regression) },
  };
}
