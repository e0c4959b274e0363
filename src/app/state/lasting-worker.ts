/** A worker that is started again on the first call after its death. */
import type { Remote } from "comlink";
import { WorkerStoppedError, watched } from "../../engine/threads/watched-worker.ts";

type Methods = Record<string | symbol, (...values: unknown[]) => Promise<unknown>>;

interface Care<Api> {
  /** Brings a new worker to where the last one was. Calls wait for it. */
  restore?(api: Remote<Api>): Promise<unknown>;
  onDeath?(abandoned: boolean): void;
}

export interface LastingWorker<Api> {
  api: Remote<Api>;
  /** Ends the worker if a call to one of these is under way, since nothing else stops a call that is stuck. */
  abandon(methods: (keyof Api)[]): void;
}

/** Calls that are under way when it dies are rejected. */
export function lastingWorker<Api>(name: string, { restore, onDeath }: Care<Api> = {}): LastingWorker<Api> {
  const waiting = new Map<(error: Error) => void, unknown>();
  let end: (abandoned: boolean) => void;
  const start = async (again: boolean): Promise<{ methods: Methods }> => {
    const { api, died, close } = watched<Api>(
      new Worker(new URL("../../../workers/engine.ts", import.meta.url), { type: "module", name }),
    );
    let alive = true;
    const bury = (abandoned: boolean): void => {
      if (!alive) return;
      alive = false;
      close();
      living = null;
      for (const reject of waiting.keys())
        reject(new WorkerStoppedError("Lacuna's engine stopped before it had answered, perhaps for lack of memory."));
      waiting.clear();
      onDeath?.(abandoned);
    };
    end = bury;
    void died.then(() => bury(false));
    // If this fails, so do the calls that needed it, each with its own message.
    if (again) await restore?.(api).catch(() => undefined);
    return { methods: api as unknown as Methods };
  };
  let living: Promise<{ methods: Methods }> | null = start(false);
  const call = (method: string | symbol, values: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      waiting.set(reject, method);
      living ??= start(true);
      living
        .then(({ methods }) => methods[method](...values))
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    });
  const get =
    (_: object, method: string | symbol): Methods[string] =>
    (...values) =>
      call(method, values);
  return {
    api: new Proxy({}, { get }) as Remote<Api>,
    abandon(methods): void {
      if ([...waiting.values()].some((method) => methods.includes(method as keyof Api))) end(true);
    },
  };
}
