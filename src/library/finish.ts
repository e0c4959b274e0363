import type { RunEvent } from "../engine/events.ts";
import { nextTask } from "../engine/threads/next-task.ts";
import { mapEvents, resultOf } from "../models/apply.ts";
import type { RunOptions } from "./options.ts";

/** Runs to the end, reporting progress and heeding the signal. */
export function finish<Value>(
  run: AsyncGenerator<RunEvent, Value>,
  { onProgress, signal }: RunOptions,
): Promise<Value> {
  return resultOf(
    mapEvents(run, async (event) => {
      if (event.type === "progress") onProgress?.({ phase: event.phase, done: event.done });
      // An abort can only arrive between tasks.
      if (signal) await nextTask();
      signal?.throwIfAborted();
    }),
  );
}
