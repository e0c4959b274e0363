import { chooseModel, openApp, showView } from "../../e2e/app.ts";
import { withPage } from "../../scripts/page.ts";
import type { Measurement, Row } from "./row.ts";

const WATCH_MS = 8000;

/** In the page: the length of each task over 50 ms, which is all that the browser reports. */
function longTasks(milliseconds: number): Promise<number[]> {
  const lengths: number[] = [];
  const observer = new PerformanceObserver((list) => lengths.push(...list.getEntries().map((task) => task.duration)));
  observer.observe({ type: "longtask" });
  return new Promise((resolve) => setTimeout(resolve, milliseconds)).then(() => {
    observer.disconnect();
    return lengths;
  });
}

export const row: Row = {
  title: "the main thread while csdi trains and the pictures play",
  target: "no task over 50 ms",
  measure: () =>
    withPage(async (page, address): Promise<Measurement> => {
      await openApp(page, address);
      await chooseModel(page, "CSDI", { "Training steps": 1200 });
      await page.getByRole("button", { name: "Run CSDI" }).click();
      const watching = page.evaluate(longTasks, 3 * WATCH_MS);
      for (const view of ["Diffusion", "Training", "Inside the model"]) {
        await showView(page, view);
        await page.waitForTimeout(WATCH_MS);
      }
      const lengths = await watching;
      const longest = Math.round(Math.max(0, ...lengths));
      const summary = `${lengths.length} tasks over 50 ms in ${(3 * WATCH_MS) / 1000} s${longest ? `, the longest ${longest} ms` : ""}`;
      return { met: lengths.length === 0, summary, figures: { longTasks: lengths.length, longest } };
    }),
};
