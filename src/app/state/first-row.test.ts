import { expect, it } from "vitest";
import { range } from "../../numeric/summary.ts";
import { datasetOf } from "../../table/dataset.ts";
import { rowAtGap } from "./first-row.ts";

const data = datasetOf("series", ["a"], range(800));
const hiding = (...gaps) => new Uint8Array(800).map((_, row) => gaps.some(([from, to]) => row >= from && row < to));

it("centres the widest gap, even one before the usual row", () => {
  expect(rowAtGap(data, hiding([20, 40], [400, 402]), 0)).toBe(30);
});

it("shows where a gap begins if the window cannot hold it", () => {
  expect(rowAtGap(data, hiding([400, 500]), 0, 24)).toBe(406);
});
