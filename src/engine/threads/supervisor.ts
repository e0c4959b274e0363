/** Gives each job a worker of its own. Ending the worker is what cancels a job, and frees all that it held. */
import type { Remote } from "comlink";
import type { ExperimentWorker } from "./experiment-worker.ts";
import { type WatchedWorker, WorkerStoppedError } from "./watched-worker.ts";

type RunWorker = WatchedWorker<ExperimentWorker>;

export class Supervisor {
  private readonly working = new Map<number, { worker: RunWorker; cancel(): void }>();
  /** Started ahead of need, so that a run does not wait for its scripts. Null if it died waiting. */
  private spare: RunWorker | null = null;

  constructor(private readonly spawn: () => RunWorker) {
    this.startSpare();
  }

  /** Null if it is cancelled. */
  async run<Result>(id: number, work: (host: Remote<ExperimentWorker>) => Promise<Result>): Promise<Result | null> {
    const worker = this.spare ?? this.spawn();
    const cancelled = new Promise<null>((resolve) => this.working.set(id, { worker, cancel: () => resolve(null) }));
    const died = worker.died.then(() => {
      throw new WorkerStoppedError(
        "The worker running the model stopped, perhaps for lack of memory; if it does so again, use smaller settings.",
      );
    });
    this.startSpare();
    try {
      return await Promise.race([work(worker.api), cancelled, died]);
    } finally {
      this.working.delete(id);
      worker.close();
    }
  }

  async setPaused(id: number, paused: boolean): Promise<void> {
    await this.working.get(id)?.worker.api.setPaused(paused);
  }

  async settle(id: number): Promise<void> {
    await this.working.get(id)?.worker.api.settle();
  }

  cancel(id: number): void {
    this.working.get(id)?.cancel();
  }

  private startSpare(): void {
    const worker = this.spawn();
    this.spare = worker;
    void worker.died.then(() => {
      worker.close();
      if (this.spare === worker) this.spare = null;
    });
  }
}
