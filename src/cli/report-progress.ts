import type { RunEvent } from "../engine/events.ts";
import { nextTask } from "../engine/threads/next-task.ts";
import { formatSeconds, TimeLeft } from "../engine/time-left.ts";
import { mapEvents, resultOf } from "../models/apply.ts";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;

/** Runs to the end with its notes said, and a progress bar if standard error is a terminal. */
export async function withProgress<Result>(
  run: AsyncGenerator<RunEvent, Result>,
  say: (note: string) => void,
  quiet: boolean,
): Promise<Result> {
  const bar = process.stderr.isTTY && !quiet;
  const clear = (): unknown => bar && process.stderr.write("\r\u001b[K");
  const timeLeft = new TimeLeft();
  let drawnAt = 0;
  const report = async (event: RunEvent): Promise<undefined> => {
    if (event.type === "note") {
      clear();
      say(event.text);
    }
    if (event.type !== "progress" || performance.now() - drawnAt < REDRAW_MILLISECONDS) return;
    drawnAt = performance.now();
    // An interrupt is only heard between tasks.
    await nextTask();
    if (!bar) return;
    const seconds = timeLeft.update(event.phase, event.done, drawnAt);
    const filled = "#".repeat(Math.round(event.done * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
    clear();
    process.stderr.write(`[${filled}] ${event.stage}${seconds === null ? "" : `, ${formatSeconds(seconds)} left`}`);
  };
  try {
    return await resultOf(mapEvents(run, report));
  } finally {
    clear();
  }
}
