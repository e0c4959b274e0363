/** Weighing a fitted network's completions, to fill and to classify. ObsDropout is off here. */
import * as tf from "@tensorflow/tfjs";
import { examplesPerPass } from "../../../diffusion/passes.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import type { Dataset, Group } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";
import { reparameterise } from "../../../tensor/gaussians.ts";
import { readAll } from "../../../tensor/index.ts";
import { normalisedWeights, resample, weightedMean } from "../../common/importance/weights.ts";
import { type Batch, batchOf, decayed, type Proposal, propose } from "./bound.ts";
import { decayOf, remember } from "./decay.ts";
import type { Network } from "./network.ts";
import type { SupnotMiwaeSettings, SupnotMiwaeState } from "./types.ts";

export interface Predictor extends Omit<SupnotMiwaeState, "checkpoint"> {
  network: Network;
  settings: SupnotMiwaeSettings;
}

/** Cells are [candidates, windows, rows, features], and log weights [candidates, windows]. */
export type Completions = Record<"mean" | "spread" | "logWeights" | "rate" | "offset", Float32Array>;

export function windowsPerPass({ window, features, settings }: Predictor): number {
  return examplesPerPass(window * Math.max(features, settings.width), settings.proposals);
}

/** Neither the label nor the gaps count towards the weights of a prediction. */
function logWeightsOf({ fit, prior, posterior }: Proposal): tf.Tensor {
  return fit.add(prior).sub(posterior);
}

export function completionsOf(network: Network, proposal: Proposal): Record<keyof Completions, tf.Tensor> {
  const { mean, logSpread } = proposal.cells;
  return { mean, spread: logSpread.exp(), logWeights: logWeightsOf(proposal), ...network.decay };
}

/** One window's weights over the first `pool` candidates. */
function weightsOf(logWeights: Float32Array, windows: number, window: number, pool: number): Float64Array {
  return normalisedWeights(range(pool).map((candidate) => logWeights[candidate * windows + window]));
}

/** [windows, draws, rows, features]. Each draw resamples one of the first `pool` candidates, and redraws its cells. */
export function drawFills(batch: Batch, from: Completions, pool: number, draws: number, random: Random): Float32Array {
  const [windows, rows, features] = batch.shape;
  const size = rows * features;
  const { keep, last, elapsed } = remember(batch, 1, 0, random);
  const stay = elapsed.map((time, cell) => decayOf(from.rate[cell % features], from.offset[cell % features], time));
  const fills = new Float32Array(windows * draws * size);
  for (let window = 0; window < windows; window++) {
    const weights = weightsOf(from.logWeights, windows, window, pool);
    for (let draw = 0; draw < draws; draw++) {
      const shift = resample(weights, random) * windows * size;
      for (let at = 0, cell = window * size; at < size; at++, cell++) {
        const centre = last[cell] + (1 - stay[cell]) * (from.mean[shift + cell] - last[cell]);
        // Decaying the noise too would leave a fill next to a known value with almost no band.
        const fill = centre + from.spread[shift + cell] * random.normal();
        fills[(window * draws + draw) * size + at] = keep[cell] ? last[cell] : fill;
      }
    }
  }
  return fills;
}

/** [candidates, windows, classes], averaged over the redraws, at the classes' own shares and not the batches' even ones. */
export function votesOf(predictor: Predictor, batch: Batch, proposal: Proposal, random: Random): tf.Tensor {
  const { network, settings, shares } = predictor;
  const { classify } = network;
  if (!classify) throw new RangeError("This model has no classes.");
  const memory = remember(batch, settings.proposals, 0, random);
  const vote = (redraw: number): tf.Tensor =>
    tf.tidy(() => {
      const generated = reparameterise(proposal.cells, random.fork(redraw));
      return classify(decayed(network.decay, memory, generated), proposal.timing)
        .add(shares.map(Math.log))
        .softmax();
    });
  return tf.addN(range(settings.redraws).map(vote)).div(settings.redraws);
}

/** Windows that cover a series; the last may overlap the one before. */
function tile(group: Group, rows: number): Window[] {
  const latest = Math.max(group.end - rows, group.start);
  return range(Math.ceil((group.end - group.start) / rows)).map((at) => ({
    start: Math.min(group.start + at * rows, latest),
    group,
  }));
}

/** Yields the share done, and returns [groups][classes]: the mean over each group's windows. */
export async function* classifyGroups(
  predictor: Predictor,
  data: Dataset,
  groups: Group[],
  random: Random,
): AsyncGenerator<number, number[][]> {
  const { network, settings, window: rows, classes } = predictor;
  const all = groups.flatMap((group) => tile(group, rows));
  const answers = new Map(groups.map((group): [Group, number[][]] => [group, []]));
  const perPass = windowsPerPass(predictor);
  for (let from = 0; from < all.length; from += perPass) {
    const windows = all.slice(from, from + perPass);
    const [batch, stream] = [batchOf(data, windows, rows), random.fork(from)];
    const { logWeights, votes } = await readAll(() => {
      const proposal = propose(network, batch, settings.width, settings.proposals, stream);
      return { logWeights: logWeightsOf(proposal), votes: votesOf(predictor, batch, proposal, stream) };
    });
    windows.forEach(({ group }, at) => {
      const weights = weightsOf(logWeights, windows.length, at, settings.proposals);
      const voteAt = (candidate: number, own: number): number =>
        votes[(candidate * windows.length + at) * classes.length + own];
      answers.get(group)?.push(classes.map((_, own) => weightedMean(weights, (candidate) => voteAt(candidate, own))));
    });
    yield (from + windows.length) / all.length;
  }
  return [...answers.values()].map((parts) => classes.map((_, own) => mean(parts.map((part) => part[own]))));
}
