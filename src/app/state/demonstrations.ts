import { type Remote, wrap } from "comlink";
import type { demonstrations } from "../../engine/lab/demonstrations.ts";

let remote: Remote<typeof demonstrations> | undefined;

/** Their worker starts on first need. */
export function demonstrate(): Remote<typeof demonstrations> {
  remote ??= wrap(
    new Worker(new URL("../../../workers/engine.ts", import.meta.url), { type: "module", name: "demonstrations" }),
  );
  return remote;
}
