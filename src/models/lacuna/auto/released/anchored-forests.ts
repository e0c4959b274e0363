/**
 * The Gaussian, and forests anchored on it, as fits of Lacuna 0.1 hold them. They learn from rehearsals, in which known cells are hidden and the
 * Gaussian fills them. A forest gives each gap's distribution, and the Gaussian's joint draw says at which level to
 * read it, so draws stay coherent along a gap and across a row.
 */

import { type ExtraTreeSize, growExtraTrees } from "../../../../numeric/forest/extra-trees.ts";
import { categoryResponse, numberResponse, type Response } from "../../../../numeric/forest/response.ts";
import type { Predictors } from "../../../../numeric/forest/tree.ts";
import { positionsByColumn } from "../../../../numeric/grids.ts";
import { normalLevel } from "../../../../numeric/normal.ts";
import { createRandom, type Random } from "../../../../numeric/random.ts";
import { mean, range } from "../../../../numeric/summary.ts";
import type { Dataset } from "../../../../table/dataset.ts";
import type { Draws } from "../../../../table/draws.ts";
import { within } from "../../../common/progress.ts";
import { categoryAt, MixedAnchor } from "../../common/mixed-anchor.ts";
import { affordableTrees, relatedColumns } from "../../common/teacher.ts";
import { unwarpWith, type Warp, warped } from "../../common/warp.ts";
import type { GaussianState } from "../../gaussian/types.ts";
import { blankDraws, type Drawer, type FamilyRequest } from "../family.ts";
import { leafQuantiles } from "./leaf-quantiles.ts";
import { type Example, Rehearsals } from "./rehearsals.ts";
import { type Surroundings, surroundingsOf } from "./surroundings.ts";

/** Forests are large and quick to grow, so their data and seed are kept in their place. */
export interface AnchorState {
  warps: (Warp | null)[];
  gaussian: GaussianState;
  teacher: Dataset;
  seed: number;
  effort: number;
}

/** A forest learns (value - centre) / scale. */
interface Measure {
  title: string;
  centre(gap: Surroundings): number;
  scale(gap: Surroundings): number;
  leaf: Record<Dataset["kind"], number>;
}

const RESIDUAL: Measure = {
  title: "Gaussian corrected by a forest",
  centre: (gap) => gap.mean,
  scale: (gap) => gap.spread,
  leaf: { table: 5, series: 10 },
};
const DONORS: Measure = { title: "Forest of donors", centre: () => 0, scale: () => 1, leaf: { table: 1, series: 4 } };
const LINE: Measure = {
  title: "Straight line corrected by a forest",
  centre: (gap) => gap.line,
  scale: (gap) => gap.spread,
  leaf: { table: 5, series: 6 },
};
const FOREST_BUDGET = { table: 1.2e6, series: 1.5e6 };

function predictorsOf(gaps: Surroundings[], categorical: boolean[]): Predictors {
  const columns = gaps[0].inputs.map(() => new Float64Array(gaps.length));
  gaps.forEach(({ inputs }, row) => {
    for (let input = 0; input < columns.length; input++) columns[input][row] = inputs[input];
  });
  return { columns, categorical: columns.map((_, input) => categorical[input] ?? false) };
}

/** A residual and its size, each tamed, so that trees separate both bias and calm from wild spells. */
function residualResponse(y: Float64Array): Response {
  const typical = mean(y.map(Math.abs)) || 1;
  const values = new Float64Array(2 * y.length);
  y.forEach((residual, row) => {
    values[2 * row] = Math.asinh(residual / typical);
    values[2 * row + 1] = 1.5 * Math.abs(values[2 * row]);
  });
  return { width: 2, values };
}

/** The values of the gap in one row of the forest's inputs, given the Gaussian's draw of it as a z-score and as a level. */
type Reading = (gap: Surroundings, row: number) => (z: number, level: number) => number;

function growReading(
  measure: Measure,
  examples: Example[],
  x: Predictors,
  asked: Predictors,
  categories: number,
  size: ExtraTreeSize,
  random: Random,
): Reading {
  const { centre, scale } = measure;
  const y = Float64Array.from(examples, (example) => (example.value - centre(example)) / scale(example));
  const response = categories
    ? categoryResponse(y, categories)
    : measure === DONORS
      ? numberResponse(y)
      : residualResponse(y);
  const quantiles = leafQuantiles(growExtraTrees(x, Int32Array.from(y.keys()), response, size, random), y);
  return (gap, row) => {
    const quantile = quantiles(asked, row);
    return (_z, level) => centre(gap) + scale(gap) * quantile(level);
  };
}

