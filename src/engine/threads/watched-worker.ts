/** A browser's worker, and word of its death. A browser reports an uncaught error, but not a worker that just ends. */
import { type Remote, releaseProxy, wrap } from "comlink";
import { LacunaError } from "../../errors.ts";

export interface WatchedWorker<Api> {
  api: Remote<Api>;
  /** Settles if the worker dies. */
  died: Promise<unknown>;
  close(): void;
}

export class WorkerStoppedError extends LacunaError {
  override name = "WorkerStoppedError";
}

/** By name, since an error loses its class on its way between threads. */
export function isWorkerStopped(error: unknown): boolean {
  return error instanceof Error && error.name === "WorkerStoppedError";
}

/** Called inside a worker. It holds a lock for life, which passes to its watcher when it ends. Only secure pages have locks. */
export function showLife(): void {
  const lifeLock = `lacuna.worker.${crypto.getRandomValues(new Uint32Array(3)).join("-")}`;
  void navigator.locks?.request(lifeLock, () => new Promise(() => postMessage({ lifeLock }))).catch(() => undefined);
}

export function watched<Api>(worker: Worker): WatchedWorker<Api> {
  const died = new Promise((resolve) => {
    worker.addEventListener("error", (event) => {
      // Left alone, the error would travel up and take the watcher for dead too.
      event.preventDefault();
      resolve(event);
    });
    worker.addEventListener("message", ({ data }) => {
      if (data?.lifeLock) navigator.locks.request(data.lifeLock, resolve).catch(() => undefined);
    });
  });
  const api = wrap<Api>(worker);
  let open = true;
  const close = (): void => {
    // Otherwise comlink keeps every unanswered call alive for good, with all that its caller holds.
    if (open) api[releaseProxy]();
    open = false;
    worker.terminate();
  };
  return { api, died, close };
}
