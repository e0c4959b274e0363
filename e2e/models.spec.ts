import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { encodeLink } from "../src/app/sharing/link.ts";
import { models } from "../src/models/registry.ts";
import { showView, test, verdict } from "./app.ts";

test.use({ reducedMotion: "reduce" });

function sampleFor({ spatial, data }) {
  if (spatial) return { sample: "sensor-field.csv", mask: "tail:0.02" };
  return data.includes("series") ? { sample: "co2-concentration.csv", mask: "block:0.05" } : { sample: "penguins.csv" };
}

for (const model of models.filter(({ baseline }) => !baseline)) {
  test(`${model.id} runs from the app and draws its own view`, async ({ page }) => {
    const [task] = model.tasks;
    const link = { ...sampleFor(model), task, horizon: 8, model: model.id, settings: model.tiny, draws: 3 };
    await page.goto(encodeLink({ ...link, run: true, view: "inside", step: "1of2" }));
    await expect(verdict(page)).toContainText(model.title);
    const main = page.getByRole("main");
    await expect(main.getByRole("figure").nth(1)).toBeVisible();
    await expect(main).not.toContainText(/NaN|undefined|could not be drawn/);
    const axe = new AxeBuilder({ page }).include("main").setLegacyMode().disableRules("color-contrast");
    const { violations } = await axe.analyze();
    expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
    await showView(page, "Diffusion");
    await expect(main.getByRole("figure").first()).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}
