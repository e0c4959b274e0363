import type { Remote } from "comlink";
import type { demonstrations } from "../../engine/lab/demonstrations.ts";
import { lastingWorker } from "./lasting-worker.ts";

let remote: Remote<typeof demonstrations> | undefined;

/** Their worker starts on first need. */
export function demonstrate(): Remote<typeof demonstrations> {
  remote ??= lastingWorker<typeof demonstrations>("demonstrations").api;
  return remote;
}
