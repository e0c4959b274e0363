import { type Browser, expect, type Page } from "@playwright/test";
import { chooseModel, dropFile, exported, kept, run, test, upload, verdict, wavesCsv } from "./app.ts";

test.use({ reducedMotion: "reduce" });

const csv = wavesCsv(96);
const TINY_CSDI = { Window: 8, Width: 8, Blocks: 1, "Sampling steps": 2, "Draws per cell": 2 };
const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name });

async function workersNamed(page: Page, name: string) {
  const workers = page.workers();
  const names = await Promise.all(workers.map((worker) => worker.evaluate(() => self.name).catch(() => null)));
  return workers.filter((_, at) => names[at] === name);
}

/** When nothing runs, the one worker of this name. */
async function idle(page: Page, name: "lab" | "run") {
  await expect(verdict(page)).toContainText("Column mean");
  await expect(page.getByRole("progressbar")).toBeHidden();
  await expect.poll(async () => (await workersNamed(page, name)).length).toBe(1);
  return (await workersNamed(page, name))[0];
}

/** Presses a button that starts training, which then hangs at its first checkpoint. Gives that one's step. */
async function trainToCheckpoint(page: Page, name: string) {
  const worker = await idle(page, "run");
  await worker.evaluate(() => {
    const post = MessagePort.prototype.postMessage;
    self.reached = new Promise((resolve) => {
      MessagePort.prototype.postMessage = function (message, ...rest) {
        post.call(this, message, ...rest);
        const snapshot = message?.argumentList?.[0]?.value?.find?.(({ type }) => type === "snapshot");
        if (!snapshot) return;
        MessagePort.prototype.postMessage = () => {};
        resolve(snapshot.state.state.checkpoint.step);
      };
    });
  });
  await button(page, name).click();
  const step = await worker.evaluate(() => self.reached);
  await expect.poll(() => keptStep(page)).toBe(step);
  return { worker, step };
}

function keptStep(page: Page) {
  return page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const database = await done(indexedDB.open("lacuna"));
    const parts = await done(database.transaction("parts").objectStore("parts").getAll());
    database.close();
    return parts.find((part) => part.checkpoint)?.checkpoint.state.checkpoint.step;
  });
}

test("finishes a run as if unbroken, through a reload, the death of each worker, and another file", async ({
  page,
}) => {
  await page.goto("");
  await upload(page, "river.csv", csv);
  await page.getByLabel("Pattern").selectOption({ label: "Cells at random" });
  await page.getByLabel("Share", { exact: true }).fill("0.25");
  await chooseModel(page, "Column mean");
  await run(page, "Column mean");
  await chooseModel(page, "CSDI", { ...TINY_CSDI, "Training steps": 40 });

  expect((await trainToCheckpoint(page, "Run CSDI")).step).toBe(5);
  await page.reload();
  await expect(page.getByText("The run of CSDI was interrupted")).toBeVisible();
  await expect(page.getByRole("banner")).toContainText("river.csv");
  await expect(page.getByLabel("Share", { exact: true })).toHaveValue("0.25");

  const second = await trainToCheckpoint(page, "Resume the run");
  expect(second.step).toBe(10);
  await second.worker.evaluate(() => void setTimeout(() => self.close()));
  await expect(page.getByRole("alert")).toContainText("The worker running the model stopped");
  await expect(button(page, "Resume the run")).toBeEnabled();

  await (await workersNamed(page, "lab"))[0].evaluate(
    () => void setTimeout(() => self.reportError(new Error("Broken"))),
  );
  await expect(page.getByText("engine stopped, and was started again")).toBeVisible();

  expect((await trainToCheckpoint(page, "Resume the run")).step).toBe(15);
  await dropFile(page, "later.csv", wavesCsv(48));
  await expect(page.getByText("The run of CSDI on river.csv was stopped")).toBeVisible();
  await expect(verdict(page)).toContainText("Gaussian diffusion");
  await button(page, "Projects").click();
  const left = page.getByRole("listitem").filter({ hasText: "1 fitted model; an unfinished run" });
  await left.getByRole("button", { name: "Open" }).click();

  // A worker that dies while it waits costs no run.
  await (await idle(page, "run")).evaluate(() => void setTimeout(() => self.close()));
  await expect.poll(async () => (await workersNamed(page, "run")).length).toBe(0);
  await button(page, "Resume the run").click();
  await expect(verdict(page)).toContainText("CSDI");
  await expect(page.getByText("was interrupted")).toBeHidden();
  const resumed = await exported(page, "Download every draw");
  await kept(page);
  expect(await keptStep(page)).toBeUndefined();
  await run(page, "CSDI");
  await expect(verdict(page)).toContainText("CSDI (2)");
  expect(String(await exported(page, "Download every draw"))).toBe(String(resumed));
});

/** What the page and its lab still hold after collecting their garbage, in megabytes. */
async function heldMegabytes(page: Page, browser: Browser) {
  const own = await page.context().newCDPSession(page);
  const all = await browser.newBrowserCDPSession();
  const { browserContextId } = (await own.send("Target.getTargetInfo")).targetInfo;
  const { targetId } = (await all.send("Target.getTargets")).targetInfos.find(
    (target) => target.browserContextId === browserContextId && target.title === "lab",
  );
  const { sessionId } = await all.send("Target.attachToTarget", { targetId });
  const toLab = (method) =>
    new Promise((resolve) => {
      // Events come this way too, and have no id.
      all.on("Target.receivedMessageFromTarget", ({ message }) => {
        const { id, result } = JSON.parse(message);
        if (id) resolve(result);
      });
      void all.send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id: 1, method }) });
    });
  const sizes = [];
  for (const send of [toLab, (method) => own.send(method)]) {
    await send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await send("Runtime.getHeapUsage");
    sizes.push((usedSize + backingStorageSize) / 2 ** 20);
  }
  await Promise.all([own.detach(), all.detach()]);
  return sizes;
}

test("holds no more workers or memory after 50 starts and cancels", async ({ page, browser }) => {
  await page.goto("");
  // Each run has copies of these 480 kB, so one that stayed behind would show.
  await upload(page, "river.csv", wavesCsv(20_000));
  const startAndCancel = (times: number) =>
    page.getByRole("complementary").evaluate(async (sidebar, times) => {
      const shown = async (selector, text = "") => {
        for (;;) {
          const found = [...sidebar.querySelectorAll(`.run-bar ${selector}`)].find((each) =>
            each.textContent.startsWith(text),
          );
          if (found) return found;
          await new Promise(requestAnimationFrame);
        }
      };
      for (let time = 0; time < times; time++) {
        (await shown("button:enabled", "Run")).click();
        if (time === 0) await shown("[aria-label=Fitting]");
        (await shown("button", "Cancel")).click();
      }
    }, times);
  const settled = async () => {
    await expect(verdict(page)).toContainText("Gaussian diffusion");
    await expect.poll(() => page.workers().length).toBe(2);
    return heldMegabytes(page, browser);
  };
  await chooseModel(page, "CSDI");
  await startAndCancel(2);
  const before = await settled();
  for (const title of ["FADTI", "LS4", "CSDI"]) {
    await chooseModel(page, title);
    await startAndCancel(16);
  }
  await expect.poll(async () => Math.max(...(await settled()).map((size, at) => size - before[at]))).toBeLessThan(4);
  await expect(page.getByText(/interrupted/)).toBeHidden();
  await expect(page.getByRole("alert")).toBeHidden();
});
