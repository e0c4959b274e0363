/** What each worker of the app does. Its name picks its part. */
import simd from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url";
import { expose } from "comlink";
import { locateWasm } from "../src/engine/backend/start.ts";
import { demonstrations } from "../src/engine/lab/demonstrations.ts";
import { Lab } from "../src/engine/lab/lab.ts";
import { createExperimentWorker, type ExperimentWorker } from "../src/engine/threads/experiment-worker.ts";
import { defaultWorkers, type PoolWorker } from "../src/engine/threads/pool.ts";
import { createPoolMember, type PoolMember } from "../src/engine/threads/pool-member.ts";
import { showLife, type WatchedWorker, watched } from "../src/engine/threads/watched-worker.ts";

function spawn<Api>(name: "run" | "draw"): WatchedWorker<Api> {
  return watched<Api>(new Worker(self.location.href, { type: "module", name }));
}

locateWasm(simd);
showLife();

if (self.name === "draw") {
  expose(createPoolMember());
} else if (self.name === "demonstrations" || self.name === "student") {
  expose(demonstrations);
} else if (self.name === "run") {
  const spawnMember = (): PoolWorker => {
    const { api, ...worker } = spawn<PoolMember>("draw");
    return { ...worker, member: api };
  };
  expose(createExperimentWorker({ extra: defaultWorkers(navigator.hardwareConcurrency) - 1, spawn: spawnMember }));
} else {
  expose(new Lab(() => spawn<ExperimentWorker>("run")));
}
