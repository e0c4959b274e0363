import { expect, type Page } from "@playwright/test";
import { chooseFile, openApp, test, upload, verdict, wavesCsv } from "./app.ts";

test.use({ reducedMotion: "reduce" });

const csv = wavesCsv(48);

/** The engine never hears of this file, so it never answers. */
async function chooseStuckFile(page: Page) {
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.argumentList?.[0]?.value?.name !== "stuck.csv") post.call(this, message, ...rest);
    };
  });
  await chooseFile(page, "stuck.csv", csv);
  await expect(page.getByRole("complementary")).toContainText("Reading stuck.csv");
}

test("a read that never ends is given up with a message, and the next file opens", async ({ page }) => {
  await page.clock.install();
  await openApp(page);
  await chooseStuckFile(page);
  await page.getByRole("button", { name: "Stop reading" }).waitFor();
  await page.clock.fastForward("01:05");
  await expect(page.getByRole("alert")).toContainText("Reading stuck.csv had not ended after 60 s");
  await upload(page, "river.csv", csv);
});

test("a long read can be stopped, which leaves the open file as it was", async ({ page }) => {
  await openApp(page);
  await upload(page, "river.csv", csv);
  await chooseStuckFile(page);
  await page.getByRole("button", { name: "Stop reading" }).click();
  await expect(page.getByText("Reading was stopped")).toBeVisible();
  await expect(page.getByRole("banner")).toContainText("river.csv");
  await expect(verdict(page)).toContainText("Gaussian diffusion");
});
