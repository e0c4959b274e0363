/** Times a backend on the user's own hardware. */
import { createRandom } from "../numeric/random.ts";
import { median } from "../numeric/summary.ts";
import { type BackendName, startBackend } from "./backend.ts";
import { Adam } from "./optimiser.ts";
import { Parameters } from "./parameters.ts";
import { read } from "./read.ts";
import { ATTENTION_BATCH, attentionWorkload, MLP_BATCH, mlpWorkload, type Workload } from "./workloads.ts";

/** Median milliseconds for one training step. */
export interface BackendTimes {
  mlp: number;
  attention: number;
  /** True when a full batch would have taken too long, so that a time was scaled up from a sixteenth of one. */
  estimated: boolean;
}

const BUDGET_MS = 700;
const FRACTION = 16;

async function timeSteps(workload: Workload, batch: number, budget: number): Promise<number> {
  const store = Parameters.fresh(createRandom(1));
  const loss = workload(store, batch);
  const adam = new Adam(store.variables);
  // Training reads no loss back within a step, so a quick backend runs several for each read.
  const run = async (steps: number): Promise<number> => {
    const start = performance.now();
    for (let step = 1; step < steps; step++) adam.minimise(loss, 1e-3).dispose();
    await read(() => adam.minimise(loss, 1e-3));
    return (performance.now() - start) / steps;
  };
  try {
    await run(1);
    const end = performance.now() + budget;
    const times = [await run(1)];
    while (performance.now() < end) times.push(await run(times[0] < 25 ? 4 : 1));
    return median(times);
  } finally {
    adam.dispose();
    store.dispose();
  }
}

async function timeWorkload(workload: Workload, batch: number): Promise<{ ms: number; estimated: boolean }> {
  const scaled = FRACTION * (await timeSteps(workload, batch / FRACTION, BUDGET_MS / 5));
  if (scaled > 2 * BUDGET_MS) return { ms: scaled, estimated: true };
  return { ms: await timeSteps(workload, batch, BUDGET_MS), estimated: false };
}

/** Takes a few seconds, and leaves `name` as the current backend. */
export async function timeBackend(name: BackendName): Promise<BackendTimes> {
  await startBackend(name);
  const mlp = await timeWorkload(mlpWorkload, MLP_BATCH);
  const attention = await timeWorkload(attentionWorkload, ATTENTION_BATCH);
  return { mlp: mlp.ms, attention: attention.ms, estimated: mlp.estimated || attention.estimated };
}
