import { expect } from "@playwright/test";
import { inProjects, openApp, test, upload, wavesCsv } from "./app.ts";

test.use({ reducedMotion: "reduce" });

for (const agrees of [true, false]) {
  test(`asks for lasting storage once there is work, and the browser ${agrees ? "agrees" : "refuses"}`, async ({
    page,
  }) => {
    await page.addInitScript((agrees) => {
      navigator.storage.persist = async () => Object.assign(window, { asked: true }) && agrees;
    }, agrees);
    await openApp(page);
    expect(await page.evaluate(() => "asked" in window)).toBe(false);
    await upload(page, "river.csv", wavesCsv(48));
    await inProjects(page, async () => {
      await expect(page.getByRole("dialog")).toContainText("Your work is kept");
      await expect(page.getByText("has not agreed to keep it for good")).toBeVisible({ visible: !agrees });
    });
    expect(await page.evaluate(() => "asked" in window)).toBe(true);
  });
}
