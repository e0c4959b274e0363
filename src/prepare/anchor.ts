/**
 * The last stage before a network: values are measured from a simple model's answer, in that answer's own spread.
 * `models/anchor` supplies the simple models, since no stage knows a model.
 */
import { bandShareOf, crpsOfSorted } from "../numeric/crps.ts";
import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";

/** Per cell: z-score = mean + spread x residual. */
export interface Anchor {
  mean: Float64Array;
  spread: Float64Array;
}

/** A drawn residual is `network` times the network's draw plus `anchor` times an independent one of the anchor's. */
export interface Blend {
  network: number;
  anchor: number;
}

/** Held-out cells. The draws are [cells, count]; all but `spreads` are residuals. */
export interface Trials {
  truths: Float64Array;
  spreads: Float64Array;
  count: number;
  network: Float64Array;
  anchor: Float64Array;
}

/** A blend, and its CRPS in z-scores. */
export interface ScoredBlend extends Blend {
  crps: number;
}

/** The share of CRPS worth giving up for a unit of coverage that is short by more than the tolerance. */
const NARROW = { price: 0.5, tolerance: 0.015 };
const WEIGHTS = range(15).map((step) => step / 10);

export function residualsOf(data: Dataset, { mean, spread }: Anchor): Dataset {
  return { ...data, values: data.values.map((value, cell) => (value - mean[cell]) / spread[cell]) };
}

export function blended(blend: Blend, network: number, anchor: number): number {
  return blend.network * network + blend.anchor * anchor;
}

function tried({ truths, spreads, count, network, anchor }: Trials, blend: Blend): ScoredBlend & { loss: number } {
  const draws = new Float64Array(count);
  let [sum, held] = [0, 0];
  truths.forEach((truth, at) => {
    for (let draw = 0; draw < count; draw++)
      draws[draw] = blended(blend, network[at * count + draw], anchor[at * count + draw]);
    draws.sort();
    sum += spreads[at] * crpsOfSorted(draws, truth);
    held += Number(draws[0] <= truth && truth <= draws[count - 1]);
  });
  const crps = sum / truths.length;
  const short = count > 1 ? Math.max(bandShareOf(count) - held / truths.length - NARROW.tolerance, 0) : 0;
  return { ...blend, crps, loss: crps * (1 + NARROW.price * short) };
}

/** The best blend with the network's weight among `shares`. One value per cell has no use for the anchor's noise. */
export function fitBlend(trials: Trials, shares = WEIGHTS): ScoredBlend {
  const best = (blends: Blend[]): ReturnType<typeof tried> =>
    blends.map((blend) => tried(trials, blend)).reduce((least, next) => (next.loss < least.loss ? next : least));
  const coarse = (weights: number[]): number[] => weights.filter((_, at) => at % 2 === 0);
  const noises = trials.count > 1 ? WEIGHTS : [0];
  const rough = best(coarse(shares).flatMap((network) => coarse(noises).map((anchor) => ({ network, anchor }))));
  const near = (weights: number[], centre: number): number[] =>
    weights.filter((weight) => Math.abs(weight - centre) < 0.25);
  const { network, anchor, crps } = best(
    near(shares, rough.network).flatMap((network) => near(noises, rough.anchor).map((anchor) => ({ network, anchor }))),
  );
  return { network, anchor, crps };
}
