/**
 * A Gaussian ties the gaps of a row along straight lines only. Where a table is not like that, each draw takes one of the
 * most alike whole rows, and every gap stands where that row's value stands among theirs (the Schaake shuffle: Clark and
 * others 2004). Each gap's own distribution is unchanged.
 */
import { normalScore } from "../../../../numeric/normal.ts";
import type { Random } from "../../../../numeric/random.ts";
import { mean, range } from "../../../../numeric/summary.ts";
import type { FillRequest } from "../../../contract.ts";
import type { Asked, OpenCopula } from "../../copula/decoder.ts";
import type { Kindred } from "../../copula/kindred.ts";
import { CANDIDATES } from "./candidates.ts";
import type { Blend } from "./types.ts";

const DONORS = { wanted: 48, fewest: 12 };

/** The rows nearest by any of the gaps' metrics that hold all of them. */
function donorsFor({ search, reference }: Kindred, row: Float64Array, features: number[], random: Random): number[] {
  const total = new Float32Array(search.rows);
  for (const feature of features) {
    search.compare(row, feature, reference.metrics[feature], -1);
    for (let other = 0; other < total.length; other++) total[other] += search.distances[other];
  }
  // With little or nothing to go on, many rows tie, and the first of them are no better than the rest.
  for (let other = 0; other < total.length; other++) search.distances[other] = total[other] + 1e-4 * random.uniform();
  return Array.from(search.nearest("distances", DONORS.wanted));
}

/** Per donor, the levels from and to which its value reaches among theirs. */
function spansOf(values: number[]): [number, number][] {
  const shareOf = (test: (other: number) => boolean): number => values.filter(test).length / values.length;
  return values.map((value) => [shareOf((other) => other < value), shareOf((other) => other <= value)]);
}

export function tieByKindred(
  { columns }: Blend,
  { kindred }: OpenCopula,
  { data }: Asked,
  { cells, draws: count }: FillRequest,
  standings: Float64Array,
  random: Random,
): void {
  if (!kindred) return;
  const width = columns.length;
  const straightness = columns.map(({ weights }) =>
    weights.reduce((sum, weight, at) => sum + (CANDIDATES[at].learner === "anchor" ? weight : 0), 0),
  );
  for (let from = 0, to = 0; from < cells.length; from = to) {
    const first = cells[from] - (cells[from] % width);
    while (to < cells.length && cells[to] < first + width) to++;
    const features = range(to - from).map((at) => cells[from + at] - first);
    if (features.length < 2 || mean(features.map((feature) => straightness[feature])) > 0.5) continue;
    const row = data.values.subarray(first, first + width);
    const donors = donorsFor(kindred, row, features, random);
    if (donors.length < DONORS.fewest) continue;
    const picks = range(count).map(() => random.integer(donors.length));
    features.forEach((feature, at) => {
      const isCategory = data.features[feature].kind === "category";
      const spans = spansOf(
        isCategory ? donors.map((donor) => kindred.valueAt(donor, feature)) : kindred.residualsOf(row, feature, donors),
      );
      picks.forEach((pick, draw) => {
        const level = spans[pick][0] + random.uniform() * (spans[pick][1] - spans[pick][0]);
        standings[(from + at) * count + draw] = isCategory ? level : normalScore(level);
      });
    });
  }
}
