import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, it, vi } from "vitest";
import { waves } from "../../testing/data.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { findingOf } from "./choice.ts";
import { BackendRace } from "./race.ts";

afterEach(() => vi.useRealTimers());

it.each([
  [1600, 12_000, "webgpu", "wasm", true, "WASM trained 7.5 times as fast as WebGPU."],
  [900, 300, "wasm", "webgpu", true, "WebGPU trained 3 times as fast as WASM."],
  [900, null, "webgpu", "wasm", false, "WebGPU was too slow to be timed"],
  [null, 900, "webgpu", "webgpu", false, "WASM was too slow to be timed"],
  [null, "failed", "webgpu", "wasm", false, "WebGPU could not run this model."],
  [null, null, "webgpu", "webgpu", false, "too short"],
  [null, null, "wasm", "wasm", false, "too short"],
])("with paces of %s and %s and a guess of %s, takes %s", (wasm, webgpu, guess, backend, conclusive, reason) => {
  expect(findingOf({ wasm, webgpu }, guess)).toEqual({
    backend,
    conclusive,
    reason: expect.stringContaining(reason),
  });
});

it("ends a trial within two seconds though no step ever does, and sends its workers only a sample", async () => {
  vi.useFakeTimers();
  const [never, rows, close] = [new Promise(() => {}), [], vi.fn()];
  const timeFit = ({ backend, data }, report) => {
    rows.push(data.rows);
    if (backend === "wasm") report(500);
    return never;
  };
  const race = new BackendRace(() => ({ api: { timeFit, warmUp: () => never }, died: never, close }));
  const ended = vi.fn();
  const experiment = { ...DEFAULT_EXPERIMENT, model: "csdi" };
  void race.run(waves(5000), experiment).then(ended);
  await vi.advanceTimersByTimeAsync(1900);
  expect(ended).toHaveBeenCalledWith({ wasm: 500, webgpu: null });
  expect(close).toHaveBeenCalledTimes(2);
  expect(rows).toEqual([1000, 1000]);
});

it("keeps the pace of a worker that finished first, though closing it counts as its death", async () => {
  const spawn = () => {
    let close = null;
    const died = new Promise((resolve) => {
      close = resolve;
    });
    const timeFit = async ({ backend }, report) => report(backend === "wasm" ? 5 : await sleep(20, 50));
    return { api: { timeFit, async warmUp() {} }, died, close };
  };
  const paces = await new BackendRace(spawn).run(waves(100), { ...DEFAULT_EXPERIMENT, model: "csdi" });
  expect(paces).toEqual({ wasm: 5, webgpu: 50 });
});
