import { describe, expect, it } from "vitest";
import { clean, read } from "../testing.ts";

const twin = "t,x,y / 1,2.5,7 / 2,,8 / 3,4.25,9";

describe("a file reads as its clean twin", () => {
  it.each([
    ["tabs, as pasted from a spreadsheet", "t\tx\ty\r\n1\t2.5\t7\r\n2\t\t8\r\n3\t4.25\t9\r\n"],
    ["semicolons and decimal commas", "t;x;y / 1;2,5;7 / 2;;8 / 3;4,25;9"],
    ["bars and padding", "t | x | y / 1 | 2.5 | 7 / 2 |  | 8 / 3 | 4.25 | 9"],
    ["a Markdown table", "| t | x | y | / |---|---|---| / | 1 | 2.5 | 7 | / | 2 |  | 8 | / | 3 | 4.25 | 9 |"],
    ["old Mac line ends", twin.replaceAll(" / ", "\r")],
    ["a sep= line", "sep=: / t:x:y / 1:2.5:7 / 2::8 / 3:4.25:9"],
    ["spaces", "t x y / 1 2.5 7 / 2 NA 8 / 3 4.25 9"],
    ["aligned columns with a blank cell", " t     x  y\n 1   2.5  7\n 2        8\n 3  4.25  9\n"],
    [
      "aligned columns under a title",
      "Logger report for the week\n\n t     x  y\n 1   2.5  7\n 2        8\n 3  4.25  9\n",
    ],
    ["names in a comment", "# made by a logger / # t x y / 1 2.5 7 / 2 nan 8 / 3 4.25 9"],
    ["titles", `Readings, north site /  / ${twin}`],
    ["padded titles", `Readings,, / ,, / ${twin}`],
    ["key and value lines", `Station,Oslo / Height,94 /  / ${twin}`],
    ["comments", "# one, two, three / t,x,y / 1,2.5,7 / # paused / 2,,8 / 3,4.25,9"],
    ["a units row", "t,x,y / s,°C,[m] / 1,2.5,7 / 2,,8 / 3,4.25,9"],
    ["a units row of dashes", "t,x,y / ,-,- / 1,2.5,7 / 2,,8 / 3,4.25,9"],
    ["key and value lines that touch the header", `Station,Oslo,Norway / Height,94,m / ${twin}`],
    ["several header lines", "t,x,y / RN,Deg C,% / ,Avg,Smp / 1,2.5,7 / 2,,8 / 3,4.25,9"],
    ["units in words", "t,x,y / ,cubic feet,feet / 1,2.5,7 / 2,,8 / 3,4.25,9"],
    ["footers", `${twin} / Total,6.75,24 /  / Source: our own, 2024`],
    ["blank rows", "t,x,y /  / 1,2.5,7 / ,, / 2,,8 / 3,4.25,9 / ,, / ,, / "],
    ["trailing separators", "t,x,y, / 1,2.5,7, / 2,,8, / 3,4.25,9,"],
    ["a repeated header", "t,x,y / 1,2.5,7 / t,x,y / 2,,8 / 3,4.25,9"],
    ["quotes everywhere", '"t","x","y" / "1","2.5","7" / "2","","8" / "3","4.25","9"'],
  ])("with %s", async (_, input) => {
    expect(await clean(input)).toBe(twin);
    expect((await read(input)).questions).toEqual([]);
  });
});

it.each([
  ["no header", "1,2 / 3,4", "column_1,column_2 / 1,2 / 3,4"],
  ["years as names", "land,2019,2020 / A,5,7 / B,6,1", "land,2019,2020 / A,5,7 / B,6,1"],
  [
    "numbers as names",
    "site,101,205 / A,5.5,7.1 / B,6.2,1.5 / A,1.5,2.5 / B,1.5,2.5",
    "site,101,205 / A,5.5,7.1 / B,6.2,1.5 / A,1.5,2.5 / B,1.5,2.5",
  ],
  ["repeated and empty names", "a,a,,a_2 / 1,2,3,4", "a,a_3,column_3,a_2 / 1,2,3,4"],
  [
    "dashes for units, and a Markdown fence",
    "```csv / who,a,b / ,-,- / Al,1,2 / Bo,3,4 / ```",
    "who,a,b / Al,1,2 / Bo,3,4",
  ],
  ["short rows", "a,b,c / 1,2,3 / 4 / 5,6", "a,b,c / 1,2,3 / 4,, / 5,6,"],
  ["R's row names", '"a" "b" / "r1" 1 2 / "r2" 3 4', "column_1,a,b / r1,1,2 / r2,3,4"],
  ["a row of gaps", "a,b / 1,2 / , / 3,4", "a,b / 1,2 / , / 3,4"],
  ["a first row of gaps", "a,b / , / 1,2 / 3,4", "a,b / , / 1,2 / 3,4"],
  ["a first row of markers", "a,b / -,- / 1,2 / 3,4", "a,b / , / 1,2 / 3,4"],
  ["a last row with only its name", "who,x / Al B,1 / Cy D,2 / Ed F,", "who,x / Al B,1 / Cy D,2 / Ed F,"],
  ["a final newline", "a,b / 1,2\n", "a,b / 1,2"],
  ["a blank in one column", "x / 1 /  / 3", 'x / 1 / "" / 3'],
  ["one column of decimal commas", "x / 3,5 / 4,25 / 7", "x / 3.5 / 4.25 / 7"],
  [
    "one column of times",
    "when / 2024-01-01 06:00 / 2024-01-01 07:00",
    "when / 2024-01-01T06:00:00 / 2024-01-01T07:00:00",
  ],
  ["one column under a name with spaces", "air temp / 1.5 / 2.5", "air temp / 1.5 / 2.5"],
  ["quotes, commas and lines in cells", 'a,b / "x ""y"", z",1 / "p\nq",2', 'a,b / "x ""y"", z",1 / "p / q",2'],
  ["bars inside cells", "a,tags / 1,x|y / 2,y|z / 3,x|z", "a,tags / 1,x|y / 2,y|z / 3,x|z"],
  [
    "aligned times",
    "time                 x\n2024-01-01 06:00   1.5\n2024-01-01 07:00   2.5",
    "time,x / 2024-01-01T06:00:00,1.5 / 2024-01-01T07:00:00,2.5",
  ],
])("reads %s", async (_, input, expected) => expect(await clean(input)).toBe(expected));

it("lets every guess about the layout be overridden", async () => {
  expect(await clean("a,b / c,d / 1,2", { headerLine: 2 })).toBe("c,d / 1,2");
  expect(await clean("a,b / c,d", { headerLine: null })).toBe("column_1,column_2 / a,b / c,d");
  expect(await clean("a,b / 1,2 / 3,4 / 5,6", { unitsRow: true, footerRows: 1 })).toBe("a,b / 3,4");
  expect(await clean("a;b,c / 1;2,3", { separator: "," })).toBe("a;b,c / 1;2,3");
  expect((await read("t,x / s,[m] / 1,2 / 2,3")).columns[1].unit).toBe("m");
});
