/** Draws from a mixture of candidates. */

import { runsOf } from "../../../audit/bootstrap.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import type { Dataset, Feature } from "../../../table/dataset.ts";
import { type Draws, pointAt, positionFrom } from "../../../table/draws.ts";
import type { FillRequest } from "../../contract.ts";
import { tilted } from "./series-weights.ts";
import type { SeriesTilt } from "./types.ts";

/** A candidate with less weight than this in a row is left out of it, which saves growing its forests. */
const LEAST_ROW_WEIGHT = 0.1;

/** Per cell, the weights it is drawn by. The gaps of a table's row share the mean of theirs, so that one candidate draws them all. */
function rowWeights({ data, cells }: Pick<FillRequest, "data" | "cells">, weights: number[][]): number[][] {
  const own = Array.from(cells, (cell) => weights[cell % weights.length]);
  if (data.kind !== "table") return own;
  const rowOf = (position: number): number => Math.floor(cells[position] / weights.length);
  for (let from = 0, to = 0; from < cells.length; from = to) {
    while (to < cells.length && rowOf(to) === rowOf(from)) to++;
    if (to - from === 1) continue;
    const means = weights[0].map((_, candidate) => mean(own.slice(from, to).map((each) => each[candidate])));
    const kept = means.map((weight) => (weight < Math.min(LEAST_ROW_WEIGHT, Math.max(...means)) ? 0 : weight));
    const total = kept.reduce((a, b) => a + b);
    own.fill(
      kept.map((weight) => weight / total),
      from,
      to,
    );
  }
  return own;
}

/** Per cell, its column's weights as they are tilted in its series. */
function seriesWeights(data: Dataset, cells: Int32Array, weights: number[][], tilts: SeriesTilt[] = []): number[][] {
  const factors = new Map(tilts.map((tilt) => [tilt.series, tilt.factors]));
  return data.groups.flatMap(({ name, start, end }) => {
    const own = weights.map((each) => tilted(each, factors.get(name)));
    const [from, to] = [start, end].map((row) => positionFrom(cells, row * weights.length));
    return Array.from(cells.subarray(from, to), (cell) => own[cell % weights.length]);
  });
}

/** [columns][candidates]: above 0 where a coherent mixture may use the candidate. */
export function wantedInRows(request: FillRequest, weights: number[][]): number[][] {
  const wanted = weights.map((own) => [...own]);
  for (const [position, own] of rowWeights(request, weights).entries())
    for (const [candidate, weight] of own.entries())
      wanted[request.cells[position] % weights.length][candidate] += weight;
  return wanted;
}

/**
 * One random level picks the candidate for all gaps that begin in the same row, so a path comes from one candidate. If
 * `coherent`, one level serves the whole draw: rows that picked apart would average away the candidates' doubts and
 * disagreements, and a pooled interval would be too narrow.
 */
export function mix(
  data: Dataset,
  candidates: Draws[],
  weights: number[][],
  random: Random,
  { coherent, tilts }: { coherent: boolean; tilts?: SeriesTilt[] },
): Draws {
  const { cells, count } = candidates[0];
  const { first } = runsOf(data, cells);
  const values = new Float64Array(cells.length * count);
  const levels = new Float64Array(data.rows);
  const own = coherent ? rowWeights({ data, cells }, weights) : seriesWeights(data, cells, weights, tilts);
  const lasts = own.map((each) => each.findLastIndex((weight) => weight > 0));
  // Evenly spread levels give each candidate its share of even a few draws.
  const spread = coherent ? shuffle(range(count), random).map((place) => (place + random.uniform()) / count) : null;
  for (let draw = 0; draw < count; draw++) {
    for (let row = 0; row < data.rows; row++) levels[row] = spread?.[draw] ?? random.uniform();
    for (let position = 0; position < cells.length; position++) {
      let chosen = 0;
      for (let left = levels[first[position]]; chosen < lasts[position] && left >= own[position][chosen]; chosen++) {
        left -= own[position][chosen];
      }
      values[position * count + draw] = candidates[chosen].values[position * count + draw];
    }
  }
  const point = Float64Array.from(cells, (cell, position) =>
    middleOf(
      candidates,
      tilts ? own[position] : weights[cell % weights.length],
      position,
      data.features[cell % weights.length],
    ),
  );
  return { cells, count, values, point };
}

/** The candidates' own medians, averaged by weight. Where most of the weight is on one value, such as 0, it is that. */
function middleOf(candidates: Draws[], weights: number[], position: number, feature: Feature): number {
  if (feature.kind === "category") return Number.NaN;
  // Whole numbers are not whole in z-scores.
  const middles = candidates.map((draws, at) =>
    weights[at] > 0 ? pointAt(draws, position, { ...feature, kind: "number" }) : 0,
  );
  const weightOn = (value: number): number =>
    weights.reduce((sum, weight, at) => sum + (Math.abs(middles[at] - value) < 1e-9 ? weight : 0), 0);
  const shared = middles.find((value, at) => weights[at] > 0 && weightOn(value) > Math.max(weights[at], 0.5));
  return shared ?? middles.reduce((sum, value, at) => sum + weights[at] * value, 0);
}
