import { describe, expect, it } from "vitest";
import type { Dataset } from "./dataset.ts";
import type { ReadOptions } from "./options.ts";
import { drawsFor, oneLine, read } from "./testing.ts";
import { toDataset } from "./to-dataset.ts";
import { type WriteOptions, writeDraws, writeFilled, writeForecast, writeGenerated } from "./write.ts";

const text = ({ bytes }: { bytes: Uint8Array }) => oneLine(new TextDecoder().decode(bytes));

async function filled(input: string, values: number[], options?: WriteOptions, reading?: ReadOptions) {
  const table = await read(input, reading);
  const data = toDataset(table);
  return text(writeFilled(table, data, drawsFor(data, ...values), options));
}

function extend(data: Dataset, horizon: number): Dataset {
  const width = data.features.length;
  const values = data.groups.flatMap(({ start, end }) => [
    ...data.values.subarray(start * width, end * width),
    ...Array(horizon * width).fill(Number.NaN),
  ]);
  return { ...data, rows: values.length / width, values: Float64Array.from(values) };
}

async function forecast(input: string, options?: WriteOptions) {
  const table = await read(input);
  const extended = extend(toDataset(table), 2);
  return text(writeForecast(table, extended, drawsFor(extended, 7), 2, options));
}

describe("filling", () => {
  it.each([
    ["Title /  / t;x / 3;30,50 / 2;_ / 1;4,25 /  / Source: us", 7.123, "7,12"],
    ['id,x / 007,"$1,200.00" / 010,_ / 012,$3.00', 2345.678, '"$2,345.68"'],
    ['"t","x"\r\n"1","1"\r\n"2",_\r\n"3","4"\r\n', 2.4, '"2"'],
    ["t,x / 1,0.00101 / 2,_ / 3,0.00125", 0.00113456, "0.001135"],
    ["t,x / 1,1000000.5 / 2,_ / 3,1000900.5", 1000400.26, "1000400.3"],
    ["t,x / 1,5 / 2,_ / 3,5", 5, "5"],
    ["t,x / 1,1.5E-07 / 2,_ / 3,2.5E-07", 2e-7, "2E-07"],
    ["t,x / 1,(10.5) / 2,_ / 3,20.5", -3.2, "(3.2)"],
    ['t,x / 1,"a,b" / 2,_ / 3,c', 0, '"a,b"'],
  ])("changes only the gap in %j", async (input, value, cell) => {
    for (const marker of ["", "NA"])
      expect(await filled(input.replace("_", marker), [value])).toBe(oneLine(input.replace("_", () => cell)));
  });

  it("keeps columns aligned, and completes short rows", async () => {
    expect(await filled("t     x  y\n1  10.5  7\n2        8\n3  40.5  9", [3])).toBe(
      "t     x  y / 1  10.5  7 / 2   3.0  8 / 3  40.5  9",
    );
    expect(await filled("a,b,c / 1,2,3 / 4 / 5,6,7", [9])).toBe("a,b,c / 1,2,3 / 4,9,9 / 5,6,7");
  });

  it.each([
    (input: string) => Buffer.from(input, "latin1"),
    (input: string) => Buffer.from(`\ufeff${input}`, "utf16le"),
    (input: string) => Buffer.from(`\ufeff${input}`),
  ])("keeps the encoding", async (encode) => {
    const table = await read(encode("Größe,b\r\n1,2\r\n,3\r\n4,5"));
    const data = toDataset(table);
    expect(Buffer.from(writeFilled(table, data, drawsFor(data, 9)).bytes)).toEqual(
      encode("Größe,b\r\n1,2\r\n9,3\r\n4,5"),
    );
  });

  it("replaces hidden cells only when asked", async () => {
    const table = await read("x / 1 / 2 / 3");
    const draws = { cells: Int32Array.of(1), count: 1, values: Float64Array.of(9) };
    expect(text(writeFilled(table, toDataset(table), draws))).toBe("x / 1 / 2 / 3");
    expect(text(writeFilled(table, toDataset(table), draws, { replaceHidden: true }))).toBe("x / 1 / 9 / 3");
  });

  it("adds flags and intervals", async () => {
    expect(await filled("a,b / 1,2 / ,3 / 4,5", [5, 6, 9], { flags: true, interval: 0.5 })).toBe(
      "a,b,a_filled,a_lower,a_upper / 1,2,0,, / 6,3,1,5,9 / 4,5,0,,",
    );
  });

  it("does not round across a bound", async () => {
    expect(await filled("x / 10.5 /  / 90.5", [0.04], { bounds: { x: { min: 0.04 } } })).toBe("x / 10.5 / 0.1 / 90.5");
  });

  it("keeps formulas from running", async () => {
    expect(await filled('=a,b,c / -1,"=SUM(1,2)",- / ,@x,- / +4,-2+3,-', [-2], {}, { ignore: ["b"] })).toBe(
      `'=a,b,c / -1,"'=SUM(1,2)",- / -2,'@x,- / +4,'-2+3,-`,
    );
  });

  it("puts absent rows in their place", async () => {
    const adding = { addAbsentRows: true };
    expect(await filled("d,x / 18.1.2024,1 / 15.1.2024,2 / 14.1.2024,3 / 13.1.2024,4", [9], {}, adding)).toBe(
      "d,x / 18.1.2024,1 / 17.1.2024,9 / 16.1.2024,9 / 15.1.2024,2 / 14.1.2024,3 / 13.1.2024,4",
    );
    const long = "t,variable,value / 1,a,1 / 1,b,2 / 2,a,3 / 3,a, / 3,b,4";
    expect(await filled(long, [9])).toBe(long.replace("a, ", "a,9 "));
    expect(await filled(long, [9], {}, adding)).toBe(long.replace("3,a, ", "2,b,9 / 3,a,9 "));
  });
});

