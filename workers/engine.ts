/** The one script behind every worker of the app, so that they share their chunks. Its name picks its part. */
import simd from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url";
import { expose } from "comlink";
import { locateWasm } from "../src/engine/compute.ts";
import { createDrawer, type Drawer } from "../src/engine/drawer.ts";
import { demonstrations } from "../src/engine/lab/demonstrations.ts";
import { Lab } from "../src/engine/lab/lab.ts";
import { createRunHost, type RunHost } from "../src/engine/lab/run-host.ts";
import { showLife, type WatchedWorker, watched } from "../src/engine/lab/watched-worker.ts";
import { defaultWorkers, type PoolWorker } from "../src/engine/pool.ts";

function spawn<Api>(name: "run" | "draw"): WatchedWorker<Api> {
  return watched<Api>(new Worker(self.location.href, { type: "module", name }));
}

locateWasm(simd);
showLife();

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
  expose(new Lab(() => spawn<RunHost>("run")));
}
