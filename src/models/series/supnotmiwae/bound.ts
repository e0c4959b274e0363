/** The importance-weighted bound, and the steps of it that filling and classifying share. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";
import { type Gaussian, logDensity, logMeanExp, reparameterise } from "../../../tensor/gaussians.ts";
import { activate, noise, sinusoids } from "../../../tensor/index.ts";
import { cutTimedWindows } from "../../common/conditional/windows.ts";
import { type Memory, remember, type Series } from "./decay.ts";
import type { Network, Timing } from "./network.ts";
import type { SupnotMiwaeSettings } from "./types.ts";

export interface Batch extends Series {
  /** [windows, rows]: 0 beyond the end of the series. */
  present: Float32Array;
}

/** In deviations. One mistyped reading would otherwise outweigh its whole batch. */
const LIMIT = 6;

export function batchOf(data: Dataset, windows: Window[], rows: number): Batch {
  const cut = cutTimedWindows(data, windows, rows);
  const present = cut.times.map((_, at) => {
    const { start, group } = windows[Math.floor(at / rows)];
    return Number(start + (at % rows) < group.end);
  });
  return { ...cut, values: cut.values.map((value) => clamp(value, -LIMIT, LIMIT)), present };
}

export interface Proposal {
  values: tf.Tensor;
  observed: tf.Tensor;
  timing: Timing;
  /** [particles, windows, rows, features] */
  cells: Gaussian;
  /** [particles, windows]: the log densities of the known values, of the code under the prior, and under the encoder. */
  fit: tf.Tensor;
  prior: tf.Tensor;
  posterior: tf.Tensor;
}

export function propose(network: Network, batch: Batch, width: number, particles: number, random: Random): Proposal {
  const [windows, rows] = batch.shape;
  const [values, observed] = [batch.values, batch.observed].map((part) => tf.tensor(part, batch.shape));
  const present = tf.tensor(batch.present, [windows, rows]);
  const timing = { clock: sinusoids(batch.times, width).reshape([windows, rows, width]), present };
  const code = network.encode(values, observed, timing);
  const codes = noise([particles, ...code.mean.shape], random.fork("codes"))
    .mul(code.logSpread.exp())
    .add(code.mean);
  const cells = network.decode(codes, timing);
  return {
    values,
    observed,
    timing,
    cells,
    fit: logDensity(values, cells).mul(observed).sum([2, 3]),
    prior: network.logPrior(codes, present),
    posterior: logDensity(codes, code).sum(3).mul(present).sum(2),
  };
}

/** Kept values as they are; elsewhere the last kept value, giving way to the generated one. */
export function decayed({ rate, offset }: Network["decay"], memory: Memory, generated: tf.Tensor): tf.Tensor {
  const { keep, last, elapsed } = memory;
  const cellsOf = (values: Float32Array): tf.Tensor => tf.tensor(values, generated.shape);
  const age = activate(cellsOf(elapsed).mul(rate).add(offset), "relu");
  const share = age.mul(-1).exp().sub(1).mul(cellsOf(keep).sub(1));
  return generated.sub(cellsOf(last)).mul(share).add(cellsOf(last));
}

export function gapLogitsOf(network: Network, { values, observed }: Proposal, generated: tf.Tensor): tf.Tensor {
  return network.gapLogits(generated.mul(tf.sub(1, observed)).add(values));
}

/** The log probability of the pattern of gaps, [particles, windows]. */
function gapTerm(logits: tf.Tensor, { observed, timing }: Proposal): tf.Tensor {
  const surprise = activate(logits.mul(observed.mul(-2).add(1)), "softplus");
  return surprise.sum(3).mul(timing.present).sum(2).neg();
}

export type Terms = Record<"fit" | "prior" | "posterior" | "gaps" | "label", tf.Tensor>;

/** Each [particles, windows]. `labels` holds each window's class, or -1. */
export function termsOf(
  network: Network,
  batch: Batch,
  labels: number[],
  { width, particles, obsDropout, mnar }: SupnotMiwaeSettings,
  random: Random,
): Terms {
  const proposal = propose(network, batch, width, particles, random);
  const { fit, prior, posterior, timing } = proposal;
  const generated = reparameterise(proposal.cells, random.fork("cells"));
  const gaps = mnar ? gapTerm(gapLogitsOf(network, proposal, generated), proposal) : tf.zeros(fit.shape);
  if (!network.classify) return { fit, prior, posterior, gaps, label: tf.zeros(fit.shape) };
  const memory = remember(batch, particles, obsDropout, random.fork("dropout"));
  const logs = network.classify(decayed(network.decay, memory, generated), timing);
  const chosen = labels.map((label) => Array.from({ length: logs.shape[2] ?? 0 }, (_, own) => Number(own === label)));
  return { fit, prior, posterior, gaps, label: logs.mul(tf.tensor(chosen)).sum(2) };
}

export function negativeBound({ fit, prior, posterior, gaps, label }: Terms): tf.Tensor {
  return logMeanExp(label.add(gaps).add(fit).add(prior).sub(posterior), 0).mean().neg();
}
