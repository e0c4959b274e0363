import { expect, test } from "@playwright/test";
import { models } from "../src/models/registry.ts";
import { WITH_WEBGPU } from "./app.ts";
import { type Harness, openHarness } from "./kernels/open.ts";

// One worker builds the page once for them all.
test.describe.configure({ mode: "default" });

test.use(WITH_WEBGPU);

let harness: Harness;

test.beforeAll(async ({ browser }) => {
  harness = await openHarness(await browser.newPage());
});
test.afterAll(() => harness.close());

test("each WebGPU kernel gives the values and gradients of plain operations", async () => {
  const errors = await harness.call("kernelErrors", 8);
  expect(Object.keys(errors)).toContain("attend");
  for (const [name, error] of Object.entries(errors)) expect.soft(error, name).toBeLessThan(2e-4);
});

test("sums that are split to fit the device give the same values", async () => {
  expect(await harness.call("splitSumError")).toBeLessThan(2e-4);
});

const cases = models.flatMap(({ id, tensors, tasks }) => (tensors ? tasks.map((task) => ({ id, task })) : []));

for (const { id, task } of cases) {
  test(`${id} trains and draws alike on WASM and WebGPU, to ${task}`, async () => {
    const { compared, losses, draws, leaked } = await harness.call("modelErrors", id, task);
    expect(compared).toBeGreaterThan(0);
    expect(losses).toBeLessThan(1e-3);
    expect(draws).toBeLessThan(1e-3);
    expect(leaked).toBe(0);
  });
}

test("the machine test times WebGPU", async () => {
  const { mlp, attention } = await harness.call("timeBackend", "webgpu");
  expect(Math.min(mlp, attention)).toBeGreaterThan(0);
});

test("a lost device is reported, the run resumes on WASM, and WebGPU starts again", async () => {
  const { failure, draws, leaked } = await harness.call("loseDevice", "csdi");
  expect(failure).toBe("DeviceLostError");
  expect(draws).toBeLessThan(1e-3);
  expect(leaked).toBe(0);
  expect(await harness.call("kernelError", "gate", 1)).toBeLessThan(2e-4);
});
