/** npm run pictures: takes the manual's pictures from the built app. The moving one needs ffmpeg on the PATH. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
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
    await page.waitForTimeout(8000);
    await page.screenshot({ path: `${FOLDER}/${name}.png` });
  };
}

/** One round of the transport: quickly into noise, slowly back, and a rest on the answer. */
async function recordRound(page: Page): Promise<void> {
  const slider = page.getByLabel("Step", { exact: true });
  const top = Number(await slider.getAttribute("max"));
  const rising = range(top / 2).map((at) => 2 * (at + 1));
  const steps = [...rising, ...range(top).reverse()];
  const frames = mkdtempSync(join(tmpdir(), "lacuna-frames-"));
  for (const [frame, step] of steps.entries()) {
    await slider.fill(String(step));
    await slider.blur();
    await page.screenshot({ path: join(frames, `${frame}.png`) });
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

await at("sample=seattle-weather-hourly-normals.csv&mask=blackout:0.3:20&row=4840", "Gaussian diffusion", recordRound);
await at("sample=seattle-weather.csv&model=auto&run=true&view=audit", "Auto", still("audit"));
await at("sample=seattle-weather.csv&task=forecast&model=stats&run=true&view=inside", "StaTS", still("stats"));