describe("forecasts", () => {
  it.each([
    ["Oct 2023|Nov 2023|Dec 2023", "Jan 2024|Feb 2024"],
    ["12/29/2023|12/30/2023|12/31/2023", "01/01/2024|01/02/2024"],
    ["1/13/24 9:00 PM|1/13/24 10:00 PM|1/13/24 11:00 PM", "1/14/24 12:00 AM|1/14/24 1:00 AM"],
    [
      "2024-01-01T21:00+02:00|2024-01-01T22:00+02:00|2024-01-01T23:00+02:00",
      "2024-01-02T00:00+02:00|2024-01-02T01:00+02:00",
    ],
    ["20240129|20240130|20240131", "20240201|20240202"],
    ["1704067200|1704067260|1704067320", "1704067380|1704067440"],
    ["0.1|0.2|0.3", "0.4|0.5"],
  ])("continues %s", async (known, next) => {
    const rows = (stamps: string, value: number) =>
      stamps
        .split("|")
        .map((stamp) => `${stamp},${value}`)
        .join(" / ");
    expect(await forecast(`time,x / ${rows(known, 1)}`)).toBe(`time,x / ${rows(next, 7)}`);
  });

  it("counts row numbers on", async () => {
    expect(await forecast("No,t,x / 1,10,1 / 2,20,2 / 3,30,3")).toBe("No,t,x / 4,40,7 / 5,50,7");
  });

  it("continues each series, with or without its history", async () => {
    const input = "id,year,month,x / 01,2023,11,1 / 01,2023,12,2 / 02,2023,11,3 / 02,2023,12,4";
    expect(await forecast(input)).toBe("id,year,month,x / 01,2024,1,7 / 01,2024,2,7 / 02,2024,1,7 / 02,2024,2,7");
    expect(await forecast("t,x / 1,1 / 2, / 3,3", { withHistory: true })).toBe("t,x / 1,1 / 2,7 / 3,3 / 4,7 / 5,7");
    expect(await forecast("t,x / 3,3 / 2,2 / 1,1", { withHistory: true })).toBe("t,x / 5,7 / 4,7 / 3,3 / 2,2 / 1,1");
  });
});

it("refuses more new lines of a long layout than fit in memory", async () => {
  const table = await read("t,variable,value / 1,a,1 / 1,b,2 / 1,c,2 / 2,a,3 / 2,b,3 / 2,c,1 / 3,a,5 / 3,b,4 / 3,c,4");
  const data = toDataset(table);
  expect(() => writeGenerated(table, { ...data, rows: 1e6 }, drawsFor(data, 1))).toThrow(/lower .* number of rows/);
});

it("writes generated rows under the file's header", async () => {
  const table = await read("id;x;sex / 1;10,5;f / 2;20,5;m / 3;30,5;f");
  const generated = {
    ...toDataset(table),
    rows: 2,
    values: new Float64Array(4).fill(Number.NaN),
    groups: [{ name: "", start: 0, end: 2 }],
  };
  expect(text(writeGenerated(table, generated, drawsFor(generated, 1)))).toBe("id;x;sex / 1;1,0;m / 2;1,0;m");
});

it("writes every draw in the long layout of mice, by the output's rows", async () => {
  const table = await read("d;x / 15.01.2024;1.000,5 / 14.01.2024; / 13.01.2024;2");
  const data = toDataset(table);
  const copy = (draw: number, value: number) =>
    `${draw},1,2024-01-15,1000.5 / ${draw},2,2024-01-14,${value} / ${draw},3,2024-01-13,2`;
  expect(oneLine([...writeDraws(table, data, drawsFor(data, 1.23456789, 4))].join(""))).toBe(
    `.imp,.id,d,x / ${copy(1, 1.23456789)} / ${copy(2, 4)}`,
  );
  const withOriginal = writeDraws(table, data, drawsFor(data, 4), { task: "impute", withOriginal: true });
  expect(oneLine([...withOriginal].join(""))).toBe(`.imp,.id,d,x / ${copy(0, "")} / ${copy(1, 4)}`);
  const extended = extend(data, 1);
  const ahead = writeDraws(table, extended, drawsFor(extended, 5), { task: "forecast", horizon: 1 });
  expect(oneLine([...ahead].join(""))).toBe(".imp,.id,d,x / 1,1,2024-01-16,5");
});
