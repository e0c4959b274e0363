import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { workbook } from "../src/table/testing.ts";
import {
  chooseFile,
  chooseModel,
  expectOnlyGapsFilled,
  exported,
  figure,
  run,
  showView,
  test,
  upload,
  verdict,
  wavesCsv,
} from "./app.ts";

test.use({ reducedMotion: "reduce" });

const grid = (page: Page) => page.getByRole("table", { name: "Preview" });
const cells = (page: Page, row: number) => grid(page).locator(`[aria-rowindex="${row + 1}"] td`);
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

test("shows how a file was read, asks where it is unsure, and takes every override", async ({ page }) => {
  const days = [1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, 14].map(
    (day) => `${day}.3.2021;${day % 5 === 2 ? -999 : 200 + day};${day === 3 ? "<0,5" : `${day},25`}`,
  );
  await page.goto("");
  await upload(page, "gauge.csv", `Gauge 12\nday;height;flow\n;cm;m3/s\n${days.join("\n")}\n`);
  await expect(region(page, "Question")).toContainText('"<0,5" on line 6');
  await expect(cells(page, 1)).toHaveText(["2021-03-01", "201", "1.25"]);
  expect((await new AxeBuilder({ page }).include("main").analyze()).violations).toEqual([]);
  await page.getByRole("button", { name: '"<0,5" as missing' }).click();
  await expect(region(page, "Question")).toBeHidden();

  await expect(cells(page, 2).nth(1)).toHaveClass(/gap/);
  await page.getByLabel("-999").click();
  await expect(cells(page, 2).nth(1)).not.toHaveClass(/gap/);
  await page.getByLabel("-999").click();
  await page.getByLabel("Add 2 absent rows as gaps").click();
  await expect(region(page, "Data")).toContainText("14 rows");
  await page.getByLabel("Read height as").selectOption("Number");
  await expect(page.getByLabel("Read height as").locator(":checked")).toHaveText("Number");
  const places = Buffer.from("sensor,lat,lon\nheight,51.5,7.25\n");
  await page.getByLabel("Coordinates file").setInputFiles({ name: "sites.csv", mimeType: "text/csv", buffer: places });
  await expect(page.getByText("1 of 2 placed by sites.csv")).toBeVisible();
  await expect(verdict(page)).toContainText("Gaussian diffusion");
  const filled = String(await exported(page, "Download the filled table"));
  expect(filled).toMatch(/^Gauge 12\n.*\n0?6\.0?3\.2021;\d+(,\d+)?;\d+,\d+\n/s);
  expect(filled).not.toContain("-999");
});

test("lets a file that cannot be read be mended, and refuses one that is too large", async ({ page }, info) => {
  await page.goto("");
  await chooseFile(page, "odd.txt", 't,x\n1,2.5\n2,\n3,"4\n4,1\n');
  await expect(page.getByRole("alert")).toContainText(/line 4/i);
  await expect(figure(page, "The start of odd.txt")).toContainText("1,2.5");
  await page.getByRole("button", { name: /^Back to .*csv/ }).click();
  await expect(page.getByRole("alert")).toBeHidden();

  const sites = Array.from({ length: 120 }, (_, row) => `site${row}:${row + 2.5}`);
  await chooseFile(page, "colons.txt", ["site:x", ...sites].join("\n"));
  await expect(page.getByRole("alert")).toContainText("colons.txt");
  await page.getByLabel("Separator").selectOption("Colon");
  await expect(cells(page, 1)).toHaveText(["site0", "2.5"]);
  await expect(page.getByRole("banner")).toContainText("colons.txt");

  const huge = info.outputPath("huge.csv");
  writeFileSync(huge, "");
  truncateSync(huge, 201 * 2 ** 20);
  await page.evaluate(() => {
    File.prototype.arrayBuffer = () => Promise.reject(new Error("It was read."));
  });
  await page.getByLabel("Data file").setInputFiles(huge);
  await expect(page.getByRole("alert")).toContainText("huge.csv is over the limit of 200 MB");
});

test("takes pasted cells, and a choice of sheet", async ({ page }) => {
  await page.goto("");
  await showView(page, "Data");
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "t\t<b>x</b>\r\n1\t2,5\r\n2\t\r\n3\t4,25\r\n");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(cells(page, 3)).toHaveText(["3", "4.25"]);
  await expect(grid(page)).toContainText("<b>x</b>");

  const sheets = { Small: "p,q / 7,8 / 9,3 / 5,6", Large: "a,b / 1,2 / 3,4 / 5,7 / 8,1" };
  await chooseFile(page, "book.xlsx", Buffer.from(workbook(sheets)));
  await expect(cells(page, 1)).toHaveText(["1", "2"]);
  await page.getByLabel("Sheet").selectOption("Small");
  await expect(cells(page, 1)).toHaveText(["7", "8"]);
});

