/** Who a task works for. The command and a program run the same tasks, and differ only in how they are spoken to. */
import type { RunEvent } from "../engine/events.ts";
import type { Runtime } from "../engine/run/perform.ts";
import { nextTask } from "../engine/threads/next-task.ts";
import { mapEvents, resultOf } from "../models/apply.ts";
import type { Question, Table } from "../table/table.ts";
import type { RunOptions } from "./options.ts";

export interface Caller {
  /** An option such as "horizon" or "read.labelColumn" as the caller writes it, with an example value if one is given. */
  spell(option: string, example?: string | number): string;
  /** A question about the file, with the ways to answer it. */
  ask(question: Question): string;
  /** Hears how the file was read, before the work begins. */
  onRead?(table: Table): void;
  /** Runs to the end. */
  finish<Value>(run: AsyncGenerator<RunEvent, Value>): Promise<Value>;
}

export function program({ onProgress, signal }: RunOptions = {}): Caller {
  return {
    spell: (option, example) =>
      example === undefined
        ? `the option ${option}`
        : option.split(".").reduceRight((inner, key) => `{ ${key}: ${inner} }`, JSON.stringify(example)),
    ask: ({ text, choices }) => {
      const answers = choices.map(({ label, options }) => `${JSON.stringify(options)} for ${label}`);
      return `${text} Set the option read to ${answers.join(", or ")}.`;
    },
    finish: (run) =>
      resultOf(
        mapEvents(run, async (event) => {
          if (event.type === "progress") onProgress?.({ phase: event.phase, done: event.done });
          // An abort can only arrive between tasks.
          if (signal) await nextTask();
          signal?.throwIfAborted();
        }),
      ),
  };
}

export async function runtimeOf({ workers = 1 }: RunOptions): Promise<Runtime> {
  return { backend: "wasm", pool: workers > 1 ? (await import("./threads.ts")).threadPool(workers) : undefined };
}

/** The same run, with its notes gathered. */
export function noting<Value>(
  run: AsyncGenerator<RunEvent, Value>,
  notes: Set<string>,
): AsyncGenerator<RunEvent, Value> {
  return mapEvents(run, (event) => {
    if (event.type === "note") notes.add(event.text);
    return event;
  });
}
