import { chooseModel, openApp, showView } from "../../e2e/app.ts";
import { withPage } from "../../scripts/page.ts";
import { watchTasks } from "./long-tasks.ts";
import type { Measurement, Row } from "./row.ts";

const WATCH_MS = 8000;

export const row: Row = {
  title: "the main thread while csdi trains and the pictures play",
  target: "no task over 50 ms",
  measure: () =>
    withPage(async (page, address): Promise<Measurement> => {
      await openApp(page, address);
      await chooseModel(page, "CSDI", { "Training steps": 1200 });
      await page.getByRole("button", { name: "Run CSDI" }).click();
      const stop = await watchTasks(page);
      for (const view of ["Diffusion", "Training", "Inside the model"]) {
        await showView(page, view);
        await page.waitForTimeout(WATCH_MS);
      }
      return stop();
    }),
};
