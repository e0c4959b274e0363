import { expect, type Page } from "@playwright/test";
import { createRandom } from "../src/numeric/random.ts";
import { csvOf, dayAt, gappy, rowsOf } from "../src/testing/everyday.ts";
import { chooseModel, exported, kept, openApp, run, showView, test, upload, verdict } from "./app.ts";

const random = createRandom(1);
const FILE = csvOf("date,car,bus,total,air", 200, (row) => {
  const [car, bus] = [40 + random.integer(60), 30 + random.integer(40)];
  const air = row === 150 ? 850 : 15 + 5 * Math.sin(row / 9) + 0.3 * random.normal();
  return [dayAt(row), ...gappy(random, 0.2, car, bus), car + bus, air.toFixed(1)];
});

const filled = async (page: Page) => rowsOf((await exported(page, "Download the filled table")).toString());

test("lists a file's rules and suspects, takes the user's word on them, and keeps it", async ({ page }) => {
  await openApp(page);
  await upload(page, "traffic.csv", FILE);
  await showView(page, "Data");
  const rules = page.getByRole("region", { name: "Rules" });
  await expect(rules.getByRole("switch", { name: /^total = car \+ bus: (\d+) of \1 rows/ })).toBeChecked();
  await page.getByRole("button", { name: "Show the first in air" }).click();
  await expect(page.getByTitle("850.0: suspect")).toBeInViewport();

  const own = rules.getByLabel("A rule of your own");
  await own.fill("buss <= 50");
  await own.press("Enter");
  await expect(rules.getByRole("alert")).toContainText('did you mean "bus"?');
  await own.fill("air <= 14");
  await own.press("Enter");
  await expect(rules).toContainText(/air is never above 14: \d+ of 199 values/);
  await page.getByRole("switch", { name: "Replace them with fills" }).click();
  await expect(page.getByText("Refilled as gaps: 1 suspect value")).toBeVisible();
  await chooseModel(page, "Column mean");
  await run(page, "Column mean");
  const rows = await filled(page);
  expect(rows.filter(({ car, bus, total }) => +car + +bus !== total)).toEqual([]);
  expect(rows[150].air).toBe(14);

  await showView(page, "Data");
  await rules.getByRole("switch", { name: /^total = / }).uncheck();
  await run(page, "Column mean");
  expect((await filled(page)).some(({ car, bus, total }) => +car + +bus !== total)).toBe(true);
  await kept(page);
  await page.reload();
  await expect(verdict(page)).toContainText("Column mean");
  await showView(page, "Data");
  await expect(rules.getByRole("switch", { name: /^total = / })).not.toBeChecked();
  await expect(rules.getByRole("button", { name: "Remove air <= 14" })).toBeVisible();
});

test("offers to forecast the last rows of a file from what is known of them", async ({ page }) => {
  const promo = (row: number) => Number((row * row) % 13 === 3 || row === 122);
  const file = csvOf("date,promo,sales", 126, (row) => [
    dayAt(row),
    promo(row),
    row < 120 ? Math.round(100 + 60 * promo(row) + random.normal()) : "",
  ]);
  await openApp(page);
  await upload(page, "sales.csv", file);
  await page.getByText("Forecast", { exact: true }).click();
  await page.getByRole("switch", { name: "Use what is known ahead" }).check();
  await expect(page.getByLabel("Column", { exact: true }).locator("option:checked")).toHaveText("sales");
  await run(page, "Auto");
  const rows = rowsOf(String(await exported(page, "Download the forecast"))).slice(120);
  expect(rows.map(({ date }) => date)).toEqual([120, 121, 122, 123, 124, 125].map(dayAt));
  for (const { sales, promo } of rows) expect(Math.abs(+sales - 100 - 60 * +promo)).toBeLessThan(5);
});
