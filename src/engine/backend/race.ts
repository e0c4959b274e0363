/** Times each backend in a worker of its own. Ending the workers is what keeps the race short, however long a step is. */
import { proxy } from "comlink";
import type { Dataset } from "../../table/dataset.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { Experiment } from "../experiment.ts";
import type { ExperimentWorker } from "../threads/experiment-worker.ts";
import type { WatchedWorker } from "../threads/watched-worker.ts";
import { type Pace, sampleForTiming } from "./timing.ts";

export type Paces = Record<BackendName, Pace>;

const BACKENDS: BackendName[] = ["wasm", "webgpu"];
/** Leaves a tenth of the promised two seconds for the messages around it. */
const RACE_MILLISECONDS = 1800;

export class BackendRace {
  private waiting: WatchedWorker<ExperimentWorker>[] = [];

  constructor(private readonly spawn: () => WatchedWorker<ExperimentWorker>) {}

  /** Loads the backends and the model ahead of need, so that the race is spent on steps. Null lets the workers go. */
  prepare(model: string | null): void {
    if (model === null) {
      for (const worker of this.waiting.splice(0)) worker.close();
      return;
    }
    if (this.waiting.length === 0) this.waiting = BACKENDS.map(() => this.spawn());
    // A failure shows again in the race.
    for (const [at, { api }] of this.waiting.entries()) api.warmUp(model, BACKENDS[at]).catch(() => undefined);
  }

  async run(data: Dataset, experiment: Experiment): Promise<Paces> {
    const timeUp = new Promise((resolve) => setTimeout(resolve, RACE_MILLISECONDS));
    const order = { data: sampleForTiming(data, experiment), experiment };
    const paces: Paces = { wasm: null, webgpu: null };
    this.prepare(experiment.model);
    const timings = this.waiting.splice(0).map(async ({ api, died, close }, at) => {
      const report = (pace: Pace): void => {
        paces[BACKENDS[at]] = pace;
      };
      const timing = api.timeFit({ ...order, backend: BACKENDS[at] }, proxy(report));
      // If the fault is the run's own, the run will meet it and tell of it.
      const ending = await Promise.race([timing.catch(() => "failed"), died.then(() => "failed"), timeUp]);
      if (ending === "failed") report(ending);
      close();
    });
    await Promise.all(timings);
    return { ...paces };
  }
}
