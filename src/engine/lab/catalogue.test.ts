import { expect, it } from "vitest";
import { waves } from "../../testing/data.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { catalogueFor } from "./catalogue.ts";

const entryOf = (id, rows) => catalogueFor(waves(rows), DEFAULT_EXPERIMENT).find((entry) => entry.id === id);

it("can be sent to the page", () => {
  const catalogue = catalogueFor(waves(200), DEFAULT_EXPERIMENT);
  expect(structuredClone(catalogue)).toEqual(catalogue);
});

it("expects a longer file to take longer, and gives a reason in place of a time", () => {
  expect(entryOf("csdi", 20_000).seconds).toBeGreaterThan(2 * entryOf("csdi", 200).seconds);
  expect(entryOf("stats", 200)).toMatchObject({ seconds: null, misfit: expect.stringMatching(/cannot fill gaps/) });
});
