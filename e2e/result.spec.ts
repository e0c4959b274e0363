import { expect, type Page } from "@playwright/test";
import {
  chooseModel,
  exported,
  figure,
  inProjects,
  kept,
  openApp,
  run,
  setNumber,
  showView,
  test,
  upload,
  verdict,
} from "./app.ts";

const range = (count: number) => Array.from({ length: count }, (_, row) => row);
const csv = (header: string, rows: number, line: (row: number) => unknown) =>
  `${[header, ...range(rows).map(line)].join("\n")}\n`;
const day = (row: number) => new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10);
const wave = (row: number) => 50 + 10 * Math.sin(row / 4) + Math.sin(row * row);
const cellsOf = (bytes: Buffer) =>
  bytes
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split(","));

const gaps = (page: Page) => page.getByRole("table", { name: "Gaps" }).locator("tbody tr");
const lastWord = (page: Page) => page.getByRole("region", { name: "The last word" });
const press = (page: Page, name: string | RegExp) => lastWord(page).getByRole("button", { name }).click();
const selectedCells = (page: Page) => page.locator(".preview-grid td[aria-current]");
const onShow = (page: Page) => page.getByLabel("On show");

async function runGaussian(page: Page) {
  await chooseModel(page, "Gaussian diffusion");
  await run(page, "Gaussian diffusion");
  await expect(page.getByRole("tab", { name: "Result" })).toHaveAttribute("aria-selected", "true");
}

test("finds the longest gap, sees its fill, keeps it empty and exports", async ({ page }) => {
  const isGap = (row: number) => row % 23 === 2 || (row >= 200 && row < 260);
  const flow = (row: number) => (isGap(row) ? "" : (wave(row) + (row >= 100 && row < 105 ? 9 : 0)).toFixed(1));
  await openApp(page);
  await upload(
    page,
    "river.csv",
    csv("date,flow,level", 400, (row) => [day(row), flow(row), (wave(row) / 10).toFixed(2)]),
  );
  await expect(page.getByRole("contentinfo")).toContainText(/Preview.*Auto, chosen in the sidebar, has not run yet/);
  await page.getByLabel("Pattern").selectOption({ label: "Cells at random" });
  await runGaussian(page);
  await expect(onShow(page)).toHaveText("2024-01-01 to 2025-02-03");
  await expect(gaps(page).first()).toHaveText(/flow2024-07-19\s*60 days±[\d.]+Untested/);
  await expect(verdict(page)).toContainText("Use with care");

  await test.step("the list flies the chart to the gap, and the grid follows", async () => {
    await gaps(page).first().click();
    await expect(onShow(page)).toHaveText(/^2024-0[56]-\d\d to 2024-11-\d\d$/);
    await expect(selectedCells(page).first()).toHaveText(/^\d\d\.\d$/);
    expect(Math.abs(Number(await selectedCells(page).first().textContent()) - wave(200))).toBeLessThan(3);
    await selectedCells(page).first().hover();
    await expect(page.getByRole("tooltip")).toContainText(/90% band[\d.]+ to [\d.]+/);
  });

  await test.step("keeping it empty can be undone and redone", async () => {
    await press(page, "Keep empty");
    await expect(gaps(page).first()).toContainText("Kept empty");
    await page.getByRole("button", { name: "Undo", exact: true }).click();
    await expect(gaps(page).first()).toContainText("Untested");
    await page.keyboard.press("Control+Shift+Z");
    await expect(selectedCells(page).first()).toHaveText("");
  });

  await test.step("the wheel, a drag and the keys move the chart, and a swept stretch is refilled", async () => {
    const chart = page.getByRole("application");
    await chart.press("0");
    await expect(onShow(page)).toHaveText("2024-01-01 to 2025-02-03");
    const { x, y, width } = await chart.boundingBox();
    const moveTo = (row: number) => page.mouse.move(x + 62 + ((width - 72) * row) / 399, y + 100, { steps: 2 });
    await page.keyboard.down("Shift");
    await moveTo(100);
    await page.mouse.down();
    await moveTo(104);
    await page.mouse.up();
    await page.keyboard.up("Shift");
    await expect(lastWord(page)).toContainText("flow, 2024-04-10 to 2024-04-14");
    await press(page, "Refill");
    await expect(lastWord(page)).toContainText("Refilled");
    await moveTo(0.1);
    await page.mouse.wheel(0, -250);
    await expect(onShow(page)).toHaveText(/^2024-01-01 to 2024-07-1\d$/);
    await moveTo(200);
    await page.mouse.down();
    await moveTo(0);
    await page.mouse.up();
    await expect(onShow(page)).toHaveText(/^2024-04-1\d to 2024-10-2\d$/);
    await chart.press("End");
    await expect(onShow(page)).toContainText("to 2025-02-03");
  });

  const bytes = await exported(page, "Download the filled table");
  const [head, ...rows] = cellsOf(bytes);
  const marked = (name: string) => range(400).filter((row) => rows[row][head.indexOf(name)] === "1");
  expect(range(400).filter((row) => rows[row][1] === "")).toEqual(range(60).map((at) => 200 + at));
  expect(marked("flow_kept_empty")).toEqual(range(60).map((at) => 200 + at));
  expect(marked("flow_refilled")).toEqual([100, 101, 102, 103, 104]);
  for (const row of marked("flow_refilled")) expect(Math.abs(Number(rows[row][1]) - wave(row))).toBeLessThan(4);
  const report = (await exported(page, "Download the report")).toString();
  expect(report).toContain("flow, 2024-07-19 to 2024-09-16: kept empty.");
  expect(report).toContain("the longest gaps of flow (5 rows;");

  await test.step("a change of mask says what became of the result", async () => {
    await page.getByLabel("Pattern").selectOption({ label: "Blocks" });
    await expect(page.getByRole("contentinfo")).toContainText("result is for the earlier mask, and is kept");
    await page.getByRole("button", { name: "Go back to it" }).click();
    await expect(page.getByRole("contentinfo")).not.toContainText("Preview");
  });

  await test.step("the named project comes back with its rulings", async () => {
    await inProjects(page, () => page.getByLabel("Name", { exact: true }).fill("Spring audit"));
    await kept(page);
    await page.reload();
    await expect(page.getByRole("banner")).toContainText("Spring audit");
    await expect(gaps(page).first()).toContainText("Kept empty");
    expect((await exported(page, "Download the filled table")).toString()).toBe(bytes.toString());
  });
});

