import { readFileSync } from "node:fs";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { findChromium, QUIET_FLAGS, WEBGPU_FLAGS } from "../scripts/chromium.ts";

/** Fails a test in which the page throws, breaks its policy or talks to another origin. */
export const test = base.extend({
  page: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => {
      if (!/^(blob:)?http:\/\/127\.0\.0\.1:|^data:/.test(request.url())) faults.push(request.url());
    });
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** For a file of tests that needs a graphics device. Elsewhere there is none, so no run waits for a trial of backends. */
export const WITH_WEBGPU = {
  launchOptions: { executablePath: findChromium(), args: [...QUIET_FLAGS, ...WEBGPU_FLAGS] },
};

/** An hourly file of two waves, with a gap in `flow` every 17 rows. */
export function wavesCsv(rows: number): string {
  const lines = Array.from({ length: rows }, (_, row) => {
    const time = new Date(Date.UTC(2024, 0, 1, row)).toISOString().slice(0, 16);
    const wave = Math.sin((2 * Math.PI * row) / 24) + 0.2 * Math.sin(row * row);
    return `${time},${row % 17 === 5 ? "" : (100 + 20 * wave).toFixed(2)},${(5 - wave + 0.1 * Math.cos(row * 7)).toFixed(3)}`;
  });
  return `time,flow,level\n${lines.join("\n")}\n`;
}

export function expectOnlyGapsFilled(before: string, after: string) {
  const [given, filled] = [before, after].map((text) =>
    text
      .trim()
      .split("\n")
      .map((line) => line.split(",")),
  );
  expect(filled).toEqual(given.map((row) => row.map((cell) => cell || expect.stringMatching(/^-?\d+\.\d+$/))));
}

export const verdict = (page: Page) => page.getByRole("contentinfo").getByRole("status");
export const figure = (page: Page, name: string | RegExp) => page.getByRole("figure", { name });
export const showView = (page: Page, name: string) => page.getByRole("tab", { name }).click();

export function pixels(page: Page, name: string | RegExp) {
  return figure(page, name)
    .locator("canvas")
    .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
}

/** Every one of them is whole in the window, and nothing lies over any part of it. */
export async function expectInView(figures: Locator) {
  const faults = () =>
    figures.evaluateAll((all) =>
      all.flatMap((own) => {
        const { left, right, top, bottom } = own.getBoundingClientRect();
        const probes = [left + 6, (left + right) / 2, right - 6].flatMap((x) =>
          [top + 6, (top + bottom) / 2, bottom - 6].map((y) => document.elementFromPoint(x, y)),
        );
        const drawn = own.querySelector("canvas, table")?.getBoundingClientRect();
        const whole = drawn && drawn.height >= 60 && drawn.bottom <= bottom && own.scrollHeight <= own.clientHeight + 1;
        return whole && probes.every((found) => own.contains(found)) ? [] : [own.ariaLabel];
      }),
    );
  await expect(figures.first()).toBeVisible();
  await expect.poll(faults, { timeout: 10_000 }).toEqual([]);
}

export async function openApp(page: Page, address = "") {
  await page.goto(address);
  // The benchmarks come this way too, without the tests' own patience.
  await expect(verdict(page)).toContainText("Gaussian diffusion", { timeout: 60_000 });
}

export function chooseFile(page: Page, name: string, contents: string | Buffer) {
  return page.getByLabel("Data file").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(contents) });
}

export async function dropFile(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await expect(page.getByRole("banner")).toContainText(name);
}

export async function upload(page: Page, name: string, contents: string | Buffer) {
  await chooseFile(page, name, contents);
  await expect(page.getByRole("banner")).toContainText(name);
  await expect(verdict(page)).toContainText("Gaussian diffusion");
}

export async function chooseModel(page: Page, title: string, settings: Record<string, number> = {}) {
  await page.getByRole("button", { name: /^Change model/ }).click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: new RegExp(`^${title}`) })
    .first()
    .click();
  await page
    .getByRole("region", { name: "Model" })
    .locator("details")
    .evaluateAll((all) => {
      for (const details of all) details.setAttribute("open", "");
    });
  for (const [label, value] of Object.entries(settings)) await setNumber(page, label, value);
}

export async function setNumber(page: Page, label: string, value: number) {
  const field = page.getByRole("complementary").getByLabel(label, { exact: true });
  await field.fill(String(value));
  await field.press("Enter");
}

export async function run(page: Page, title: string) {
  await page.getByRole("button", { name: `Run ${title}` }).click();
  await expect(page.getByRole("progressbar")).toBeHidden({ timeout: 150_000 });
  await expect(verdict(page)).toContainText(title);
}

export async function exported(page: Page, button: string | RegExp) {
  await page.getByRole("button", { name: "Export" }).click();
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: button }).click();
  const bytes = readFileSync(await (await saving).path());
  await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
  return bytes;
}

export async function inProjects<Result>(page: Page, work: () => Promise<Result>) {
  await page.getByRole("button", { name: "Projects" }).click();
  const result = await work();
  await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
  return result;
}

export const kept = (page: Page) =>
  inProjects(page, () => expect(page.getByRole("dialog")).toContainText("Your work is kept"));
