import { expect } from "@playwright/test";
import {
  chooseFile,
  chooseModel,
  dropFile,
  expectOnlyGapsFilled,
  exported,
  figure,
  openApp,
  pixels,
  run,
  setNumber,
  showView,
  test,
  upload,
  verdict,
  wavesCsv,
} from "./app.ts";

const csv = wavesCsv(240);

test("opens on a sample that is already moving", async ({ page }) => {
  await openApp(page);
  const first = await pixels(page, /^Reverse/);
  await expect.poll(() => pixels(page, /^Reverse/)).not.toBe(first);
  await expect(page.getByRole("table", { name: "Scores" })).toContainText("Seasonal naive");
});

test("redraws for each schedule", async ({ page }) => {
  await openApp(page);
  await page.getByLabel("Step", { exact: true }).fill("20");
  const seen = [await pixels(page, "Spectral flatness by step")];
  for (const name of ["Linear", "Cosine", "Learned"]) {
    await figure(page, "Schedule").getByLabel("Shape").selectOption(name);
    await expect.poll(async () => seen.includes(await pixels(page, "Spectral flatness by step"))).toBe(false);
    seen.push(await pixels(page, "Spectral flatness by step"));
  }
});

test("hides cells by dragging, undoes it, and leaves out a column", async ({ page }) => {
  await openApp(page);
  await upload(page, "river.csv", csv);
  await showView(page, "Diffusion");
  await page.getByLabel("Pattern").selectOption({ label: "Nothing" });
  await expect(verdict(page)).toContainText("no hidden values");
  const box = await figure(page, /^Reverse/)
    .getByRole("img")
    .boundingBox();
  await page.mouse.move(box.x + 150, box.y + 80);
  await page.mouse.down();
  await page.mouse.move(box.x + 260, box.y + 80);
  await page.mouse.up();
  await expect(page.getByRole("region", { name: "Hide" })).toContainText(/[12]\d values/);
  await expect(verdict(page)).toContainText("bands held");
  await page.getByRole("button", { name: "Undo brush" }).click();
  await expect(verdict(page)).toContainText("no hidden values");

  await page.getByText(/^Columns:/).click();
  await page.getByRole("region", { name: "Data" }).getByLabel("flow").click();
  await expect(page.getByText("Columns: 1 of 2 used")).toBeVisible();
});

test("bends StaTS's schedule while it trains, pauses, cancels, and exports a forecast", async ({ page }) => {
  await openApp(page);
  await upload(page, "river.csv", csv);
  await page.getByRole("radiogroup", { name: "Task" }).getByText("Forecast").click();
  await setNumber(page, "Ahead, in hours", 12);
  await chooseModel(page, "StaTS", {
    History: 24,
    Width: 16,
    "Training steps": 20_000,
    "Schedule steps": 2000,
    Rounds: 20,
  });
  await page.getByRole("button", { name: "Run StaTS" }).click();
  await showView(page, "Training");
  const early = await pixels(page, "The schedule bends");
  await expect.poll(() => pixels(page, "The schedule bends")).not.toBe(early);
  await expect(figure(page, "Fresh draws")).toBeVisible();
  await expect(page.getByText(/\d:\d\d left/)).toBeVisible();

  await page.getByRole("button", { name: "Pause" }).click();
  await page.waitForTimeout(1000);
  const caption = await figure(page, "The schedule bends")
    .getByText(/after \d+ projected/)
    .innerText();
  const done = await page.getByRole("progressbar").locator("div").getAttribute("style");
  await page.waitForTimeout(700);
  await expect(figure(page, "The schedule bends")).toContainText(caption);
  await expect(page.getByRole("progressbar").locator("div")).toHaveAttribute("style", done);
  await page.getByRole("button", { name: "Resume" }).click();
  await expect(page.getByRole("progressbar").locator("div")).not.toHaveAttribute("style", done);
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(verdict(page)).toContainText("Gaussian diffusion");

  await chooseModel(page, "StaTS", { "Training steps": 100, "Schedule steps": 5, Rounds: 2 });
  await run(page, "StaTS");
  const lines = String(await exported(page, "Download the forecast"))
    .trim()
    .split("\n");
  expect(lines).toHaveLength(1 + 240 + 12);
  expect(lines.at(-1)).toMatch(/^2024-01-11T11:00,[\d.]+,[\d.]+,1(,[\d.]+){4}$/);
});

test("keeps the data and settings when a file is unreadable, or a run diverges or outgrows memory", async ({
  page,
}) => {
  await openApp(page);
  await upload(page, "river.csv", csv);
  await chooseModel(page, "CSDI", { "Learning rate": 1, Width: 64, "Training steps": 400 });
  await chooseFile(page, "photo.png", Buffer.from("89504e470d0a1a0a0000000d49484452000000010000", "hex"));
  await expect(page.getByRole("alert")).toContainText("photo.png");
  await page.getByRole("button", { name: "Run CSDI" }).click();
  await expect(page.getByRole("alert")).toContainText(/learning rate/i);
  await expect(page.getByRole("banner")).toContainText("river.csv");
  await expect(page.getByLabel("Learning rate")).toHaveValue("1");
  await expect(page.getByText("was interrupted")).toBeHidden();

  // A small machine, so that running out costs little. The two workers are the lab and the next run's.
  await expect.poll(() => page.workers().length).toBe(2);
  for (const worker of page.workers())
    await worker.evaluate(() => void Object.defineProperty(navigator, "deviceMemory", { value: 0.25 }));
  for (const [label, value] of Object.entries({ "Batch size": 1024, "Cells per batch": 1e6, Width: 256 }))
    await setNumber(page, label, value);
  await page.getByRole("button", { name: "Run CSDI" }).click();
  await expect(page.getByRole("alert")).toContainText(/needs more memory than there is; lower .*"Batch size".*"Width"/);
  await page.getByRole("button", { name: "Back to the preset" }).click();
  await expect(page.getByLabel("Learning rate")).not.toHaveValue("1");
  await expect(page.getByRole("button", { name: "Run CSDI" })).toBeEnabled();
});

test("opens a dropped file, and gives the same export after a reload", async ({ page }) => {
  const fill = async () => {
    await openApp(page);
    await dropFile(page, "dropped.csv", csv);
    await expect(verdict(page)).toContainText("Gaussian diffusion");
    return String(await exported(page, "Download the filled table"));
  };
  const first = await fill();
  expectOnlyGapsFilled(csv, first);
  expect(await fill()).toBe(first);
});
