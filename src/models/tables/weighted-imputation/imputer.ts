/** One column's turn in the chain: weigh the observed rows, temper the weights, regress. */
import { columnResponse, type Response } from "../../../numeric/forest/response.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Feature } from "../../../table/dataset.ts";
import type { Equation, Rule } from "../mice/imputers.ts";
import { Design } from "./design.ts";
import { forestRegressor } from "./forest.ts";
import { linearRegressor, type Regressor } from "./regressors.ts";
import { describeShift } from "./report.ts";
import { crossValidate, gammasToTry } from "./tempering.ts";
import type { WeightedSettings, Weighting } from "./types.ts";
import { balancingPenalty, importanceWeights, maskClassifier, type Sides, tempered, valuesAt } from "./weights.ts";

export class ColumnProblem {
  private readonly design: Design;
  private readonly y: Response;
  private readonly regressor: Regressor;

  constructor(
    private readonly equation: Equation,
    private readonly settings: WeightedSettings,
    private readonly random: Random,
  ) {
    const [{ values, categories }] = equation.targets;
    this.design = new Design(equation.x, values.length);
    this.y = columnResponse(values, categories);
    this.regressor =
      settings.regressor === "linear"
        ? linearRegressor(this.design, this.y)
        : forestRegressor(equation.x, this.y, settings.trees, random.fork("forest"));
  }

  weigh(features: Feature[], previous: Weighting | null): Weighting {
    const { design, equation, settings } = this;
    const { rows, block, teachingRows } = equation;
    const known = new Set(rows);
    const sides = { observed: rows, missing: Int32Array.from(range(teachingRows).filter((row) => !known.has(row))) };
    const share = Math.min(1, settings.tuningRows / teachingRows);
    const sample = (side: Int32Array): Int32Array =>
      shuffle(side.slice(), this.random.fork("tuning")).subarray(0, Math.ceil(share * side.length));
    const subset: Sides = { observed: sample(sides.observed), missing: sample(sides.missing) };
    const weights = importanceWeights(design, rows, maskClassifier(design, sides)(balancingPenalty(design, subset)));

    const tuned = settings.weighting && settings.tune && subset.observed.length > 1;
    const gammas = tuned ? gammasToTry(settings.regressor, previous?.report.gamma) : [];
    const errors = crossValidate(this.regressor, this.y, weights, subset.observed, gammas);
    const gamma = gammas[errors.indexOf(Math.min(...errors))] ?? (settings.weighting ? settings.gamma : 0);
    const predictors = features.filter((_, feature) => feature !== block[0]);
    return {
      weights: valuesAt(tempered(weights, rows, gamma), rows),
      report: {
        name: features[block[0]].name,
        search: previous?.report.search ?? { gammas, errors },
        ...describeShift(design, predictors, sides, weights, gamma),
      },
    };
  }

  rule(weighting: Weighting | null): Rule {
    const { rows, targets } = this.equation;
    const weights = new Float64Array(this.design.rows);
    rows.forEach((row, at) => {
      weights[row] = weighting?.weights[at] ?? 1;
    });
    const predict = this.regressor.fit(rows, weights);
    return {
      impute: (row): ReturnType<Rule["impute"]> => {
        this.design.refresh(row);
        const outputs = predict(row);
        return { donor: -1, values: targets[0].categories > 0 ? [outputs.indexOf(Math.max(...outputs))] : outputs };
      },
    };
  }
}
