import type { Page } from "@playwright/test";
import type { Measurement } from "./row.ts";

const MOST_MS = 50;

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds on the clock, and of the thread's own processor time. */
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

/** Traces the page's own thread until the function that it gives is called. Tasks are judged by processor time, which a busy machine does not stretch. */
export async function watchTasks(page: Page): Promise<() => Promise<Measurement>> {
  const browser = page.context().browser();
  await browser?.startTracing(page, { categories: ["toplevel"] });
  return async () => {
    const { traceEvents } = JSON.parse(String(await browser?.stopTracing())) as { traceEvents: TraceEvent[] };
    const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
    const main = new Set(traceEvents.filter(({ args }) => args?.name === "CrRendererMain").map(threadOf));
    const tasks = traceEvents.filter((event) => event.name.endsWith("::RunTask") && main.has(threadOf(event)));
    const longestBy = (key: "dur" | "tdur"): number =>
      Math.round(tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000);
    const [longest, longestWall] = [longestBy("tdur"), longestBy("dur")];
    const longTasks = tasks.filter(({ tdur = 0 }) => tdur > 1000 * MOST_MS).length;
    return {
      met: longest > 0 && longTasks === 0,
      summary: `${longTasks} of ${tasks.length} tasks over ${MOST_MS} ms; the longest took ${longest} ms of processor time (${longestWall} ms on the clock)`,
      figures: { longTasks, longest, longestWall, tasks: tasks.length },
    };
  };
}
