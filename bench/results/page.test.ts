import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readResults } from "./measured.ts";
import { PAGE, pageOf } from "./page.ts";
import { STANDINGS, standingsOf } from "./standings.ts";

it("keeps docs/results.md as the benchmark wrote it", () => {
  expect(readFileSync(PAGE, "utf8")).toBe(pageOf(readResults()));
});

it("keeps the picker's standings as the benchmark wrote them", () => {
  expect(JSON.parse(readFileSync(STANDINGS, "utf8"))).toEqual(standingsOf(readResults()));
});

it("says so when a baseline wins", () => {
  const run = (crps, standing) => ({
    seconds: 2,
    filled: { crps, mae: crps, coverage: null, accuracy: null, byCrps: standing, byMae: standing },
  });
  const page = pageOf({
    machine: "",
    cases: { "shares-points": { csdi: run(0.3, "worse"), linear: run(0.2, "tie") } },
  });
  expect(page).toMatch(/`linear` 0\.200 +\| `csdi` 0\.300 +\| 0 \/ 0 \/ 1/);
  expect(page).toMatch(/`linear` \(baseline\).*\n.*csdi.*\*\*baseline\*\*/);
});
