// The split, the forward process and both reverse steps are checked in diffusion/staged.test.ts.
import { beforeAll, expect, it } from "vitest";
import { standardBetas } from "../../../diffusion/schedule.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { waves } from "../../../testing/data.ts";
import { AWKWARD_FILES, asked, forecastsFinitely, tinyForecaster, traceOf } from "../../../testing/forecasts.ts";
import { decomposedForward } from "./index.ts";

beforeAll(() => startBackend("wasm"));

it.each([{}, { acrossColumns: true, linearGuide: false, basis: "wavelet", update: "printed" }])(
  "lets no value of the horizon reach the shares or the draws, with %o",
  async (changes) => {
    const fitted = await tinyForecaster(decomposedForward, waves(60), changes);
    const [blind, told] = [await traceOf(fitted, asked(waves(18))), await traceOf(fitted, waves(18))];
    expect(told.probe.estimatedShares).toEqual(blind.probe.estimatedShares);
    expect(told.reverse).toEqual(blind.reverse);
    expect(blind.probe.estimatedShares[0]).toHaveLength(3);
  },
);

it("shows its stages as the forward process, on its own schedule or another", async () => {
  const fitted = await tinyForecaster(decomposedForward, waves(60));
  const own = await traceOf(fitted, asked(waves(18)));
  expect(own.probe.levels.map(({ stage }) => stage)).toEqual([0, 0, 0, 1, 1, 2, 2]);
  const betas = standardBetas("linear", 6);
  const swapped = await traceOf(fitted, asked(waves(18)), betas);
  expect(swapped.betas).toEqual(betas);
  expect(swapped.probe.levels).not.toEqual(own.probe.levels);
  expect(swapped.reverse.at(-1).state.every(Number.isFinite)).toBe(true);
});

it.each(Object.entries(AWKWARD_FILES))("forecasts a file with %s", async (_, data) => {
  expect(await forecastsFinitely(decomposedForward, data)).toBe(true);
});
