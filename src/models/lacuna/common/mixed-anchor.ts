/** The Gaussian's answer for data with categories: a mean and spread for each number, and chances for each category. */
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { widened } from "../../../prepare/stage.ts";
import { type Dataset, gapsOf } from "../../../table/dataset.ts";
import { positionOf } from "../../../table/draws.ts";
import { takeRows } from "../../../table/windows.ts";
import { resultOf } from "../../apply.ts";
import { within } from "../../common/progress.ts";
import type { FillRequest } from "../../contract.ts";
import { chanceOf, type Indicator, sharesOf, withIndicators } from "../common/indicators.ts";
import { type Anchor, anchorNoise, anchorOf } from "../gaussian/anchor.ts";
import { type OpenBlock, openBlocks, refitOf } from "../gaussian/fill.ts";
import type { GaussianState } from "../gaussian/types.ts";

/** A category's `mean` is its expected index. */
export interface MixedAnswer extends Anchor {
  wide: Anchor;
  chances(cell: number): number[];
}

/** No category that was seen is ruled out: it keeps this much of its share. */
const LEAST_SHARE = 0.02;

/** The category whose stretch of the cumulative chances holds `level`. */
export function categoryAt(chances: number[], level: number): number {
  let left = level;
  const found = chances.findIndex((chance) => {
    left -= chance;
    return left < 0;
  });
  return found < 0 ? chances.findLastIndex((chance) => chance > 0) : found;
}

export class MixedAnchor {
  readonly blocks: OpenBlock[];
  private readonly shares: number[][];
  private readonly own: Indicator[][];

  constructor(
    gaussian: GaussianState,
    private readonly indicators: Indicator[],
    teacher: Dataset,
  ) {
    this.blocks = openBlocks(gaussian);
    this.shares = teacher.features.map(({ categories }, feature) => (categories ? sharesOf(teacher, feature) : []));
    this.own = teacher.features.map((_, feature) => indicators.filter((each) => each.feature === feature));
  }

  /** The blocks that hold any of a feature's columns. */
  blocksOf(feature: number): OpenBlock[] {
    const columns = [feature, ...this.own[feature].map(({ column }) => column)];
    return this.blocks.filter(({ features }) => columns.some((column) => features.includes(column)));
  }

  /** Yields the share done. */
  *answer(data: Dataset, blocks = this.blocks): Generator<number, MixedAnswer> {
    const seen = withIndicators(data, this.indicators);
    const wide = yield* anchorOf(blocks, seen);
    const [width, wider] = [data.features.length, seen.features.length];
    // The indicators' means are linear probabilities, which keep a category's covariance with every number.
    const chances = (cell: number): number[] => {
      const [shares, own, first] = [
        this.shares[cell % width],
        this.own[cell % width],
        Math.floor(cell / width) * wider,
      ];
      const told = own.map((indicator) => chanceOf(indicator, wide.mean[first + indicator.column] || 0));
      const rest = (1 - told.reduce((a, b) => a + b, 0)) / (1 - own.reduce((sum, { share }) => sum + share, 0));
      const raw = shares.map((share, category) =>
        Math.max(told[own.findIndex((each) => each.category === category)] ?? rest * share, LEAST_SHARE * share),
      );
      const total = raw.reduce((a, b) => a + b);
      return raw.map((chance) => chance / total);
    };
    const [mean, spread] = [wide.mean, wide.spread].map((values) =>
      width === wider ? values.slice() : data.values.map((_, cell) => values[widened(cell, width, wider)]),
    );
    // The Gaussian saw an indicator in a category's place.
    data.features.forEach(({ categories }, feature) => {
      for (let cell = feature; categories && cell < mean.length; cell += width)
        if (!Number.isNaN(data.values[cell])) mean[cell] = data.values[cell];
    });
    for (const cell of this.indicators.length > 0 ? gapsOf(data) : []) {
      if (this.own[cell % width].length === 0) continue;
      mean[cell] = chances(cell).reduce((sum, chance, category) => sum + chance * category, 0);
      spread[cell] = 0;
    }
    return { mean, spread, wide, chances };
  }

  /**
   * [cells, draws]: where each draw stands in the answer's own distribution of its cell. That is a z-score for a number,
   * and a level from 0 to 1 for a category, or NaN if the Gaussian says nothing of it.
   */
  async *standings(answer: MixedAnswer, request: FillRequest, random: Random): AsyncGenerator<number, Float64Array> {
    const { data, cells, draws: count } = request;
    const seen = withIndicators(data, this.indicators);
    const [width, wider] = [data.features.length, seen.features.length];
    const asked = { ...request, data: seen, cells: cells.map((cell) => widened(cell, width, wider)) };
    const { values } = yield* within(0, 0.5, anchorNoise(this.blocks, answer.wide, asked, random));
    cells.forEach((cell, position) => {
      if (data.features[cell % width].categories) values.fill(Number.NaN, position * count, (position + 1) * count);
    });
    if (data.kind === "table")
      yield* within(0.5, 1, this.categoriesFirst(answer, request, values, random.fork("categories")));
    return values;
  }

  /** In a row that lacks a category, that is drawn first and the numbers are drawn given it, so that they agree. */
  private async *categoriesFirst(
    answer: MixedAnswer,
    request: FillRequest,
    standings: Float64Array,
    random: Random,
  ): AsyncGenerator<number, void> {
    const { data, cells, draws: count } = request;
    const width = data.features.length;
    const isTold = (cell: number): boolean => this.own[cell % width].length > 0;
    const rows = [...new Set(cells.filter(isTold).map((cell) => Math.floor(cell / width)))];
    if (rows.length === 0) return;
    const taken = takeRows(
      data,
      rows.map((row) => ({ name: "", start: row, end: row + 1 })),
    );
    const part = { ...taken, groups: [{ name: "", start: 0, end: rows.length }] };
    const gaps = gapsOf(part);
    const [categories, numbers] = [gaps.filter(isTold), gaps.filter((cell) => !data.features[cell % width].categories)];
    const whole = (cell: number): number => rows[Math.floor(cell / width)] * width + (cell % width);
    const write = (cell: number, draw: number, standing: number): void => {
      const position = positionOf(cells, whole(cell));
      if (position >= 0) standings[position * count + draw] = standing;
    };
    const central = Array.from(categories, (cell) => answer.chances(whole(cell)));
    for (const draw of range(count)) {
      const blocks = this.blocks.map((block) => refitOf(block, draw));
      const own = await resultOf(within(0, 1, this.answer(part, blocks)));
      const values = part.values.slice();
      categories.forEach((cell, at) => {
        values[cell] = categoryAt(own.chances(cell), random.uniform());
        const below = central[at].slice(0, values[cell]).reduce((a, b) => a + b, 0);
        write(cell, draw, below + random.uniform() * central[at][values[cell]]);
      });
      const given = withIndicators({ ...part, values }, this.indicators);
      const unscaled = { mean: given.values.map(() => 0), spread: given.values.map(() => 1) };
      const asked = numbers.map((cell) => widened(cell, width, given.features.length));
      const drawn = await resultOf(
        anchorNoise(blocks, unscaled, { ...request, data: given, cells: asked, draws: 1 }, random.fork(draw)),
      );
      numbers.forEach((cell, at) => {
        write(cell, draw, (drawn.values[at] - answer.mean[whole(cell)]) / answer.spread[whole(cell)]);
      });
      yield (draw + 1) / count;
    }
  }
}
