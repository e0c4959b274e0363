/** The audit of synthetic data: does it look real, is it useful, and is it copied? */
import { createRandom, type Random } from "../numeric/random.ts";
import { correlation, mean, median, range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";
import { type Check, checked, columnWarning, untestable, type Warning, warningsIn } from "./checks/check.ts";
import { type Bins, binsOf, type Histogram, histogramDistance, histogramOf } from "./densities.ts";
import { type ColumnDynamics, dynamicsOf } from "./dynamics.ts";
import { discriminate, examplesOf, FEWEST_EXAMPLES, nearestDistances, predict } from "./generated-scores.ts";
import { type Grade, gradeOf } from "./grade.ts";
import { orNull } from "./scores.ts";
import { percent } from "./verdict.ts";

export interface Marginal extends Bins {
  real: Histogram;
  synthetic: Histogram;
  /** Kolmogorov-Smirnov, on the bins. */
  distance: number;
}

export interface Nearest extends Marginal {
  /** Median distances to the nearest real example: from another real one, and from a synthetic one. */
  medians: { real: number; synthetic: number };
  /** Shares of examples that repeat a real one. */
  copies: { real: number; synthetic: number };
}

/** The last three scores are null when there are too few examples. */
export interface GeneratedAudit extends Grade {
  sentence: string;
  checks: Check[];
  warnings: Warning[];
  marginals: Marginal[];
  /** Pearson, among the number columns named. */
  correlations: { names: string[]; real: number[][]; synthetic: number[][]; meanDifference: number | null };
  dynamics: ColumnDynamics<"real" | "synthetic">[];
  /** Rows in one example. */
  window: number;
  /** `score` is |accuracy - 0.5|; 0 is best. */
  discriminative: { accuracy: number; score: number } | null;
  /** MAE in standard deviations on real data, of a predictor taught on synthetic and on real data. */
  predictive: { synthetic: number; real: number } | null;
  nearest: Nearest | null;
}

const SERIES_WINDOW = 6;

function correlationsOf(real: Dataset, synthetic: Dataset): GeneratedAudit["correlations"] {
  const numbers = thin(
    range(real.features.length).filter((feature) => real.features[feature].kind !== "category"),
    40,
  );
  const [ofReal, ofSynthetic] = [real, synthetic].map((data) => {
    const columns = numbers.map((feature) => Float64Array.from(thin(columnOf(data, feature), 2000)));
    const lower = columns.map((a, i) => columns.slice(0, i + 1).map((b) => correlation(a, b)));
    return columns.map((_, i) => columns.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)]));
  });
  const differences = ofReal.flatMap((row, i) =>
    row.slice(0, i).map((value, j) => Math.abs(value - ofSynthetic[i][j])),
  );
  const names = numbers.map((feature) => real.features[feature].name);
  return { names, real: ofReal, synthetic: ofSynthetic, meanDifference: orNull(mean(differences)) };
}

function marginalOf(feature: Dataset["features"][number], samples: ArrayLike<number>[]): Marginal {
  const bins = binsOf(feature, samples);
  const [real, synthetic] = samples.map((sample) => histogramOf(bins, sample));
  return { ...bins, real, synthetic, distance: histogramDistance(real, synthetic) };
}

function nearestOf(real: number[], synthetic: number[]): Nearest {
  const copies = (distances: number[]): number => mean(distances.map((distance) => Number(distance < 1e-6)));
  return {
    ...marginalOf({ name: "Distance to the nearest real example", kind: "number" }, [real, synthetic]),
    medians: { real: median(real), synthetic: median(synthetic) },
    copies: { real: copies(real), synthetic: copies(synthetic) },
  };
}

function judged(checks: Check[]): Grade & Pick<GeneratedAudit, "checks" | "warnings"> {
  return { ...gradeOf(checks), checks, warnings: warningsIn(checks) };
}

/** Both have the same columns. `others` are checks made elsewhere. */
export function auditGenerated(
  real: Dataset,
  synthetic: Dataset,
  random: Random = createRandom(0),
  others: Check[] = [],
): GeneratedAudit {
  const marginals = real.features.map((feature, j) => marginalOf(feature, [columnOf(real, j), columnOf(synthetic, j)]));
  const misshapen = marginals.filter(
    (own) => own.distance > 0.05 + 1.63 * Math.sqrt(1 / own.real.count + 1 / own.synthetic.count),
  );
  const unlike = columnWarning(
    "shape-differs",
    misshapen,
    (names) => `The synthetic values of ${names} are not distributed like the real ones.`,
  );
  const shape = checked("shape", unlike, "Each column is distributed like the real one.");
  const window = real.kind === "series" ? SERIES_WINDOW : 1;
  const pictures = {
    marginals,
    correlations: correlationsOf(real, synthetic),
    dynamics: dynamicsOf({ real, synthetic }),
    window,
  };
  const [ofReal, ofSynthetic] = [real, synthetic].map((data) => examplesOf(data, real, window));
  if (Math.min(ofReal.count, ofSynthetic.count) < FEWEST_EXAMPLES) {
    const sentence = `There are too few rows to score; both the real and the synthetic data need ${FEWEST_EXAMPLES * window}.`;
    return {
      sentence,
      ...judged([untestable("evidence", sentence), shape, ...others]),
      ...pictures,
      discriminative: null,
      predictive: null,
      nearest: null,
    };
  }
  const { accuracy, tested } = discriminate(ofReal, ofSynthetic, random.fork("discriminate"));
  // A copy may start at any row.
  const everyReal = examplesOf(real, real, window, 1);
  const nearest = nearestOf(
    nearestDistances(everyReal, everyReal, window),
    nearestDistances(ofSynthetic, everyReal, 0),
  );
  const copied =
    nearest.copies.synthetic > nearest.copies.real + 0.05 || nearest.medians.synthetic < nearest.medians.real / 2;
  const unit = window > 1 ? "windows" : "rows";
  const copying: Warning = {
    kind: "copying",
    text: `Synthetic ${unit} lie closer to real ones than real ones do to each other, and ${percent(nearest.copies.synthetic)} are exact copies; do not share them as anonymous.`,
    columns: [],
  };
  const easy: Warning = {
    kind: "distinguishable",
    text: `The synthetic ${unit} are easy to tell from real ones.`,
    columns: [],
  };
  const checks = [
    checked("copying", copied ? [copying] : [], `Synthetic ${unit} keep their distance from real ones.`),
    shape,
    checked(
      "distinguishable",
      accuracy > 0.65 + 1 / Math.sqrt(tested) ? [easy] : [],
      `A forest was right ${percent(accuracy)} of the time.`,
    ),
    ...others,
  ];
  return {
    sentence: `A forest told synthetic ${unit} from real ones ${percent(accuracy)} of the time, where 50% is chance; ${copied ? "they appear to be copied" : "there is no sign of copying"}.`,
    ...judged(checks),
    ...pictures,
    discriminative: { accuracy, score: Math.abs(accuracy - 0.5) },
    predictive: predict(ofReal, ofSynthetic, real.features.length, random.fork("predict")),
    nearest,
  };
}
