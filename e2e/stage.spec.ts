import { expect } from "@playwright/test";
import { chooseModel, expectInView, figure, openApp, test, wavesCsv } from "./app.ts";

test.use({ viewport: { width: 1280, height: 720 }, reducedMotion: "reduce" });

test("a stranger sees one large picture of a wide gap, its supports, and two ways on", async ({ page }) => {
  await openApp(page);
  const stage = figure(page, /^Reverse/);
  await expect(stage).toContainText("of the 36 hidden values");
  await expect(page.getByRole("figure")).toHaveCount(4);
  await expectInView(page.getByRole("figure"));
  const [lead, transport] = [await stage.boundingBox(), await page.locator(".transport").boundingBox()];
  expect(lead.width * (lead.height + transport.height)).toBeGreaterThan((1280 * 720) / 3);

  const step = page.getByLabel("Step", { exact: true });
  await step.fill("20");
  await expect(stage).toContainText("Noise drowns it");
  await expect(page).toHaveURL(/step=20of50&noising=true/);
  await step.fill("12");
  await expect(stage).toContainText("Draws condense out of noise");

  await figure(page, "Schedule").getByLabel("Enlarge").click();
  await expect(page.getByRole("figure")).toHaveCount(1);
  expect((await figure(page, "Schedule").boundingBox()).width).toBeGreaterThan(1200);
  await expect(step).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("figure")).toHaveCount(4);

  const choosing = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Use my file" }).click();
  await (await choosing).setFiles({ name: "river.csv", mimeType: "text/csv", buffer: Buffer.from(wavesCsv(240)) });
  await expect(page.getByRole("banner")).toContainText("river.csv");
  await expect(page.getByRole("region", { name: "Welcome" })).toBeHidden();
});

test("a link keeps its sample, the window follows the gaps, and no model wears another's picture", async ({ page }) => {
  await openApp(page, "#v=1&mask=block:0.02:12");
  await expect(page.getByRole("banner")).toContainText("seattle-weather.csv");
  const stage = figure(page, /^Reverse/);
  for (const column of ["wind", "precipitation"]) {
    await page.getByLabel("Column", { exact: true }).selectOption(column);
    await expect(stage).toContainText(new RegExp(`${column}.*Hidden truth`));
  }
  await chooseModel(page, "CSDI");
  await page.getByRole("button", { name: "Run CSDI" }).click();
  await expect(page.getByRole("progressbar")).toBeVisible();
  expect(await page.getByText("Computed live by Gaussian").count()).toBe(0);
});
