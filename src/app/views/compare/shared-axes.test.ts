import { expect, it } from "vitest";
import { range } from "../../../numeric/summary.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { takeRows } from "../../../table/windows.ts";
import { sharedTimeAxis, sharedValueAxis } from "./shared-axes.ts";

it("shows runs with windows of different lengths on the same rows and one scale", () => {
  const file = datasetOf("series", ["x"], range(200));
  const pictures = [
    [0, 200, 90],
    [80, 120, 150],
  ].map(([start, end, top]) => {
    const rows = { name: "", start, end };
    const filled = (value) => new Float64Array(end - start).fill(value);
    const bands = [{ median: filled(90), low: filled(90), high: filled(top) }];
    return { rows, data: takeRows(file, [rows]), truth: filled(Number.NaN), bands };
  });
  expect(pictures.map((picture) => sharedTimeAxis(picture, pictures).domain)).toEqual([
    [80, 119],
    [80, 119],
  ]);
  expect(sharedValueAxis(pictures, 0).domain).toEqual([expect.closeTo(75.8), expect.closeTo(154.2)]);
});
