import { describe, expect, it } from "vitest";
import { describeTable } from "../describe.ts";
import { read } from "../testing.ts";
import { nextStamps } from "./continue.ts";
import { formatIso, formatStamp } from "./format.ts";

const file = (stamps: string, name = "date") =>
  `${name};x / ${stamps
    .split("|")
    .map((stamp, row) => `${stamp};${row}.5`)
    .join(" / ")}`;
const summary = async (...input: Parameters<typeof read>) => describeTable(await read(...input));

it.each([
  ["2024-03-31T01:00+01:00|2024-03-31T03:00+02:00|2024-03-31T02:00:00Z", "2024-03-31T00:00:00Z", "hour"],
  ["2024-01-01 06:00:00 -0530|2024-01-01 06:15:00 -0530", "2024-01-01T11:30:00Z", "15 minutes"],
  ["12/01/2024|13/01/2024", "2024-01-12", "day"],
  ["1/12/24|1/13/24", "2024-01-12", "day"],
  ["01.02.2024|02.02.2024", "2024-02-01", "day"],
  ["11/01/2023|12/01/2023|01/01/2024|02/01/2024", "2023-11-01", "month"],
  ["1/13/2024 11:30 PM|1/14/2024 12:00 AM", "2024-01-13T23:30:00", "30 minutes"],
  ["5 March 2024|12 March 2024", "2024-03-05", "week"],
  ["Mar 5, 2024|Mar 6, 2024", "2024-03-05", "day"],
  ["05-MAR-24|06-MAR-24", "2024-03-05", "day"],
  ["5. März 2024|6. März 2024", "2024-03-05", "day"],
  ["Jan 2024|Feb 2024|Mar 2024", "2024-01-01", "month"],
  ["2023-Q4|2024-Q1|2024-Q2", "2023-10-01", "quarter"],
  ["2020-W53|2021-W01", "2020-12-28", "week"],
  ["20240131|20240229|20240331", "2024-01-31", "month"],
  ["2024013123|2024020100", "2024-01-31T23:00:00", "hour"],
  ["1999|2000|2001", "1999-01-01", "year"],
  ["1704067200|1704067260", "2024-01-01T00:00:00Z", "minute"],
  ["1704067200000|1704067200500", "2024-01-01T00:00:00Z", "500 milliseconds"],
  ["45292|45292.25", "2024-01-01T00:00:00", "6 hours"],
  ["23:50|00:00|00:10", "23:50:00", "10 minutes"],
  ["2024-01-04|2024-01-05|2024-01-08|2024-01-09", "2024-01-04", "business day"],
  ["2024-01-01 00:00:02|2024-01-01 00:59:57|2024-01-01 02:00:04|2024-01-01 03:00:00", "2024-01-01T00:00:02", "hour"],
  ["2024-01-03|2024-01-02|2024-01-01", "2024-01-01", "day"],
])("reads %s", async (stamps, first, step) => {
  expect(await summary(file(stamps))).toMatchObject({ time: { first, step }, questions: [], absentRows: 0 });
});

it.each([
  ["date,time,x / 2024-01-01,23:00,1 / 2024-01-02,00:00,2", ["date", "time"]],
  ["date,hour,x / 2024-01-01,23,1 / 2024-01-02,0,2", ["date", "hour"]],
  ["No,year,month,day,hour,x / 1,2024,01,01,23,1 / 2,2024,01,02,0,2", ["year", "month", "day", "hour"]],
])("joins the time in %s", async (input, columns) => {
  expect((await summary(input)).time).toMatchObject({ columns, first: "2024-01-01T23:00:00", step: "hour" });
});

it.each([
  ["23.00.00", "23.30.00", "00.00.00"],
  ["2300", "2330", "0"],
])("joins a date and a clock written %s", async (a, b, c) => {
  const { time } = await summary(`date,time,x / 2024-01-01,${a},1 / 2024-01-01,${b},2 / 2024-01-02,${c},3`);
  expect(time).toMatchObject({ first: "2024-01-01T23:00:00", step: "30 minutes" });
});

it("asks when day and month could be either way", async () => {
  const input = file("01/02/2024|01/03/2024|01/04/2024");
  expect((await read(input)).questions[0].topic).toBe("date-order");
  expect(await summary(input, { dateOrder: "dmy" })).toMatchObject({ time: { first: "2024-02-01" }, questions: [] });
});

it("names a date that does not exist", () =>
  expect(read(file("2023-02-27|2023-02-28|2023-02-29"))).rejects.toThrow(/"2023-02-29" on line 4/));

describe("clock changes", () => {
  it("does not offer the hour skipped in spring", async () => {
    const stamps = ["00", "01", "03", "04"].map((hour) => `2024-03-31 ${hour}:00`).join("|");
    expect((await summary(file(stamps))).absentRows).toBe(0);
  });

  it("keeps the repeated hour in the file's order", async () => {
    const stamps = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"]
      .map((clock) => `2024-10-27 ${clock}`)
      .join("|");
    expect([...(await read(file(stamps))).arrangement.rowOf]).toEqual([0, 1, 2, 3, 4, 5]);
  });
});

it.each([
  ["month", ["2023-12-31", "2024-01-31"], ["2024-02-29", "2024-03-31"]],
  ["month", ["2023-01-28", "2023-02-28"], ["2023-03-28", "2023-04-28"]],
  ["business-day", ["2024-01-03", "2024-01-04"], ["2024-01-05", "2024-01-08"]],
] as const)("continues by %s from %j", (unit, known, expected) => {
  const next = nextStamps({ stamps: Float64Array.from(known, Date.parse), step: { unit, size: 1 } }, 1, 2);
  expect([...next].map((stamp) => formatIso(stamp, false))).toEqual(expected);
});

it("shows a stamp as precisely as its step calls for", () => {
  const stamp = Date.UTC(2024, 2, 1, 6);
  expect(formatStamp(stamp, { unit: "millisecond", size: 3_600_000 })).toBe("2024-03-01 06:00");
  expect(formatStamp(stamp, { unit: "month", size: 1 })).toBe("2024-03");
  expect(formatStamp(0.1 + 0.2, { unit: "counter", size: 0.1 })).toBe("0.3");
});
