import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { expect, type Worker } from "@playwright/test";
import { appServer, listen } from "../src/cli/serve.ts";
import { chooseModel, openApp, run, showView, test, upload, verdict, wavesCsv } from "./app.ts";

test.describe("on a plain host under a sub-path", () => {
  test.use({ serviceWorkers: "allow", reducedMotion: "reduce" });

  test("runs with the network off after one visit, and an update loses no work", async ({ page, context }) => {
    const folder = mkdtempSync(join(tmpdir(), "lacuna-site-"));
    cpSync("dist/app", folder, { recursive: true });
    const server = appServer(folder, "/class/lab/");
    const address = `${await listen(server, 0)}class/lab/`;
    let update: Worker;
    try {
      await openApp(page, address);
      await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
      await upload(page, "river.csv", wavesCsv(120));

      const script = join(folder, "sw.js");
      writeFileSync(script, `${readFileSync(script, "utf8")}// The next version.`);
      const installing = context.waitForEvent("serviceworker");
      await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
      await expect(page.getByText("A new version of Lacuna is ready")).toBeVisible();
      update = await installing;
    } finally {
      server.close().closeAllConnections();
      rmSync(folder, { recursive: true });
    }
    const stateOfUpdate = () => update.evaluate("self.serviceWorker.state");
    expect(await stateOfUpdate()).toBe("installed");
    await page.goto("about:blank");
    // A visit in the few milliseconds of the handover may go to either version, or to one that is stopping.
    await expect.poll(stateOfUpdate).toBe("activated");
    await context.setOffline(true);
    await openApp(page, address);
    await expect(page.getByRole("banner")).toContainText("river.csv");
    await chooseModel(page, "CSDI", { "Training steps": 10, "Draws per cell": 2 });
    await run(page, "CSDI");
    await showView(page, "Training");
    await expect(page.getByRole("region", { name: "Notes on this run" })).toContainText("on WASM");

    const cached = await page.evaluate(async () => {
      const [name] = await caches.keys();
      return (await (await caches.open(name)).keys()).map(({ url }) => new URL(url).pathname);
    });
    const needed = readdirSync("dist/app", { recursive: true }).filter((path) =>
      /^(assets|samples).*\.(js|wasm|csv)$/.test(path),
    );
    expect(cached).toEqual(expect.arrayContaining(needed.map((path) => `/class/lab/${path}`)));
  });
});

test.describe("for those who want no motion", () => {
  test.use({ reducedMotion: "reduce" });

  test("nothing plays until asked, and the main job needs only a keyboard", async ({ page }) => {
    const reach = async (target) => {
      for (let presses = 0; presses < 120; presses++) {
        if (await target.evaluate((element) => element === document.activeElement)) return;
        await page.keyboard.press("Tab");
      }
      throw new Error(`Tab never reached ${target}`);
    };
    const press = async (target, key = "Enter") => {
      await reach(target);
      await page.keyboard.press(key);
    };
    const step = page.getByLabel("Step", { exact: true });
    await openApp(page);
    await page.waitForTimeout(500);
    await expect(step).toHaveValue("0");

    const choosing = page.waitForEvent("filechooser");
    await press(page.getByRole("button", { name: "choose a file" }));
    await (await choosing).setFiles({ name: "river.csv", mimeType: "text/csv", buffer: Buffer.from(wavesCsv(120)) });
    await expect(page.getByRole("banner")).toContainText("river.csv");
    await press(page.getByLabel("Pattern"), "c");
    await expect(page.getByRole("region", { name: "Hide" })).toContainText("MCAR");
    await press(page.getByRole("button", { name: /^Change model/ }));
    await press(page.getByRole("dialog").getByRole("button", { name: /^mice-CART/ }));
    await press(page.getByRole("button", { name: "Run mice-CART" }));
    await expect(verdict(page)).toContainText("mice-CART");
    await press(page.getByRole("table", { name: "Gaps" }).getByRole("button", { name: "flow" }).first());
    await expect(page.getByRole("region", { name: "The last word" })).toContainText("flow, 2024-01-01 05:00");
    await press(page.getByRole("tab", { name: "Result" }), "ArrowRight");
    await press(step, "ArrowRight");
    await expect(step).toHaveValue("1");
    await press(page.getByRole("tab", { name: "Diffusion" }), "End");
    await expect(page.getByRole("figure", { name: "Leaderboard" })).toBeVisible();
    await press(page.getByRole("button", { name: "Export" }));
    const saving = page.waitForEvent("download");
    await press(page.getByRole("button", { name: "Download the filled table" }));
    expect(readFileSync(await (await saving).path(), "utf8")).not.toContain(",,");
  });

  for (const colorScheme of ["light", "dark"]) {
    test(`axe finds nothing serious in any view, ${colorScheme}`, async ({ page }) => {
      // Only the colours differ in the dark.
      const rules = { resultTypes: ["violations"], ...(colorScheme === "dark" && { runOnly: ["color-contrast"] }) };
      const check = async (place) => {
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().options(rules).analyze();
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        expect
          .soft(
            serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
            place,
          )
          .toEqual([]);
      };
      await page.emulateMedia({ colorScheme });
      await openApp(page, "#v=1&sample=co2-concentration.csv");
      for (const view of ["Data", "Result", "Diffusion", "Training", "Inside the model", "Audit", "Compare"]) {
        await showView(page, view);
        await expect(page.getByRole("figure").first()).toBeVisible();
        await check(view);
      }
      for (const name of [/^Change model/, "Export", "Share", "Lessons", "Automatic", "Projects"]) {
        await page.getByRole("button", { name }).click();
        await expect(page.getByRole("dialog")).toBeVisible();
        await check(String(name));
        await page.keyboard.press("Escape");
      }
      for (const [fragment, name] of [
        ["#v=1&lesson=spectra&page=2", "Lesson"],
        ["#v=1&sandbox=true", "Sandbox"],
      ]) {
        await page.goto(fragment);
        await expect(page.getByRole("region", { name })).toBeVisible();
        await check(name);
      }
    });
  }
});
