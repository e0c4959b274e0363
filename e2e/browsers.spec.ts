import { expect } from "@playwright/test";
import { writeClean } from "../src/table/output/clean.ts";
import { readTable } from "../src/table/read.ts";
import { workbook } from "../src/table/testing.ts";
import { expectOnlyGapsFilled, test, wavesCsv } from "./app.ts";
import { launch, SYSTEM_BROWSERS } from "./browsers/launch.ts";
import { openStage } from "./browsers/stage.ts";

const PATIENCE = 300_000;
test.setTimeout(PATIENCE + 30_000);

const csv = wavesCsv(96);
const longCsv = wavesCsv(5000);
// Its sheet unpacks to over 512 KiB, from where an unzipper may want a worker that the policy forbids.
const files = { "river.csv": csv, "large.xlsx": workbook({ River: longCsv.trim().replaceAll("\n", " / ") }) };

type Visit = (address: string) => Promise<{ failure?(): string | undefined; close(): Promise<void> }>;

async function doMainJob(app: string, visit: Visit) {
  const { address, reports, close } = await openStage(app, files);
  const browser = await visit(address);
  const ending = () => reports.end?.toString() ?? browser.failure?.();
  try {
    await expect.poll(ending, { timeout: PATIENCE, intervals: [200] }).toBeDefined();
    expect(ending()).toBe("done");
  } finally {
    await browser.close();
    close();
  }
  expectOnlyGapsFilled(csv, String(reports.auto));
  expectOnlyGapsFilled(csv, String(reports.csdi));
  expect(String(reports.csdi)).not.toBe(String(reports.auto));
  expect(String(reports.reloaded)).toBe(String(reports.csdi));
  const filled = [...writeClean(await readTable(new Uint8Array(reports.workbook), "filled"))].join("");
  expect(filled.trim().split("\n")).toHaveLength(5001);
  expect(filled).not.toContain(",,");
}

const JOB = "opens a large workbook and a CSV, runs auto and csdi, exports and reloads";

test.describe("with the app stored for offline use, as in the other two", () => {
  test.use({ serviceWorkers: "allow" });

  test(`Chromium ${JOB}`, ({ page, baseURL }) =>
    doMainJob(baseURL, async (address) => {
      await page.goto(address);
      return page;
    }));
});

for (const { name, packages, command } of SYSTEM_BROWSERS) {
  test(`${name} ${JOB}`, async ({ baseURL }) => {
    const missing = `Skipped the main job in ${name}, which is not installed. On Debian: apt-get install ${packages}`;
    if (!command) console.log(missing);
    test.skip(!command, missing);
    await doMainJob(baseURL, async (address) => launch(command, address));
  });
}
