/** npm run pictures [-- NAME...]: takes the manual's pictures from the built app. The moving one needs ffmpeg on the PATH. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { range } from "../src/numeric/summary.ts";
import { withPage } from "./page.ts";

const FOLDER = "docs/pictures";

/** Follows a link, and works on the page once the run of this title has ended. */
function at(link: string, title: string, work: (page: Page) => Promise<unknown>): Promise<unknown> {
  return withPage(async (page, address) => {
    page.setDefaultTimeout(600_000);
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.goto(`${address}#v=1&${link}`);
    await page
      .getByRole("contentinfo")
      .getByRole("status")
      .filter({ hasText: `${title}'s error` })
      .waitFor();
    await page.getByRole("progressbar").waitFor({ state: "hidden" });
    await page.getByRole("figure").first().waitFor();
    return work(page);
  });
}

function still(name: string): (page: Page) => Promise<unknown> {
  return async (page) => {
    // Some charts are worked out after the run has ended.
    await page.mouse.move(0, 0);
    await page.waitForTimeout(8000);
    await page.screenshot({ path: `${FOLDER}/${name}.png` });
  };
}

/** Seattle's weather as a station with outages would have it: for each, its column, first row and length. */
function withOutages(): Buffer {
  const outages = [
    [2, 520, 45],
    [2, 610, 6],
    [3, 880, 21],
    [4, 300, 14],
    [2, 1190, 12],
    [3, 140, 5],
    [1, 1010, 3],
    [4, 1300, 2],
  ];
  const lines = readFileSync("dist/app/samples/seattle-weather.csv", "utf8").split("\n");
  const isOut = (row: number, at: number): boolean =>
    outages.some(([column, first, length]) => at === column && row >= first && row < first + length);
  return Buffer.from(
    lines.map((line, row) => line.split(",").map((cell, at) => (isOut(row, at) ? "" : cell))).join("\n"),
  );
}

/** The analyst's way: a file of their own, Run, its longest gap, and the audit. */
async function ownFile(page: Page): Promise<void> {
  await page
    .getByLabel("Data file")
    .setInputFiles({ name: "station.csv", mimeType: "text/csv", buffer: withOutages() });
  await page.getByRole("banner").getByText("station.csv").waitFor();
  await page.getByRole("button", { name: "Run Auto" }).click();
  await page.getByRole("contentinfo").getByText("Auto's error").waitFor();
  await page.getByRole("table", { name: "Gaps" }).locator("tbody tr").first().click();
  await page.getByRole("button", { name: "Zoom out" }).click();
  await still("result")(page);
  await page.getByRole("tab", { name: "Audit" }).click();
  await still("audit")(page);
}

/** One round of the transport: a rest on the gap, quickly into noise, slowly back, and a rest on the answer. */
async function recordRound(page: Page): Promise<void> {
  await page.setViewportSize({ width: 1280, height: 720 });
  const slider = page.getByLabel("Step", { exact: true });
  const top = Number(await slider.getAttribute("max"));
  const frames = mkdtempSync(join(tmpdir(), "lacuna-frames-"));
  let count = 0;
  const shoot = async (repeats = 1): Promise<void> => {
    const image = await page.screenshot({ animations: "disabled" });
    for (const _ of range(repeats)) writeFileSync(join(frames, `${count++}.png`), image);
  };
  // The bare gap is shown only while playing, so the transport gets no more frames to move on in.
  await page.evaluate("window.requestAnimationFrame = () => 0");
  await page.waitForTimeout(500);
  await page.getByRole("button", { name: "Play", exact: true }).dispatchEvent("click");
  await shoot(14);
  // Little can be seen to change in the noisier half, so there it skips steps.
  const falling = range(top).filter((step) => step < top / 2 || step % 2 === 0);
  for (const step of [...range(top / 2).map((at) => 2 * (at + 1)), ...falling.reverse()]) {
    await slider.fill(String(step));
    await slider.blur();
    await shoot();
  }
  const palette = "split[a][b];[a]palettegen=max_colors=96[p];[b][p]paletteuse=dither=none";
  const input = ["-framerate", "12", "-i", join(frames, "%d.png")];
  execFileSync("ffmpeg", [
    "-v",
    "error",
    "-y",
    ...input,
    "-vf",
    palette,
    "-final_delay",
    "200",
    `${FOLDER}/lacuna.gif`,
  ]);
  rmSync(frames, { recursive: true });
}

async function playground(page: Page, address: string): Promise<void> {
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto(`${address}#v=1&playground=true&plane={"method":"flow"}`);
  await page.getByText("Trained").waitFor({ timeout: 600_000 });
  const slider = page.getByLabel("Step", { exact: true });
  for (const step of ["40", "5"]) await slider.fill(step);
  await slider.blur();
  await page.screenshot({ path: `${FOLDER}/playground.png`, animations: "disabled" });
}

const PICTURES: Record<string, () => Promise<unknown>> = {
  lacuna: () => at("sample=sea-temperature.csv", "Gaussian diffusion", recordRound),
  playground: () => withPage(playground),
  result: () => at("view=result", "Gaussian diffusion", ownFile),
  forecast: () =>
    at("sample=sea-temperature.csv&task=forecast&model=auto&run=true&view=result", "Auto", still("forecast")),
  stats: () => at("sample=seattle-weather.csv&task=forecast&model=stats&run=true&view=inside", "StaTS", still("stats")),
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PICTURES)) await PICTURES[name]();
