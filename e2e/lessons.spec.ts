import { expect } from "@playwright/test";
import { openApp, test } from "./app.ts";

const LESSONS = [
  "noise",
  "spectra",
  "schedules",
  "training",
  "denoising",
  "bands",
  "mechanisms",
  "rmse",
  "other-noise",
];

test("lists the lessons that are walked here, and starts one", async ({ page }) => {
  await openApp(page);
  await page.getByRole("button", { name: "Lessons" }).click();
  await expect(page.getByRole("button", { name: /^\d\. / })).toHaveCount(LESSONS.length);
  await page.getByRole("button", { name: /^2\. Spectra/ }).click();
  await expect(page).toHaveURL(/#v=1&lesson=spectra&page=1$/);
});

for (const id of LESSONS) {
  test(`the lesson "${id}" claims only what its runs show`, async ({ page }) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.goto(`#v=1&lesson=${id}`);
    const lesson = page.getByRole("region", { name: "Lesson" });
    const result = lesson.getByRole("status", { name: "Result" });
    const pages = page.getByRole("navigation", { name: "Pages" });
    const count = Number((await pages.innerText()).match(/of (\d+)/)[1]);
    let [predictions, terms] = [0, 0];
    for (let number = 1; number <= count; number++) {
      await expect(pages).toContainText(`${number} of ${count}`);
      await expect(result).toHaveAttribute("aria-busy", "false", { timeout: 90_000 });
      await expect(result).toBeEmpty();
      const options = lesson.getByRole("group", { name: /^Predict/ }).getByRole("button");
      if ((await options.count()) > 0) {
        await options.first().click();
        await expect(result).toContainText(/Yes\.|Not so\./, { timeout: 90_000 });
        expect
          .soft(await result.locator("[data-borne-out]").getAttribute("data-borne-out"), await result.innerText())
          .toBe("true");
        await expect(result).not.toContainText(/NaN|Infinity|undefined/);
        predictions++;
      }
      for (const term of await lesson.locator(".equation button").all()) {
        await term.focus();
        await expect(term.locator(".katex")).toBeVisible();
        await expect(page.locator(".plot.lit").first()).toBeVisible();
        terms++;
      }
      if (number < count) await pages.getByRole("button", { name: "Next" }).click();
    }
    expect(Math.min(predictions, terms)).toBeGreaterThan(1);
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}
