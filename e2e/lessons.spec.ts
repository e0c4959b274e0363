/** That each page can be seen. What the pages claim is tested in src/app/lessons. */
import { expect } from "@playwright/test";
import { LESSONS } from "../src/app/lessons/course/index.ts";
import { expectInView, figure, openApp, test } from "./app.ts";

test.use({ viewport: { width: 1280, height: 720 }, reducedMotion: "reduce" });

for (const { id, pages } of LESSONS) {
  test(`the lesson "${id}" shows its pictures whole with their points, in presenter mode too`, async ({ page }) => {
    await page.goto(`#v=1&lesson=${id}&large=true`);
    const lesson = page.getByRole("region", { name: "Lesson" });
    const result = lesson.getByRole("status", { name: "Result" });
    const look = async ({ pictures }) => {
      await expect(result).toHaveAttribute("aria-busy", "false", { timeout: 120_000 });
      await expect(page.getByRole("figure")).toHaveCount(pictures.length);
      await expect(page.locator(".point-words")).toHaveCount(pictures.filter(({ point }) => point).length);
      for (const _mode of ["presenter", "plain"]) {
        await expectInView(page.getByRole("figure"));
        await page.evaluate(() => document.body.classList.toggle("large-type"));
      }
    };
    const light = async (terms) => {
      for (const term of await terms.locator("[data-lights]").all()) {
        await term.focus();
        await expect(page.locator(".plot.lit").first(), await term.getAttribute("aria-label")).toBeVisible();
      }
    };
    for (const [at, { title, scene, question, controls }] of pages.entries()) {
      if (at > 0) await page.getByRole("button", { name: "Next", exact: true }).click();
      await expect(lesson.getByRole("heading", { name: title })).toBeVisible();
      await look(scene);
      await expect(page.getByRole("contentinfo")).toHaveCount(controls ? 1 : 0);
      await light(lesson);
      if (!question) continue;
      await lesson.getByRole("button", { name: question.options[question.expected], exact: true }).click();
      await expect(result).toContainText("Yes.", { timeout: 120_000 });
      await look({ ...scene, ...question.reveal });
      await light(result);
    }
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}

test("the playground answers a drawing, a colour, a fixed x and a drop, and its network learns", async ({ page }) => {
  await openApp(page);
  await page.getByRole("button", { name: "Lessons" }).click();
  await expect(page.getByRole("button", { name: /^\d+\. / })).toHaveCount(LESSONS.length);
  await page.getByRole("button", { name: /^Playground/ }).click();
  const exact = figure(page, "The exact denoiser");
  await expect(exact).toContainText("100% of the particles end on the data");
  await expectInView(page.getByRole("figure"));
  const box = await exact.getByRole("img").boundingBox();
  expect(box.width).toBe(box.height);
  const stroke = async (...corners) => {
    for (const [at, [x, y]] of corners.entries()) {
      await page.mouse.move(box.x + x * box.width, box.y + y * box.height);
      if (at === 0) await page.mouse.down();
    }
    await page.mouse.up();
  };

  await page.getByRole("button", { name: "Clear and draw my own" }).click();
  await stroke([0.2, 0.3], [0.8, 0.3]);
  await page.getByText("Pink pen").click();
  await stroke([0.2, 0.7], [0.8, 0.7]);
  await expect(exact).toContainText(/these 17\d points/);
  await page.getByText("Flow matching").click();
  await page.getByLabel("Guidance").fill("1");
  await expect(page).toHaveURL(/playground=true&plane=.*flow.*guidance/);
  await expect(figure(page, "Training")).toContainText(/(8\d|9\d|100)% land on the data/);

  await page.getByText("Drop", { exact: true }).click();
  await stroke([0.5, 0.9]);
  await expect(page.getByRole("button", { name: "Remove my particles" })).toBeVisible();
  await page.getByRole("switch", { name: /^Fix x/ }).click();
  await stroke([0.3, 0.5]);
  await expect(page.getByLabel("x", { exact: true })).toHaveValue(/^-(1|0\.99|1\.01)$/);
  await page.getByRole("button", { name: "Leave" }).click();
  await expect(figure(page, /^Reverse/)).toBeVisible();
});
