import { expect, it } from "vitest";
import { withoutCells } from "../table/dataset.ts";
import { checkRulings, overruled } from "../table/rulings.ts";
import { drawsFor, oneLine, read } from "../table/testing.ts";
import { toDataset } from "../table/to-dataset.ts";
import { writeDraws, writeFilled } from "../table/write.ts";
import { keptEmptyColumns } from "./kept-empty.ts";

const table = await read("a,b / 5,NA / 3, / ,4 / 8,2 / 1,9");
const truth = toDataset(table);
// Cell 7 is hidden for scoring, and the model would keep it and cell 1 empty.
const data = withoutCells(
  truth,
  Uint8Array.from(truth.values, (_, cell) => Number(cell === 7)),
);
const draws = { ...drawsFor(data, 6), keptEmpty: Int32Array.of(1, 7) };
const written = (draws, options) => oneLine(new TextDecoder().decode(writeFilled(table, truth, draws, options).bytes));

it("leaves a kept gap as it was written, flags it, and never erases a hidden value", () => {
  expect(written(draws, { flags: true, replaceHidden: true })).toBe(
    "a,b,a_filled,b_filled,b_kept_empty / 5,NA,0,0,1 / 3,6,0,1,0 / 6,4,1,0,0 / 8,2,0,0,0 / 1,9,0,0,0",
  );
  expect(oneLine([...writeDraws(table, truth, draws)].join(""))).toContain("1,1,5, / 1,2,3,6");
});

it("lets a ruling on a cell outrank one on its column, and counts both", () => {
  const rulings = [
    { column: "b", row: 1, keepEmpty: true },
    { column: "b", keepEmpty: false },
  ];
  expect(written(overruled(data, draws, rulings))).toBe("a,b / 5,6 / 3, / 6,4 / 8,2 / 1,9");
  expect(keptEmptyColumns(data, truth, draws, rulings)[1]).toEqual({
    column: "b",
    gaps: 2,
    kept: 1,
    overruled: 2,
    hidden: 1,
    hiddenKept: 1,
  });
  expect(keptEmptyColumns(data, truth, drawsFor(data, 6))).toBeUndefined();
});

it.each([
  [{ column: "c" }, /no modelled column "c"/],
  [{ column: "a", row: 5 }, /no row 6/],
])("refuses the ruling %o", (ruling, message) => {
  expect(() => checkRulings(data, [{ ...ruling, keepEmpty: true }])).toThrow(message);
});
