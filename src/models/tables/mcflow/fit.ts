/** The alternation: train a pair on the table as it stands, refill the gaps, start a new flow. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { Adam, cosineRate, Parameters } from "../../../tensor/index.ts";
import { LossLog } from "../../../tensor/loss-log.ts";
import { stage } from "../../common/progress.ts";
import { type Rows, randomRows, rowsOf } from "../../common/rows/batches.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { epochOf } from "./derived.ts";
import { createFlow, createLatent, flowLoss, latentLoss, type Pair, randomOrders } from "./networks.ts";
import { marginalsOf, randomFill, refill } from "./refill.ts";
import type { McFlowSettings, McFlowState, Stage } from "./types.ts";

const REPORTS = 100;
const CATEGORIES_NOTE =
  "MCFlow is a model of continuous values, and fills categories little better than a random donor; for those, use mice-drf or auto.";

/** The epochs after which the gaps are refilled: the powers of two from 2 on, and the last. */
export function refillEpochs({ epochs, alternate }: McFlowSettings): number[] {
  const ends: number[] = [];
  for (let epoch = 2; alternate && epoch < epochs; epoch *= 2) ends.push(epoch);
  return [...ends, epochs];
}

/** Each optimiser holds its own network's weights alone. The flow moves last, so both losses see the same flow. */
export function takeStep(
  pair: Pair,
  optimisers: Record<keyof Pair, Adam>,
  { shape, values, observed }: Rows,
  lambda: number,
  rate: number,
): Record<string, tf.Tensor> {
  const known = Math.max(
    1,
    observed.reduce((sum, flag) => sum + flag, 0),
  );
  return tf.tidy(() => {
    const rows = tf.tensor(values, shape);
    const batch = { rows, codes: pair.flow.forward(rows).rows, observed: tf.tensor(observed, shape) };
    const latent = optimisers.latent.minimise(() => latentLoss(pair, batch, lambda / known), rate);
    return { flow: optimisers.flow.minimise(() => flowLoss(pair.flow, rows), rate), latent };
  });
}

/** Also returns the table as the last refill left it. */
export async function* alternate(
  data: Dataset,
  settings: McFlowSettings,
  random: Random,
): AsyncGenerator<FitEvent<McFlowState>, { state: McFlowState; table: Rows }> {
  const marginals = marginalsOf(data, settings.scaling);
  const columns = data.features.length;
  const { size, steps: perEpoch } = epochOf(settings, data.rows, columns);
  const steps = settings.epochs * perEpoch;
  const ends = refillEpochs(settings).map((epoch) => epoch * perEpoch);
  const stages: Stage[] = [];
  let table = randomFill(rowsOf(data, marginals.scaling), marginals, random.fork("start"));

  const log = new LossLog();
  const latentStore = Parameters.fresh(random.fork("latent"));
  const latent = createLatent(latentStore, columns, settings);
  const latentOptimiser = new Adam(latentStore.variables);
  try {
    for (const [index, end] of ends.entries()) {
      const stream = random.fork(index);
      const orders = randomOrders(columns, settings.blocks, stream.fork("orders"));
      const flowStore = Parameters.fresh(stream.fork("flow"));
      const pair = { flow: createFlow(flowStore, orders, settings), latent };
      const optimisers = { flow: new Adam(flowStore.variables), latent: latentOptimiser };
      const start = ends[index - 1] ?? 0;
      try {
        for (let step = start + 1; step <= end; step++) {
          const rate =
            settings.learningRate * (settings.cooling ? cosineRate()((step - start - 1) / (end - start)) : 1);
          log.add(takeStep(pair, optimisers, randomRows(table, size, stream), settings.lambda, rate));
          if (step % Math.ceil(steps / REPORTS) === 0 || step === end) yield* await log.report(step);
          yield { type: "progress", stage: `Training flow ${index + 1} of ${ends.length}`, done: step / steps };
        }
        yield* await log.flush(end);
        stages.push({ step: end, orders, flow: await flowStore.export(), latent: await latentStore.export() });
        table = yield* stage(
          "Refilling the gaps",
          end / steps,
          end / steps,
          refill(pair, table, marginals, settings.repeats),
        );
      } finally {
        optimisers.flow.dispose();
        flowStore.dispose();
      }
      if (end < steps) yield { type: "snapshot", state: { marginals, stages: [...stages] } };
    }
  } finally {
    latentOptimiser.dispose();
    latentStore.dispose();
    await log.dispose();
  }
  return { state: { marginals, stages }, table };
}

export async function* fit(
  data: Dataset,
  { settings, random }: FitContext<McFlowSettings, McFlowState>,
): AsyncGenerator<FitEvent<McFlowState>, McFlowState> {
  if (data.features.some(({ kind }) => kind === "indicator")) yield { type: "note", text: CATEGORIES_NOTE };
  return (yield* alternate(data, settings, random)).state;
}
