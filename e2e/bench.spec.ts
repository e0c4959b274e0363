import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { chooseModel, figure, openApp, run, showView, test, upload, verdict, wavesCsv } from "./app.ts";

test("a trained network is redrawn, trained longer, swept and anchored", async ({ page }) => {
  await openApp(page);
  await upload(page, "waves.csv", wavesCsv(300));
  await page.getByRole("button", { name: /^Change model/ }).click();
  await page.getByLabel("Search the models").fill("tashiro");
  await expect(page.getByRole("dialog").locator(".model-card")).toHaveText([
    /^CSDI Tashiro and others, 2021.*best baseline/,
  ]);
  await page.getByRole("button", { name: "Close" }).click();
  await chooseModel(page, "CSDI", {
    "Training steps": 16,
    Width: 8,
    Blocks: 1,
    "Sampling steps": 3,
    "Draws per cell": 5,
  });
  await run(page, "CSDI");

  await page.getByRole("complementary").getByLabel("Sampler").selectOption({ label: "Second order" });
  await expect(verdict(page)).toContainText("CSDI (second order)");
  await showView(page, "Compare");
  await expect(page.getByRole("region", { name: "Side by side" })).toContainText("one starting noise");
  const sweep = page.getByRole("region", { name: "Sweep" });
  await sweep.getByLabel("Setting").selectOption({ label: "Sampling steps" });
  await sweep.getByLabel("Values").fill("1, 2");
  await expect(sweep).toContainText("4 runs, with no training");
  await sweep.getByRole("button", { name: "Sweep" }).click();
  await expect(figure(page, "CSDI: CRPS by sampling steps")).toBeVisible();
  await expect(sweep.getByRole("button", { name: "Sweep" })).toBeVisible();
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download as CSV" }).click();
  expect(readFileSync(await (await saving).path(), "utf8")).toMatch(/\ncsdi,sampleSteps,1,2,.*\ncsdi,sampleSteps,2,2,/);

  await showView(page, "Training");
  await page.getByRole("button", { name: "Train longer" }).click();
  await expect(verdict(page)).toContainText("32 training steps");
  await expect(page.getByText("Training went on from step 16 to 32.")).toBeVisible();
  await expect(figure(page, "Held-out score")).toBeVisible();

  await page.getByRole("button", { name: "Try it with the anchor" }).click();
  await expect(verdict(page)).toContainText(/Anchored CSDI.*for its anchor alone \(the Gaussian\)/);
  await showView(page, "Inside the model");
  await expect(page.getByRole("list", { name: "Reading order" })).toContainText("Where a cell looks");
  await expect(page.getByText("measured from its anchor")).toBeVisible();
});