test("reaches and names every one of 300 columns", async ({ page }) => {
  const line = (cell: (column: number) => unknown) => Array.from({ length: 300 }, (_, at) => cell(at)).join();
  const rows = Array.from({ length: 60 }, (_, row) =>
    line((at) => (at > 297 && row % 7 === 2 ? "" : row + at / 1000 + 0.0001)),
  );
  await page.goto("");
  await showView(page, "Data");
  await chooseFile(page, "wide.csv", [line((at) => `s${at}`), ...rows].join("\n"));
  await expect(figure(page, "The closest pairs")).toContainText("s298 and s299");
  expect(await grid(page).getByRole("cell").count()).toBeLessThan(300);
  await page.locator(".preview-scroll").evaluate((box) => box.scrollTo(1e6, 1e6));
  await expect(cells(page, 60).last()).toHaveText(/^59\.299/);
  await expect(cells(page, 60).last()).toBeInViewport({ ratio: 0.9 });
  await page.getByLabel("Show columns").selectOption("271 to 300");
  await expect(figure(page, "Where the gaps are").getByText(/^s2\d\d\s/)).toHaveCount(30);
});

test("hides by every pattern and by brush, and exports flags, bands and draws", async ({ page }) => {
  await page.goto("");
  await upload(page, "river.csv", wavesCsv(120));
  await showView(page, "Data");
  const hide = region(page, "Hide");
  const patterns = await hide.getByLabel("Pattern").locator("option").allInnerTexts();
  expect(patterns).toHaveLength(8);
  for (const [at, label] of patterns.slice(1).entries()) {
    await hide.getByLabel("Pattern").selectOption({ label });
    await hide.getByLabel("Share", { exact: true }).fill(at % 2 ? "0.3" : "0.1");
    await expect(hide).toContainText(at % 2 ? /\((2[89]|3[01])\.\d%\)/ : /\((9|10)\.\d%\)/);
  }
  await hide.getByLabel("Pattern").selectOption("Nothing");
  const matrix = page.getByRole("img", { name: "Missingness matrix" });
  await matrix.dragTo(matrix, { sourcePosition: { x: 300, y: 20 }, targetPosition: { x: 400, y: 20 } });
  await expect(hide).toContainText(/\b1\d values/);
  await page.getByRole("button", { name: "Undo brush" }).click();
  await expect(verdict(page)).toContainText("no hidden values");

  await page.getByRole("button", { name: "Export" }).click();
  await expect(page.getByRole("dialog")).toContainText("pool the results");
  await page.getByLabel("flags each filled cell").check();
  await page.getByLabel("Add columns for the band").check();
  for (const [name, header] of [
    ["Download the filled table", /^time,flow,level,flow_filled,flow_lower,flow_upper\n/],
    ["Download every draw", /^\.imp,\.id,time,flow,level\n/],
  ] as const) {
    const saving = page.waitForEvent("download");
    await page.getByRole("button", { name }).click();
    expect(readFileSync(await (await saving).path(), "utf8")).toMatch(header);
  }
});

test("keeps a control after a wrong choice, renames a column, and offers no model of an earlier reading", async ({
  page,
}) => {
  const rows = Array.from(
    { length: 40 },
    (_, row) => `${["ash", "elm", "Elm."][row % 3]},${row % 7 ? (row * 7) % 23 : ""},${(row * 5) % 11}.5`,
  );
  await page.goto("");
  await upload(page, "trees.csv", ["kind,age,girth", ...rows].join("\n"));
  await showView(page, "Data");
  await page.getByLabel("Variables are in").selectOption("kind");
  await expect(page.getByRole("alert")).toContainText("A long layout needs");
  await page.getByLabel("Variables are in").selectOption("Their own columns");
  await expect(page.getByRole("alert")).toBeHidden();

  await chooseModel(page, "Column mean");
  await run(page, "Column mean");
  await showView(page, "Data");
  await page.getByLabel("Merge 1 other spelling").click();
  await expect(page.getByText("belong to the earlier reading")).toBeVisible();
  await expect(page.getByRole("button", { name: "Use it without training" })).toBeHidden();

  await page.getByRole("button", { name: "Rename age" }).click();
  await page.getByLabel("New name for age").fill("years");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Read years as")).toBeVisible();
  await expect(verdict(page)).toContainText("Gaussian diffusion");
  expect(String(await exported(page, "Download the filled table"))).toMatch(/^kind,years,girth\nash,\d+,/);
});

test("reads time across the columns as named series, and fills them in place", async ({ page }) => {
  const line = (name: string, cell: (year: number) => unknown) =>
    [name, ...Array.from({ length: 24 }, (_, year) => cell(year))].join();
  const lands = ["Arden", "Brill", "Corve"].map((name, at) =>
    line(name, (year) => (year === 5 + at ? "" : 50.5 + at + year)),
  );
  const text = `${[line("land", (year) => 2000 + year), ...lands].join("\n")}\n`;
  await page.goto("");
  await upload(page, "lands.csv", text);
  await expect(region(page, "Data")).toContainText("3 series of 24 steps");
  await expect(page.getByRole("main").getByRole("option", { name: "Brill" })).toBeAttached();
  expectOnlyGapsFilled(text, String(await exported(page, "Download the filled table")));
  await showView(page, "Data");
  await page.getByLabel("Time runs across the columns").click();
  await expect(region(page, "Data")).toContainText("3 rows");
  await page.getByLabel("Time runs across the columns").click();
  await page.getByLabel("To column").selectOption("2019");
  await expect(region(page, "Data")).toContainText("3 series of 20 steps");
});
