import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { csvOf } from "../src/synthetic/csv.ts";
import { placesCsvOf, sensorField } from "../src/synthetic/sensor-field.ts";
import { chooseModel, figure, openApp, pixels, run, showView, test, upload, verdict } from "./app.ts";

test("places a virtual sensor by keyboard and pointer, and downloads its series", async ({ page }) => {
  const field = sensorField(72, 6);
  await openApp(page);
  await upload(page, "field.csv", csvOf(field));
  await showView(page, "Data");
  const places = { name: "places.csv", mimeType: "text/csv", buffer: Buffer.from(placesCsvOf(field)) };
  await page.getByLabel("Coordinates file").setInputFiles(places);
  await expect(page.getByText("6 of 6 placed")).toBeVisible();
  await chooseModel(page, "DynaSTI", { "Training steps": 30, "Sampling steps": 3 });
  await run(page, "DynaSTI");
  await expect(verdict(page)).toContainText("DynaSTI's error is");
  await showView(page, "Inside the model");
  await expect(figure(page, "In place of site01")).toContainText(/Truth.*Beside inverse distance/s);
  expect((await new AxeBuilder({ page }).include("main").analyze()).violations).toEqual([]);

  const sensor = (name: string) => page.getByRole("switch", { name });
  const latitude = page.getByRole("textbox", { name: "Latitude" });
  await sensor("site01").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Shift+ArrowUp");
  expect(Number(await latitude.inputValue())).toBeGreaterThan(field.places[0].latitude);
  await expect(sensor("site01")).toBeChecked();
  const series = "The series at the virtual sensor";
  await expect(figure(page, series)).toContainText("no retraining");

  const before = await pixels(page, series);
  for (const key of ["Shift+Tab", "ArrowRight", "Space"]) await page.keyboard.press(key);
  await expect(sensor("site02")).not.toBeChecked();
  await expect.poll(() => pixels(page, series)).not.toBe(before);

  const [map, off] = await Promise.all(
    [page.getByRole("img", { name: "Map of the sensors" }), sensor("site02")].map((each) => each.boundingBox()),
  );
  await page.mouse.move(map.x + 60, map.y + 40);
  await page.mouse.down();
  await page.mouse.move(off.x + 13, off.y + 13);
  await page.mouse.up();
  await expect(figure(page, "In place of site02")).toBeVisible();

  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download the whole series" }).press("Enter");
  const lines = readFileSync(await (await saving).path(), "utf8")
    .trim()
    .split("\n");
  expect([lines[0], lines.length]).toEqual(["time,value,value_lower,value_upper", 73]);
});
