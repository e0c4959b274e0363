import { expect } from "@playwright/test";
import { chooseModel, exported, figure, kept, run, showView, test, upload, verdict } from "./app.ts";

test.use({ reducedMotion: "reduce" });

const [NAME, CELL] = ["<img src=x id=made>", "<b id=made>=1+1</b>"];

/** Forty rows, with markup for a column's name and for a category, and five gaps in that column. */
const table = [
  `${NAME},=2+2,kind`,
  ...Array.from({ length: 40 }, (_, row) => [
    row % 8 === 3 ? "" : Math.sin(row).toFixed(2),
    Math.cos(row).toFixed(2),
    row % 9 === 4 ? "" : [CELL, "@plain"][row % 2],
  ]),
].join("\n");

test("shows markup as text in every view, and keeps rulings on its gaps through a reload", async ({ page }) => {
  await page.goto("");
  await upload(page, "<i id=made>.csv", table);
  await chooseModel(page, "Diff-Joint", { Rounds: 1, "Training steps": 2, Width: 8, "Draws per cell": 2 });
  await page.getByLabel("Keep meaningful gaps empty").check();
  await run(page, "Diff-Joint");
  for (const view of ["Data", "Result", "Diffusion", "Inside the model", "Compare", "Audit"]) {
    await showView(page, view);
    await expect(page.getByRole("main").getByRole("figure").first()).toBeVisible();
    await expect(page.getByRole("main")).toContainText(view === "Data" ? CELL : NAME);
    await expect(page.locator("#made")).toHaveCount(0);
  }

  const ticks = figure(page, "Overrule the model").getByRole("checkbox");
  await page.getByText("Keep all empty").click();
  await expect(ticks.and(page.locator(":checked"))).toHaveCount(5);
  await ticks.first().uncheck();
  const ruled = String(await exported(page, "Download the filled table"));
  expect(ruled.match(/^,/gm)).toHaveLength(4);
  expect(ruled).toMatch(/^<img src=x id=made>,'=2\+2,kind,<img src=x id=made>_filled,/);
  await kept(page);

  await page.reload();
  await expect(verdict(page)).toContainText("Diff-Joint");
  expect(String(await exported(page, "Download the filled table"))).toBe(ruled);
  await showView(page, "Audit");
  await expect(page.getByRole("radio", { name: "Keep all empty" })).toBeChecked();
  await expect(ticks.first()).not.toBeChecked();
});
