/** The one script behind every worker of the app, so that they share their chunks. Its name picks its part. */
import simd from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url";
import { expose, type Remote, wrap } from "comlink";
import { locateWasm } from "../src/engine/compute.ts";
import { createDrawer, type Drawer } from "../src/engine/drawer.ts";
import { demonstrations } from "../src/engine/lab/demonstrations.ts";
import { Lab } from "../src/engine/lab/lab.ts";
import { createRunHost, type RunHost } from "../src/engine/lab/run-host.ts";
import { defaultWorkers, type PoolWorker } from "../src/engine/pool.ts";

function spawn<Api>(name: "run" | "draw"): { api: Remote<Api>; died: Promise<unknown>; close(): void } {
  const worker = new Worker(self.location.href, { type: "module", name });
  const died = new Promise((resolve) => {
    worker.addEventListener("error", (event) => {
      // Left alone, the error would travel up and take this worker for dead too.
      event.preventDefault();
      resolve(event);
    });
  });
  return { api: wrap<Api>(worker), died, close: () => worker.terminate() };
}

locateWasm(simd);

if (self.name === "draw") {
  expose(createDrawer());
} else if (self.name === "demonstrations") {
  expose(demonstrations);
} else if (self.name === "run") {
  const spawnDrawer = (): PoolWorker => {
    const { api, ...worker } = spawn<Drawer>("draw");
    return { ...worker, drawer: api };
  };
  expose(createRunHost({ extra: defaultWorkers(navigator.hardwareConcurrency) - 1, spawn: spawnDrawer }));
} else {
  expose(
    new Lab(() => {
      const { api, ...worker } = spawn<RunHost>("run");
      return { ...worker, host: api };
    }),
  );
}
