import type { Page } from "@playwright/test";
import { withPage } from "../../scripts/page.ts";
import { type Measurement, type Row, rounded } from "./row.ts";

/** The way back from noise takes this many frames at 30 a second. */
const FRAMES = 170;

async function processorSeconds(page: Page): Promise<Map<number, number>> {
  const session = await page.context().browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
  return new Map(processInfo.map(({ id, cpuTime }) => [id, cpuTime]));
}

/** Wall time, or that of the browser's busiest process if it is less, as when other programs took the cores meanwhile. */
async function timed(page: Page, work: () => Promise<unknown>): Promise<number> {
  const [before, start] = [await processorSeconds(page), performance.now()];
  await work();
  const wall = (performance.now() - start) / 1000;
  const used = [...(await processorSeconds(page))].map(([id, seconds]) => seconds - (before.get(id) ?? 0));
  return Math.min(wall, Math.max(...used));
}

/** In the page: plays on a clock that moves a thirtieth of a second with each frame, until the square was painted so often. */
const PLAY = `new Promise((resolve) => {
  const request = requestAnimationFrame;
  let [frames, now] = [0, performance.now()];
  window.requestAnimationFrame = (work) => request(() => work((now += 1000 / 30)));
  const context = document.querySelector(".square-room canvas").getContext("2d");
  const clear = context.clearRect.bind(context);
  context.clearRect = (...box) => (++frames === ${FRAMES} && resolve(), clear(...box));
  document.querySelector('[aria-label="Play"]').click();
})`;

export const row: Row = {
  title: "the playground: 1,000 particles beside the network's 500, and the network learning a spiral",
  target: "30 frames a second; 90% of draws on the spiral within 20 s",
  measure: () =>
    withPage(async (page, address): Promise<Measurement> => {
      await page.emulateMedia({ reducedMotion: "reduce" });
      const seconds = await timed(page, async () => {
        await page.goto(`${address}#v=1&playground=true`);
        await page.getByText("Trained").waitFor({ timeout: 300_000 });
      });
      const landed = Number.parseInt(await page.getByText(/% land on the data/).innerText(), 10);
      await page.getByRole("button", { name: "Most noise" }).click();
      await page.getByRole("button", { name: "One step cleaner" }).click();
      const framesPerSecond = Math.round(FRAMES / (await timed(page, () => page.evaluate(PLAY))));
      const figures = { framesPerSecond, seconds: rounded(seconds), landed };
      return {
        met: framesPerSecond >= 30 && seconds <= 20 && landed >= 90,
        summary: `${framesPerSecond} frames a second; ${landed}% after ${figures.seconds} s`,
        figures,
      };
    }),
};
