import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { resultOf } from "../../models/apply.ts";
import { paced } from "./pace.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Steps are queued at once. The device takes `stepTime` for each, and `delay` more to say so. */
async function simulate(steps, stepTime, delay) {
  const began = performance.now();
  let busyUntil = began;
  const ends = [];
  async function* work() {
    for (let step = 1; step <= steps; step++) {
      busyUntil = Math.max(busyUntil, performance.now()) + stepTime;
      ends.push(busyUntil);
      yield { type: "progress", phase: "Fitting", stage: "Training", done: step / steps };
    }
  }
  const queuedWork = () => new Promise((resolve) => setTimeout(resolve, busyUntil + delay - performance.now()));
  const reports = [];
  const running = resultOf(paced(work(), queuedWork), ({ done }) => {
    const now = performance.now();
    reports.push({ done, early: ends[Math.round(done * steps) - 1] > now, queued: busyUntil - now });
  });
  await vi.runAllTimersAsync();
  await running;
  return { reports, took: performance.now() - began };
}

it.each([
  [2000, 2, 100],
  [2000, 2, 1],
  [100, 60, 100],
  [10, 3000, 100],
])("reports %i steps of %i ms, answered %i ms late, as they are done", async (steps, stepTime, delay) => {
  const { reports, took } = await simulate(steps, stepTime, delay);
  expect(reports.filter(({ early }) => early)).toEqual([]);
  expect(reports.at(-1).done).toBe(1);
  // What a pause must still sit through.
  expect(Math.max(...reports.map(({ queued }) => queued))).toBeLessThanOrEqual(Math.max(stepTime, 600));
  expect(took).toBeLessThan(1.15 * steps * stepTime);
});
