/** The paper's first figure, light enough to recompute while a slider moves: a straight line fitted to a curve. */
import { numberResponse } from "../../../numeric/forest/response.ts";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { Design } from "./design.ts";
import { linearRegressor } from "./regressors.ts";
import { effectiveSize, importanceWeights, maskClassifier, type Sides, tempered } from "./weights.ts";

export interface LineFit {
  /** At each row. */
  predicted: number[];
  /** The RMSE on the missing rows. */
  error: number;
}

export interface CurveExample extends Sides {
  x: Float64Array;
  y: Float64Array;
  weights: Float64Array;
  effectiveRows: number;
  plain: LineFit;
  weighted: LineFit;
}

const ROWS = 240;

/** `x` ascends. The larger `strength` is, the more surely y is missing where x is high. */
export function curveExample(strength: number, gamma: number): CurveExample {
  const random = createRandom(1);
  const x = Float64Array.from(range(ROWS), (row) => (4 * row) / ROWS - 2);
  const y = x.map((value) => 0.5 * (value + 1) ** 2 + 0.3 * random.normal());
  const hidden = x.map((value) => Number(random.uniform() < 1 / (1 + Math.exp(0.5 - strength * value))));
  const [observed, missing] = [0, 1].map((side) => Int32Array.from(range(ROWS).filter((row) => hidden[row] === side)));
  const design = new Design({ columns: [x], categorical: [false] }, ROWS);
  const full = importanceWeights(design, observed, maskClassifier(design, { observed, missing })(0.001));
  const [plain, weighted] = [0, gamma].map((power): LineFit => {
    const predict = linearRegressor(design, numberResponse(y)).fit(observed, tempered(full, observed, power));
    const predicted = range(ROWS).flatMap(predict);
    return { predicted, error: Math.sqrt(mean(Array.from(missing, (row) => (predicted[row] - y[row]) ** 2))) };
  });
  const weights = tempered(full, observed, gamma);
  return { x, y, observed, missing, weights, effectiveRows: effectiveSize(weights, observed), plain, weighted };
}
