import type { Remote } from "comlink";
import type { demonstrations } from "../../engine/lab/demonstrations.ts";
import { lastingWorker } from "./lasting-worker.ts";

const remotes: Record<string, Remote<typeof demonstrations>> = {};

/** A worker starts on first need. The playground's network has its own, so that the exact denoiser never waits for it. */
export function demonstrate(worker: "demonstrations" | "student" = "demonstrations"): Remote<typeof demonstrations> {
  remotes[worker] ??= lastingWorker<typeof demonstrations>(worker).api;
  return remotes[worker];
}
