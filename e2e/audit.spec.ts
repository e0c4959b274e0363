import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { figure, openApp, pixels, showView, test, verdict } from "./app.ts";

test.use({ reducedMotion: "reduce" });

test("follows one cell, compares a model with its ablation, and saves the report", async ({ page }) => {
  await openApp(page, "#v=1&sample=co2-concentration.csv&view=audit");
  const cells = figure(page, "Worst and least certain cells").locator("tbody").getByRole("button");
  await expect(figure(page, /^One cell/)).toBeVisible();
  const first = await pixels(page, /^One cell/);
  await cells.nth(3).click();
  await expect(figure(page, /^One cell/)).toContainText(await cells.nth(3).innerText());
  await expect.poll(() => pixels(page, /^One cell/)).not.toBe(first);

  await showView(page, "Compare");
  await page.getByRole("button", { name: "Gaussian diffusion", exact: true }).click();
  await page.getByRole("switch", { name: "With their ablations" }).click();
  await page.getByRole("button", { name: "Run and compare" }).click();
  await expect(figure(page, "Leaderboard")).toContainText("Gaussian diffusion, ablated");
  await expect(figure(page, "Leaderboard")).toContainText(/Linear interpolation|Seasonal naive/);
  await expect(verdict(page)).not.toContainText("ablated");
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download the report" }).click();
  const report = readFileSync(await (await saving).path(), "utf8");
  expect(report).toMatch(/Audit of co2-concentration\.csv.*Gaussian diffusion, ablated.*<dt>Seed<\/dt><dd>1</s);
});

test("lists the checks and each column, and pools a logistic regression under a shift", async ({ page }) => {
  await openApp(page, "#v=1&sample=penguins.csv&view=audit");
  await expect(page.getByRole("region", { name: "Checks" })).toContainText(
    /Passed\s*Reading: The reader has no open question/,
  );
  await expect(page.getByRole("region", { name: "Each column" })).toContainText(
    /is typically off by [\d.]+.*; its mean, by/,
  );
  const before = await pixels(page, "Two columns");
  await page.getByLabel("Up", { exact: true }).selectOption({ label: "Body Mass (g)" });
  await expect.poll(() => pixels(page, "Two columns")).not.toBe(before);
  const pooled = figure(page, "Pooled analysis");
  await pooled.getByText("Regression", { exact: true }).click();
  await pooled.getByLabel("Outcome").selectOption({ label: "Sex" });
  await pooled.getByLabel("Regress on").selectOption({ label: "Body Mass (g)" });
  await expect(pooled).toContainText(/Logistic regression.*Complete rows only/);
  await pooled.getByLabel("Shift by").fill("10");
  await expect(pooled).toContainText("800 higher than drawn, every slope's conclusion stands");
});

test("audits the classes of labelled series beside logistic regression", async ({ page }) => {
  await page.goto("#v=1&sample=ward-rounds.csv&model=supnotmiwae&set.trainSteps=5&draws=2&run=true&view=audit");
  await expect(verdict(page)).toContainText("supnotMIWAE");
  await expect(page.getByRole("main")).toContainText(/AUROC is 0\.\d+ and logistic regression's is 0\.\d+/);
});
