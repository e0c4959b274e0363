import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  chooseFile,
  chooseModel,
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

test.use({ reducedMotion: "reduce" });

async function sharedLink(page, label = "Link") {
  await page.getByRole("button", { name: "Share" }).click();
  const link = await page.getByRole("textbox", { name: label }).inputValue();
  await page.keyboard.press("Escape");
  return link;
}

async function saved(page, button) {
  const saving = page.waitForEvent("download");
  await button.click();
  return readFileSync(await (await saving).path());
}

test("a link restores the same picture in another browser", async ({ page, browser }) => {
  await openApp(page);
  await page.getByLabel("Sample").selectOption({ label: "CO₂ at Mauna Loa, monthly" });
  await page.getByLabel("Pattern").selectOption({ label: "Cells at random" });
  await chooseModel(page, "Anchored", { "Training steps": 20, Width: 8, Masks: 2, Seed: 5, "Draws per cell": 3 });
  await run(page, "Anchored diffusion");
  await page.getByRole("slider", { name: "Window" }).press("ArrowRight");
  await page.getByLabel("Step", { exact: true }).fill("6");
  const link = await sharedLink(page);
  await expect(page).toHaveURL(link);

  const other = await browser.newPage({ viewport: page.viewportSize(), serviceWorkers: "block" });
  await other.goto(link);
  await expect(verdict(other)).toHaveText(await verdict(page).innerText());
  await expect.poll(async () => (await pixels(other, /^Reverse/)) === (await pixels(page, /^Reverse/))).toBe(true);
  await other.close();
});

test("a link to a private file holds nothing of it, and asks for it", async ({ page }) => {
  const csv = wavesCsv(240).replace("level", "secret");
  await openApp(page);
  await upload(page, "patients.csv", csv);
  await page.getByLabel("Pattern").selectOption({ label: "By another column" });
  await page.getByLabel("Decided by").selectOption("secret");
  await chooseModel(page, "Gaussian");
  await setNumber(page, "Least flow", 0);
  const link = await sharedLink(page);
  expect(link).not.toMatch(/patients|secret|flow|2024/);

  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.getByText("made on a private file")).toBeVisible();
  await chooseFile(page, "other.csv", wavesCsv(100));
  await expect(page.getByText("other.csv is not the file")).toBeVisible();
  await chooseFile(page, "renamed.csv", csv);
  await expect(page.getByLabel("Decided by").locator("option:checked")).toHaveText("secret");
});

test("a bad link opens the app with a note", async ({ page }) => {
  for (const [fragment, cause] of [
    ["#v=9", "newer Lacuna"],
    ["#v=1&model=nonesuch", 'no model "nonesuch"'],
    ["#v=1&sample=none.csv", 'no sample "none.csv"'],
    ["#v=1&lesson=none", "no such page"],
  ]) {
    await openApp(page, fragment);
    await expect(page.getByText("This link could not be followed")).toContainText(cause);
  }
});

test("an embed leaves out the parts chosen, and a presenter gets large type", async ({ page }) => {
  await openApp(page);
  const heading = figure(page, /^Spectrum/).getByRole("heading");
  const { height } = await heading.boundingBox();
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByRole("switch", { name: /^Presenter/ }).click();
  await page.getByRole("group", { name: "Parts shown" }).getByText("Model").click();
  const code = await page.getByRole("textbox", { name: "Embed code" }).inputValue();
  await page.goto("about:blank");
  await openApp(page, code.match(/src="(.*?)"/)[1].replaceAll("&amp;", "&"));
  await expect(page.getByRole("region", { name: "Hide" })).toBeVisible();
  await expect(page.getByRole("banner").or(page.getByRole("region", { name: /^(Data|Model)$/ }))).toHaveCount(0);
  expect((await heading.boundingBox()).height).toBeGreaterThan(1.15 * height);
});

test("saves a picture as PNG and SVG, and the animation as WebM", async ({ page }) => {
  await openApp(page);
  await upload(page, "river.csv", wavesCsv(240).replace("flow", "<script>&"));
  await showView(page, "Diffusion");
  const reverse = figure(page, /^Reverse/);
  const png = await saved(page, reverse.getByRole("button", { name: "PNG" }));
  expect(png.subarray(1, 4).toString()).toBe("PNG");
  expect(png.readUInt32BE(16)).toBeGreaterThanOrEqual(2 * (await reverse.boundingBox()).width);

  const svg = String(await saved(page, reverse.getByRole("button", { name: "SVG" })));
  const words = await page.evaluate((text) => {
    const parsed = new DOMParser().parseFromString(text, "image/svg+xml");
    return parsed.querySelector("parsererror, script") ? null : parsed.documentElement.textContent;
  }, svg);
  expect(words).toMatch(/Reverse.*<script>&.*Hidden truth/);
  expect(svg).not.toContain("var(");

  const video = await saved(page, page.getByRole("button", { name: "Save the animation" }));
  expect(video.subarray(0, 4).toString("hex")).toBe("1a45dfa3");
  expect(video.length).toBeGreaterThan(50_000);
});

test("the sandbox diffuses what is built or drawn, and flatness answers a dragged schedule", async ({ page }) => {
  const drag = async (box, from, to) => {
    await page.mouse.move(box.x + from[0] * box.width, box.y + from[1] * box.height);
    await page.mouse.down();
    await page.mouse.move(box.x + to[0] * box.width, box.y + to[1] * box.height, { steps: 15 });
    await page.mouse.up();
  };
  const redraws = async (name, act) => {
    await expect(verdict(page)).toContainText("Gaussian diffusion");
    const before = await pixels(page, name);
    await act();
    await expect.poll(() => pixels(page, name)).not.toBe(before);
  };
  await page.goto("#v=1&sandbox=true");
  await expect(page.getByRole("banner")).toContainText("sandbox.csv");
  await redraws(/^Spectrum/, () => page.getByLabel("Fast season").fill("2"));
  const schedule = await figure(page, /^Schedule/)
    .getByRole("img")
    .boundingBox();
  await redraws(/^Spectral flatness/, () => drag(schedule, [0.8, 0.66], [0.8, 0.3]));
  await expect(page).toHaveURL(/schedule=%5B0/);

  const pad = () => page.getByRole("img", { name: "Drawing pad" }).boundingBox();
  await redraws(/^Reverse/, () => page.getByText("Draw a series").click());
  await redraws(/^Reverse/, async () => drag(await pad(), [0.2, 0.1], [0.6, 0.9]));
  await page.getByText("Draw a cloud").click();
  await expect(figure(page, "The exact denoiser")).toContainText("Draw something");
});
