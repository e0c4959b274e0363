/** The baseline for classification: logistic regression on a few summaries of each series. */
import { cholesky, dot, solveCholesky } from "../numeric/cholesky.ts";
import { deviation, mean, range } from "../numeric/summary.ts";
import { Codec, fitCoding } from "../prepare/coding.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";

const PENALTIES = [1, 10, 100, 1000];
const FOLDS = 3;
const NEWTON_STEPS = 7;

/** Per series: 1, then each column's mean, last value and share of rows observed, as z-scores among the series. */
export function summariesOf(source: Dataset): Float64Array[] {
  const data = new Codec(fitCoding(source, true), source.features).encode(source);
  const columns = range(data.features.length).flatMap((feature) => {
    const column = columnOf(data, feature);
    const parts = data.groups.map(({ start, end }) => {
      const seen = column.subarray(start, end).filter((value) => !Number.isNaN(value));
      return [mean(seen), seen.at(-1) ?? Number.NaN, seen.length / (end - start)];
    });
    return range(3).map((summary) => {
      const values = parts.map((part) => part[summary]);
      const [centre, spread] = [mean(values), deviation(values)];
      return values.map((value) => (spread > 1e-9 && (value - centre) / spread) || 0);
    });
  });
  return data.groups.map((_, series) => Float64Array.from([1, ...columns.map((column) => column[series])]));
}

function chanceOf(weights: Float64Array, row: Float64Array): number {
  return 1 / (1 + Math.exp(-dot(weights, 0, row, 0, row.length)));
}

function fitBinary(rows: Float64Array[], positive: boolean[], penalty: number, size: number): Float64Array {
  const weights = new Float64Array(size);
  const penaltyOn = (at: number): number => (at === 0 ? 0.01 : penalty);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gradient = weights.map((weight, at) => penaltyOn(at) * weight);
    const curvature = new Float64Array(size * size);
    for (let at = 0; at < size; at++) curvature[at * (size + 1)] = penaltyOn(at);
    rows.forEach((row, example) => {
      const chance = chanceOf(weights, row);
      for (let i = 0; i < size; i++) {
        gradient[i] += (chance - Number(positive[example])) * row[i];
        const scaled = chance * (1 - chance) * row[i];
        for (let j = 0; j <= i; j++) curvature[i * size + j] += scaled * row[j];
      }
    });
    solveCholesky(cholesky(curvature, size), gradient).forEach((move, at) => {
      weights[at] -= move;
    });
  }
  return weights;
}

/** [asked][classes], from the series in `taught`. With more than two classes, each is fitted against the rest. */
type Predict = (taught: number[], asked: number[]) => number[][];

/** Each series is answered from the folds that it is not in. */
export function crossValidated(predict: Predict, series: number[]): number[][] {
  const folds = range(FOLDS).map((fold) =>
    predict(
      series.filter((_, at) => at % FOLDS !== fold),
      series.filter((_, at) => at % FOLDS === fold),
    ),
  );
  return series.map((_, at) => folds[at % FOLDS][Math.floor(at / FOLDS)]);
}

/** Its penalty is chosen by cross-validation among the taught series, whose classes alone are read from `truth`. */
export function logisticRegression(summaries: Float64Array[], truth: number[], classes: number): Predict {
  const withPenalty =
    (penalty: number): Predict =>
    (taught, asked) => {
      const rows = taught.map((series) => summaries[series]);
      const fits = (classes === 2 ? [1] : range(classes)).map((own) =>
        fitBinary(
          rows,
          taught.map((series) => truth[series] === own),
          penalty,
          summaries[0].length,
        ),
      );
      return asked.map((series) => {
        const chances = fits.map((weights) => chanceOf(weights, summaries[series]));
        const total = chances.reduce((sum, chance) => sum + chance, 0);
        return classes === 2 ? [1 - total, total] : chances.map((chance) => chance / total);
      });
    };
  return (taught, asked) => {
    const losses = PENALTIES.map((penalty) =>
      mean(crossValidated(withPenalty(penalty), taught).map((row, at) => -Math.log(row[truth[taught[at]]] + 1e-9))),
    );
    return withPenalty(PENALTIES[Math.max(losses.indexOf(Math.min(...losses)), 0)])(taught, asked);
  };
}
