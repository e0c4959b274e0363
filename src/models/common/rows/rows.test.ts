import { expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { glyphs } from "../../../synthetic/glyphs.ts";
import { datasetOf, gapsOf } from "../../../table/dataset.ts";
import { imageShapeOf } from "../../../table/image.ts";
import { resultOf } from "../../apply.ts";
import { repeatRows } from "./batches.ts";
import { fillByRows } from "./fill.ts";

it("gives each wanted cell its own row's draws, in z-scores, across jobs", async () => {
  const data = datasetOf("table", ["a", "b"], [1, Number.NaN, 2, 0, 3, Number.NaN, 4, Number.NaN]);
  const layout = { scaling: { offset: [0, 100], scale: [1, 10] }, valuesPerDraw: 2 ** 15 };
  const filling = fillByRows({ data, cells: gapsOf(data), draws: 2 }, layout, async function* (rows) {
    yield 1;
    const { values } = repeatRows(rows, 2);
    return { values: values.map((_, at) => values[at - (at % 2)] + Math.floor(at / rows.values.length) / 2) };
  });
  const parts = await Promise.all(range(filling.jobs).map((job) => resultOf(filling.run(job, createRandom(1)))));
  expect(parts.map(({ cells }) => [...cells])).toEqual([[1, 5], [7]]);
  expect(parts.flatMap(({ values }) => [...values])).toEqual([110, 115, 130, 135, 140, 145]);
});

it("takes a row for an image only when a square number of columns are named like pixels", () => {
  const { features } = glyphs(1);
  expect(imageShapeOf([{ name: "label", kind: "integer" }, ...features])).toEqual({ first: 1, side: 10 });
  expect(imageShapeOf(features.slice(1))).toBeNull();
  expect(imageShapeOf(range(36).map((at) => ({ name: `x${at}`, kind: "number" })))).toBeNull();
});
