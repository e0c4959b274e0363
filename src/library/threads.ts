import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import type { Pool } from "../engine/threads/pool.ts";
import type { PoolMember } from "../engine/threads/pool-member.ts";

/** `workers` counts the calling thread. The thread's script stands beside this one in the build. */
export function threadPool(workers: number): Pool {
  return {
    extra: workers - 1,
    spawn: () => {
      const thread = new Worker(new URL(/* @vite-ignore */ "./draw-thread.js", import.meta.url));
      return {
        member: wrap<PoolMember>(nodeEndpoint(thread)),
        died: new Promise((resolve) => thread.once("error", resolve).once("exit", resolve)),
        close: () => void thread.terminate(),
      };
    },
  };
}
