import { Lab } from "../engine/lab/lab.ts";
import { createExperimentWorker, type ExperimentWorker } from "../engine/threads/experiment-worker.ts";
import type { WatchedWorker } from "../engine/threads/watched-worker.ts";

/** The app's engine, with each run's worker played by this thread. */
export function labInThread(): Lab {
  const spawn = (): unknown => ({ api: createExperimentWorker(), died: new Promise(() => {}), close(): void {} });
  return new Lab(spawn as () => WatchedWorker<ExperimentWorker>);
}
