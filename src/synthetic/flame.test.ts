import { expect, it } from "vitest";
import { csvOf } from "./csv.ts";
import { flame, flameRadii } from "./flame.ts";

// For a power of 3, t = 1/x0 - 1/x + ln(x (1 - x0) / (x0 (1 - x))).
it.each([0.1, 0.02, 0.01])("ignites on time from %s", (start) => {
  const halfway = 1 / start - 2 + Math.log((1 - start) / start);
  expect(flameRadii(start, 3, [halfway])[0]).toBeCloseTo(0.5, 2);
});

it("is written as one group per flame", () => {
  expect(csvOf(flame(2)).trim().split("\n")).toHaveLength(129);
});
