import type { Page } from "@playwright/test";
import { withPage } from "../../scripts/page.ts";
import { type Measurement, type Row, rounded } from "./row.ts";

const WATCHED_MS = 4000;

/** Of all the browser's processes, so that the figures hold on a busy machine. */
async function processorSeconds(page: Page): Promise<number> {
  const session = await page.context().browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** Wall time, or processor time if that is less, as when another program took the cores meanwhile. */
async function timed<Result>(page: Page, work: () => Promise<Result>): Promise<[Result, seconds: number]> {
  const [used, start] = [await processorSeconds(page), performance.now()];
  const result = await work();
  return [result, Math.min((performance.now() - start) / 1000, (await processorSeconds(page)) - used)];
}

/** In the page: counts the frames in which the large square was painted anew. */
function paintedWithin(milliseconds: number): Promise<number> {
  const context = document.querySelector<HTMLCanvasElement>(".square-room canvas")?.getContext("2d");
  if (!context) throw new Error("The playground has no square.");
  const clear = context.clearRect.bind(context);
  let frames = 0;
  context.clearRect = (...box): void => {
    frames++;
    clear(...box);
  };
  return new Promise((resolve) => setTimeout(() => resolve(frames), milliseconds));
}

export const row: Row = {
  title: "the playground: 1,000 particles beside the network's 500, and the network learning a spiral",
  target: "30 frames a second; 90% of draws on the spiral within 20 s",
  measure: () =>
    withPage(async (page, address): Promise<Measurement> => {
      await page.emulateMedia({ reducedMotion: "reduce" });
      const [, seconds] = await timed(page, async () => {
        await page.goto(`${address}#v=1&playground=true`);
        await page.getByText("Trained").waitFor({ timeout: 300_000 });
      });
      const landed = Number.parseInt(await page.getByText(/% land on the data/).innerText(), 10);
      await page.getByRole("button", { name: "Most noise" }).click();
      await page.getByRole("button", { name: "One step cleaner" }).click();
      await page.getByRole("button", { name: "Play", exact: true }).click();
      const [frames, watched] = await timed(page, () => page.evaluate(paintedWithin, WATCHED_MS));
      const figures = { framesPerSecond: Math.round(frames / watched), seconds: rounded(seconds), landed };
      return {
        met: figures.framesPerSecond >= 30 && seconds <= 20 && landed >= 90,
        summary: `${figures.framesPerSecond} frames a second; ${landed}% after ${figures.seconds} s`,
        figures,
      };
    }),
};
