/** The page's handle on the engine's worker. */
import { type Remote, wrap } from "comlink";
import type { Lab } from "../../engine/lab/lab.ts";

export const labWorker = new Worker(new URL("../../../workers/engine.ts", import.meta.url), {
  type: "module",
  name: "lab",
});

export const lab: Remote<Lab> = wrap<Lab>(labWorker);