async function* drawAnchored(
  state: AnchorState,
  measures: Measure[],
  request: FamilyRequest,
  random: Random,
): AsyncGenerator<number, Draws[]> {
  const { teacher, warps, effort } = state;
  const { cells, draws: count } = request;
  const width = teacher.features.length;
  const [data, growing] = [warped(request.data, warps), createRandom(state.seed)];
  const mixed = new MixedAnchor(state.gaussian, [], teacher);
  const anchor = yield* within(0, 0.05, mixed.answer(data));
  const standings = yield* within(0.05, 0.1, mixed.standings(anchor, { ...request, data }, random));
  const positions = positionsByColumn(cells, width);
  // Only donors can give a category, so there that forest stands for the others.
  const forestsOf = (feature: number): Measure[] => {
    const wanted = measures.filter((_, index) => positions[feature].length > 0 && request.wanted(index + 1, feature));
    return teacher.features[feature].kind === "category" && wanted.length > 0 ? [DONORS] : wanted;
  };
  const related = relatedColumns(teacher);
  const rehearsals = new Rehearsals(
    mixed,
    teacher,
    related,
    range(width).map((feature) => forestsOf(feature).length > 0),
  );
  const start = teacher.kind === "series" ? 0.4 : 0.1;
  yield* within(0.1, start, rehearsals.hideLikeGaps(effort, growing));

  const describe = surroundingsOf(data, anchor, related);
  const results = range(measures.length + 1).map(() => blankDraws(request));
  for (let feature = 0; feature < width; feature++) {
    const categories = teacher.features[feature].categories?.length ?? 0;
    const gaps = positions[feature].map((position) => describe(cells[position]));
    const write = (candidates: typeof results, reading: Reading): void => {
      positions[feature].forEach((position, row) => {
        const valueAt = reading(gaps[row], row);
        const middle = categories ? Number.NaN : unwarpWith(valueAt(0, 0.5), warps[feature]);
        for (const candidate of candidates) candidate.point[position] = middle;
        for (let at = position * count; at < (position + 1) * count; at++) {
          const z = Number.isNaN(standings[at]) ? random.normal() : standings[at];
          const level = categories && !Number.isNaN(standings[at]) ? z : normalLevel(z);
          const value = unwarpWith(valueAt(z, level), warps[feature]);
          for (const candidate of candidates) candidate.values[at] = value;
        }
      });
    };
    // What needs no forest is the Gaussian's own draw.
    write(results, (gap, row) => {
      if (!categories) return (z) => gap.mean + gap.spread * z;
      const chances = anchor.chances(cells[positions[feature][row]]);
      return (_z, level) => categoryAt(chances, level);
    });
    const examples = rehearsals.take(feature);
    if (examples.length === 0) continue;
    const categorical = related[feature].map((other) => teacher.features[other].kind === "category");
    const [x, asked] = [predictorsOf(examples, categorical), predictorsOf(gaps, categorical)];
    const trees = affordableTrees(examples.length * width, effort * FOREST_BUDGET[teacher.kind]);
    for (const measure of forestsOf(feature)) {
      const size = { trees, leastLeaf: measure.leaf[teacher.kind], tries: 8 };
      const reading = growReading(
        measure,
        examples,
        x,
        asked,
        categories,
        size,
        growing.fork(`${feature} ${measure.title}`),
      );
      write(categories ? results.slice(1) : [results[measures.indexOf(measure) + 1]], reading);
      yield start + ((1 - start) * (feature + 1)) / width;
    }
  }
  return results;
}

function familyOf(id: string, measures: Measure[]): Drawer<AnchorState> {
  return {
    id,
    candidates: ["Gaussian", ...measures.map(({ title }) => title)],
    draw: (state, request, random) => drawAnchored(state, measures, request, random),
  };
}

export const anchoredForests = [
  familyOf("gaussian", []),
  familyOf("log-gaussian", []),
  familyOf("table-anchor", [RESIDUAL]),
  familyOf("log-table-anchor", [RESIDUAL, DONORS]),
  familyOf("series-anchor", [RESIDUAL, DONORS]),
  familyOf("log-series-anchor", [RESIDUAL, LINE]),
];
