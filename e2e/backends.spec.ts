import { expect, type Page } from "@playwright/test";
import {
  chooseModel,
  expectOnlyGapsFilled,
  exported,
  figure,
  kept,
  openApp,
  pixels,
  run,
  showView,
  test,
  upload,
  verdict,
  WITH_WEBGPU,
  wavesCsv,
} from "./app.ts";

test.use({ ...WITH_WEBGPU, reducedMotion: "reduce" });

const TINY_CSDI = {
  Window: 8,
  Width: 8,
  Blocks: 1,
  "Attention heads": 2,
  "Embedding width": 8,
  "Training steps": 3,
  "Sampling steps": 2,
  "Draws per cell": 2,
};
const choice = (page: Page) => page.getByTitle("Where models run");
const notes = (page: Page) => page.getByRole("region", { name: "Notes on this run" });

async function choose(page: Page, backend: string) {
  await choice(page).click();
  await page.getByRole("radiogroup", { name: "Backend" }).getByText(backend).click();
  await page.keyboard.press("Escape");
}

for (const { backend, rows, steps } of [
  { backend: "WASM", rows: 240, steps: 200 },
  { backend: "WebGPU", rows: 40, steps: 3 },
]) {
  test(`uploads, hides, trains, scrubs and exports on ${backend}`, async ({ page }) => {
    await openApp(page);
    await choose(page, backend);
    await upload(page, "river.csv", wavesCsv(rows));
    await page.getByLabel("Pattern").selectOption({ label: "Cells at random" });
    await page.getByLabel("Share", { exact: true }).fill("0.3");
    await expect(page.getByRole("region", { name: "Hide" })).toContainText(/\((29|30)\.\d%\) are hidden/);

    await chooseModel(page, "CSDI", { ...TINY_CSDI, "Training steps": steps });
    await run(page, "CSDI");
    await showView(page, "Training");
    await expect(notes(page)).toContainText(`on ${backend}`);
    await expect(figure(page, /loss/i)).toBeVisible();

    await showView(page, "Diffusion");
    await page.getByLabel("Step", { exact: true }).fill("50");
    const noisy = await pixels(page, /^Reverse/);
    await page.getByLabel("Step", { exact: true }).fill("0");
    await expect(figure(page, /^Reverse/)).toContainText(/\d+% band/);
    expect(await pixels(page, /^Reverse/)).not.toBe(noisy);
    expectOnlyGapsFilled(wavesCsv(rows), String(await exported(page, "Download the filled table")));
  });
}

test("times both backends, says so, goes by what it remembers, and leaves the result as it would be", async ({
  page,
}) => {
  await openApp(page);
  await expect(choice(page)).toHaveText("Automatic");
  await upload(page, "river.csv", wavesCsv(40));
  await chooseModel(page, "CSDI", { ...TINY_CSDI, "Training steps": 30 });
  await run(page, "CSDI");
  await showView(page, "Training");
  // The software adapter is many times slower.
  await expect(notes(page)).toContainText(/on WASM.*Chosen by a short trial/);
  const afterTrial = await exported(page, "Download the filled table");
  await choose(page, "WASM");
  await run(page, "CSDI");
  await showView(page, "Training");
  await expect(notes(page)).not.toContainText("trial");
  expect(await exported(page, "Download the filled table")).toEqual(afterTrial);

  await kept(page);
  await choose(page, "Automatic");
  await page.reload();
  await expect(verdict(page)).toContainText("CSDI");
  await showView(page, "Training");
  await expect(notes(page)).toContainText(/on WASM.*Chosen by an earlier trial/);
  await choice(page).click();
  await expect(page.getByRole("region", { name: "Timed on this device" })).toContainText("CSDI, quick, 2 columns");
  await page.getByRole("button", { name: "Forget these" }).click();
  await expect(page.getByRole("region", { name: "Timed on this device" })).toBeHidden();
});

test("keeps a choice by hand, and reads version 1 of what it stored", async ({ page }) => {
  await openApp(page);
  await choose(page, "WebGPU");
  await page.reload();
  await expect(choice(page)).toHaveText("WebGPU");
  const store = (text: string) => page.evaluate((text) => localStorage.setItem("lacuna.backend", text), text);
  await store('{"version":1,"choice":"wasm","timings":[]}');
  await page.reload();
  await expect(choice(page)).toHaveText("WASM");
  await store('{"version":1,"choice":"wasm","timings":7');
  await page.reload();
  await expect(choice(page)).toHaveText("Automatic");
});

test("a run that is paused during its trial waits, and goes on", async ({ page }) => {
  await openApp(page);
  await upload(page, "river.csv", wavesCsv(40));
  await chooseModel(page, "CSDI", TINY_CSDI);
  await page.getByRole("button", { name: "Run CSDI" }).click();
  await page.getByRole("button", { name: "Pause" }).click();
  await page.waitForFunction(() => localStorage.getItem("lacuna.backend"));
  await expect(page.getByRole("complementary")).toContainText("Paused");
  await page.getByRole("button", { name: "Resume" }).click();
  await expect(verdict(page)).toContainText("CSDI");
});