test("reads next month's forecast, for one shop among many", async ({ page }) => {
  const month = (row: number) => `${2016 + Math.floor(row / 12)}-${String(1 + (row % 12)).padStart(2, "0")}`;
  const sales = (shop: number, row: number) =>
    1000 * (shop + 1) + 200 * Math.sin((Math.PI * row) / 6) + (shop === 1 ? 150 : 10) * Math.sin(row * row + shop);
  const shops = ["Leeds", "York", "Hull"];
  await openApp(page);
  await upload(
    page,
    "shops.csv",
    csv("shop,month,sales", 3 * 96, (at) => [
      shops[Math.floor(at / 96)],
      month(at % 96),
      Math.round(sales(Math.floor(at / 96), at % 96)),
    ]),
  );
  await page.getByRole("radiogroup", { name: "Task" }).getByText("Forecast").click();
  await setNumber(page, "Ahead, in months", 6);
  await runGaussian(page);
  const tiles = figure(page, "sales").first().locator(".tile-button");
  await expect(tiles).toHaveCount(3);
  await page.getByLabel("Find a series").fill("hul");
  await tiles.click();
  await expect(onShow(page)).toHaveText("2021-01 to 2024-06");
  const next = page.getByRole("table", { name: "Forecast" }).locator("tbody tr").first();
  await expect(next).toContainText("2024-01");
  const shown = (await next.locator("td").first().textContent()).replace(",", "");
  expect(Math.abs(Number(shown) - 3000)).toBeLessThan(100);

  const [head, ...rows] = cellsOf(await exported(page, "Download the forecast"));
  expect(head).toEqual(["shop", "month", "sales", "is_forecast", "sales_lower", "sales_upper"]);
  expect(rows.filter((cells) => cells[3] === "1")).toHaveLength(18);
  expect(rows.find(([shop, when]) => shop === "Hull" && when === "2024-01").slice(2, 4)).toEqual([shown, "1"]);
  await page.getByRole("radiogroup", { name: "Forecasts of" }).getByText("Backtests").click();
  await expect(figure(page, "Backtests of sales, Hull")).toContainText("Observed");
});

test("corrects one cell of a table, and sees generated rows beside real ones", async ({ page }) => {
  const height = (row: number) => 160 + ((row * 37) % 31);
  const weight = (row: number) => (row % 20 === 3 ? "" : (height(row) - 100 + 3 * Math.sin(row * row)).toFixed(1));
  const text = csv("height,weight,team", 120, (row) => [
    height(row),
    weight(row),
    ["red", "blue", "green"][((row * row) % 7) % 3],
  ]);
  await openApp(page);
  await upload(page, "players.csv", text);
  await showView(page, "Result");
  await expect(figure(page, "Observed and filled values")).toContainText("weight6 filled");
  await page.getByLabel("Only rows with fills").check();
  const grid = page.getByRole("table", { name: "The filled table" });
  await expect(grid.locator("tbody tr")).toHaveCount(6);
  await grid.locator("tbody tr").nth(1).locator("td").nth(1).click();
  await expect(lastWord(page)).toContainText(/weight, Row 24\. Filled: [\d.]+ ±/);
  await page.keyboard.type("7x\n");
  await expect(lastWord(page).getByRole("alert")).toContainText("Type a number");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("1.25\n");
  await expect(selectedCells(page)).toHaveText("71.25");
  await expect(gaps(page).filter({ hasText: "Row 24" })).toContainText("Typed");

  const [head, ...rows] = cellsOf(await exported(page, "Download the filled table"));
  expect(head).toEqual(["height", "weight", "team", "weight_filled", "weight_typed"]);
  expect(rows.filter((cells) => cells[4] === "1")).toEqual([rows[23]]);
  expect(rows[23][1]).toBe("71.25");

  await page.getByRole("radiogroup", { name: "Task" }).getByText("Generate").click();
  await expect(figure(page, "Real rows")).toContainText("120 rows");
  await expect(figure(page, "Generated rows")).toContainText("500 rows");
});
