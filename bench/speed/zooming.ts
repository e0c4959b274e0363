import type { Page } from "@playwright/test";
import { openApp, showView } from "../../e2e/app.ts";
import { withPage } from "../../scripts/page.ts";
import { range } from "../../src/numeric/summary.ts";
import { watchTasks } from "./long-tasks.ts";
import type { Measurement, Row } from "./row.ts";

const [ROWS, COLUMNS] = [125_000, 8];

/** Ten-minute readings, with a twentieth of them missing one by one and a few outages. */
function millionCells(): string {
  const lines = range(ROWS).map((row) => {
    const cells = range(COLUMNS).map((column) => {
      const noise = Math.sin(row * row + column);
      const missing = (row * 7 + column * 3) % 20 === 0 || (row + 2000 * column) % 30_000 < 400;
      return missing ? "" : (50 + 20 * Math.sin(row / 23 + column) + 10 * Math.sin(row / 8000) + 3 * noise).toFixed(2);
    });
    return `${new Date(Date.UTC(2021, 0, 1, 0, 10 * row)).toISOString().slice(0, 16)},${cells}`;
  });
  return `time,${range(COLUMNS).map((column) => `sensor ${column + 1}`)}\n${lines.join("\n")}\n`;
}

/** From the whole file down to single rows and back, with a drag at each depth. */
async function zoomAndPan(page: Page): Promise<string[]> {
  const { x, y, width } = (await page.getByRole("application").boundingBox()) ?? { x: 0, y: 0, width: 0 };
  const seen: string[] = [];
  for (const turn of [...range(20).map(() => -190), ...range(20).map(() => 190)]) {
    await page.mouse.move(x + width / 2, y + 30);
    await page.mouse.wheel(0, turn);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + turn / 4, y + 30, { steps: 2 });
    await page.mouse.up();
    seen.push((await page.getByLabel("On show").textContent()) ?? "");
  }
  return seen;
}

export const row: Row = {
  title: "the main thread while a million cells are zoomed, in one column and in all stacked",
  target: "no task over 50 ms",
  measure: () =>
    withPage(async (page, address): Promise<Measurement> => {
      page.setDefaultTimeout(600_000);
      await openApp(page, `${address}#v=1&view=result`);
      await page
        .getByLabel("Data file")
        .setInputFiles({ name: "million.csv", mimeType: "text/csv", buffer: Buffer.from(millionCells()) });
      await page.getByRole("banner").getByText("million.csv").waitFor();
      await showView(page, "Result");
      await page.locator("footer .graded").waitFor();
      await page.getByRole("table", { name: "The filled table" }).getByText("2021-01-01T00:10").waitFor();
      const stop = await watchTasks(page);
      const stretches = await zoomAndPan(page);
      await page.getByLabel("Stack columns").check();
      stretches.push(...(await zoomAndPan(page)));
      const measured = await stop();
      const views = new Set(stretches).size;
      return {
        ...measured,
        met: measured.met && views > stretches.length / 3,
        summary: `${measured.summary}, over ${views} different stretches`,
      };
    }),
};
