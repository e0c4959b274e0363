import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { unpack } from "../src/engine/saved/container.ts";
import {
  chooseFile,
  chooseModel,
  exported,
  figure,
  inProjects,
  kept,
  run,
  showView,
  test,
  upload,
  verdict,
  wavesCsv,
} from "./app.ts";

test.use({ reducedMotion: "reduce" });

const TINY_CSDI = { Window: 8, Width: 8, Blocks: 1, "Sampling steps": 2, "Draws per cell": 2, "Training steps": 60 };
const fixture = (name: string) => readFileSync(`src/engine/saved/fixtures/${name}`);
const share = (page: Page) => page.getByLabel("Share", { exact: true });
const filled = async (page: Page) => String(await exported(page, "Download the filled table"));

function saved(page: Page, name: string) {
  return inProjects(page, async () => {
    const saving = page.waitForEvent("download");
    await page.getByRole("button", { name }).click();
    return readFileSync(await (await saving).path());
  });
}

/** Gives the phases that the progress bar has shown since the last call, or since the page loaded. */
async function watchPhases(page: Page) {
  await page.addInitScript(() => {
    window.phases = [];
    const note = () => window.phases.push(document.querySelector("[role=progressbar]")?.ariaLabel);
    new MutationObserver(note).observe(document, { subtree: true, childList: true, attributeFilter: ["aria-label"] });
  });
  return () => page.evaluate(() => window.phases.splice(0));
}

async function expectFixtureProject(page: Page) {
  await expect(page.getByRole("banner")).toContainText("river.csv");
  await expect(share(page)).toHaveValue("0.15");
  await expect(page.getByRole("button", { name: "Undo brush" })).toBeVisible();
  await expect(verdict(page)).toContainText("Gaussian diffusion (2)");
  await showView(page, "Data");
  await expect(page.getByText("2 of 2 placed by sites.csv")).toBeVisible();
  await expect(page.getByLabel("-1", { exact: true })).toBeChecked();
}

test("brings a trained model back after a reload, from a file, and on other rows, without training", async ({
  page,
}) => {
  const phases = await watchPhases(page);
  await page.goto("");
  await upload(page, "river.csv", wavesCsv(96));
  await share(page).fill("0.25");
  await chooseModel(page, "CSDI", TINY_CSDI);
  await run(page, "CSDI");
  expect(await phases()).toContain("Fitting");
  const before = await filled(page);
  await kept(page);

  await page.reload();
  await expect(verdict(page)).toContainText("CSDI");
  await expect(share(page)).toHaveValue("0.25");
  expect(await filled(page)).toBe(before);
  expect(await phases()).not.toContain("Drawing");
  await showView(page, "Training");
  await expect(figure(page, /loss/i)).toBeVisible();
  const [project, model] = [await saved(page, "Save this project"), await saved(page, "Save model")];

  await upload(page, "later.csv", wavesCsv(48));
  await page.getByRole("button", { name: "Use it without training" }).click();
  await expect(verdict(page)).toContainText("CSDI (saved)");
  await upload(page, "other.csv", wavesCsv(48).replace("level", "depth"));
  await chooseFile(page, "mine.lacuna", model);
  await expect(page.getByRole("alert")).toContainText(
    'mine.lacuna was fitted on other columns: this file lacks "level"',
  );
  await chooseFile(page, "cut.lacuna", project.subarray(0, 900));
  await expect(page.getByRole("alert")).toContainText("cut.lacuna is damaged");
  await chooseFile(page, "mine.lacuna", project);
  await expect(verdict(page)).toContainText("CSDI");
  expect(await filled(page)).toBe(before);
  expect(await phases()).not.toContain("Fitting");
});

test("keeps the work of each of two tabs", async ({ page, context }) => {
  await page.goto("");
  await upload(page, "river.csv", wavesCsv(48));
  await kept(page);
  const second = await context.newPage();
  await second.goto("");
  await expect(second.getByText("this tab works on its own copy")).toBeVisible();
  const tabs = [
    [page, "0.11"],
    [second, "0.33"],
  ] as const;
  for (const [tab, value] of tabs) await share(tab).fill(value);
  for (const [tab, value] of tabs) {
    await kept(tab);
    await tab.reload();
    await expect(share(tab)).toHaveValue(value);
  }
  await inProjects(page, () =>
    expect(page.getByRole("region", { name: "Other projects" }).getByRole("listitem")).toHaveCount(1),
  );
});

test("says when the store is full, and loses neither what was kept nor what is open", async ({
  page,
  context,
  baseURL,
}) => {
  const devtools = await context.newCDPSession(page);
  await devtools.send("Storage.overrideQuotaForOrigin", { origin: new URL(baseURL).origin, quotaSize: 150_000 });
  await page.goto("");
  await upload(page, "small.csv", wavesCsv(48));
  await kept(page);
  const noise = randomBytes(300_000).toString("hex");
  await upload(page, "large.csv", `# ${noise}\n${wavesCsv(48)}`);
  await expect(page.getByRole("alert")).toContainText("store is full");
  expect(unpack(await saved(page, "Save this project"))).toMatchObject({ source: { name: "large.csv" } });
  const warned = page.waitForEvent("dialog").then((dialog) => dialog.accept());
  await Promise.all([warned, page.reload()]);
  await expect(page.getByRole("banner")).toContainText("small.csv");
});

async function openStore(page: Page, name: string) {
  await page.goto("icon.svg");
  await page.evaluate(
    async ({ projects, parts }) => {
      const opening = indexedDB.open("lacuna", 1);
      opening.onupgradeneeded = () => {
        const stores = [
          opening.result.createObjectStore("projects", { keyPath: "id" }),
          opening.result.createObjectStore("parts"),
        ];
        for (const project of projects) stores[0].put(project);
        for (const [key, part] of parts) stores[1].put(part, key);
      };
      await new Promise((resolve) => opening.addEventListener("success", resolve));
      localStorage.setItem("lacuna.project", projects[0].id);
    },
    unpack(fixture(name)),
  );
  await page.goto("");
}

test("opens a version 1 browser store", async ({ page }) => {
  await openStore(page, "browser-store-v1.zip");
  await expectFixtureProject(page);
});

test("opens a version 2 browser store, with its rules", async ({ page }) => {
  await openStore(page, "browser-store-v2.zip");
  await expect(verdict(page)).toContainText("Gaussian diffusion");
  expect(await filled(page)).toBe(String(fixture("project-v2.csv")));
  await showView(page, "Data");
  await expect(page.getByRole("button", { name: "Remove dust <= 9" })).toBeVisible();
  await expect(page.getByRole("switch", { name: /^grade is always/ })).toBeChecked();
});

test("finishes the run that a version 1 browser store holds", async ({ page }) => {
  await openStore(page, "browser-store-unfinished-v1.zip");
  await expect(page.getByText("The run of CSDI was interrupted")).toBeVisible();
  await page.getByRole("button", { name: /^(Resume the run|Run it again)$/ }).click();
  await expect(verdict(page)).toContainText("CSDI's error");
});

test("opens a version 1 project and model", async ({ page }) => {
  await page.goto("");
  await chooseFile(page, "project-v1.lacuna", fixture("project-v1.lacuna"));
  await expectFixtureProject(page);
  await chooseFile(page, "model-v1.lacuna", fixture("model-v1.lacuna"));
  await expect(verdict(page)).toContainText("Auto (saved)");
});
