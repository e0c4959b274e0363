import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { LacunaError } from "../errors.ts";
import { formatNumber, plainStyle } from "./columns/number-style.ts";
import { parseDressed, parsePlain } from "./columns/parse-number.ts";
import { describeTable, previewRows } from "./describe.ts";
import { bareFields } from "./grid/grid.ts";
import { scan } from "./grid/scan.ts";
import { writeClean } from "./output/clean.ts";
import { encodeText } from "./output/encode.ts";
import { drawsFor, read } from "./testing.ts";
import { matchStamp, spellingOf, stampOf } from "./time/patterns.ts";
import { respell } from "./time/respell.ts";
import { toDataset } from "./to-dataset.ts";
import { writeDraws, writeFilled } from "./write.ts";

const runs = (numRuns: number) => ({ seed: 1, numRuns: numRuns * Number(process.env.FUZZ ?? 1) });
const joined = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((list) => list.join(""));

describe("writing then reading", () => {
  const row = fc.tuple(
    // Ending in 5, so that none is a missing code such as -999.99.
    fc.option(fc.integer({ min: -1e6, max: 1e6 }).map((tenths) => (10 * tenths + 5) / 100)),
    fc.option(fc.constantFrom("é", "a;b,c", 'say "hi"', "two\nlines")),
  );
  const style = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    newline: fc.constantFrom("\n", "\r\n"),
    quotes: fc.boolean(),
    mark: fc.constantFrom(".", ","),
    encoding: fc.constantFrom("utf-8", "utf-16le", "windows-1252"),
    title: fc.constantFrom("", "Site report\n\n"),
    reversed: fc.boolean(),
  });

  it("gives the table back, with only its gaps filled", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(row, { minLength: 2, maxLength: 12 }),
        style,
        async (rest, { mark, encoding, title, reversed, ...csv }) => {
          const rows = [[1.25, "A"] as const, [900.75, "A"] as const, ...rest];
          const file = (number: number | null, word: string | null) => {
            const cells = rows.map(([x, y], at) => [
              `2024-01-${10 + at}`,
              (x ?? number)?.toFixed(2).replace(".", mark) ?? "",
              y ?? word ?? "",
            ]);
            return encodeText(
              title + Papa.unparse([["date", "x", "y"], ...(reversed ? cells.reverse() : cells)], csv),
              encoding,
            );
          };
          const table = await read(file(null, null));
          const data = toDataset(table);
          expect([...table.columns[1].values]).toEqual(
            (reversed ? rows.toReversed() : rows).map(([x]) => x ?? Number.NaN),
          );
          const none = { cells: new Int32Array(), count: 1, values: new Float64Array() };
          expect(writeFilled(table, data, none).bytes).toEqual(file(null, null));
          const again = toDataset(await read(writeFilled(table, data, drawsFor(data, 0)).bytes));
          expect(again).toEqual(toDataset(await read(file(0, "A"))));
          expect(toDataset(await read([...writeClean(table)].join("")))).toEqual(data);
        },
      ),
      runs(100),
    ));

  it("cuts fields as Papa Parse wrote them", () =>
    fc.assert(
      fc.property(
        fc.array(fc.array(joined(["a", ",", '"', "\n", "\r", " "], 5), { minLength: 2 }), { minLength: 1 }),
        (rows) => {
          const grid = scan(Papa.unparse(rows), ",");
          expect(rows.map((_, record) => bareFields(grid, record))).toEqual(
            rows.map((cells) => cells.map((cell) => cell.trim())),
          );
        },
      ),
      runs(200),
    ));

  it("gives a number back in any style", () =>
    fc.assert(
      fc.property(
        fc.integer().filter(Boolean),
        fc.constantFrom([".", ","], [",", "."], [",", " "], [".", ""]),
        fc.record({
          prefix: fc.constantFrom("", "$"),
          suffix: fc.constantFrom("", " %"),
          negative: fc.constantFrom("-", "()", "−", "trailing"),
        }),
        (cents, [mark, grouping], dress) => {
          expect(
            parseDressed(formatNumber(cents / 100, { ...plainStyle(mark), grouping, ...dress }, 2), mark)?.value,
          ).toBe(cents / 100);
          expect(parsePlain(String(cents / 100), ".")).toBe(cents / 100);
        },
      ),
      runs(300),
    ));

  it("gives a time back in any spelling", () =>
    fc.assert(
      fc.property(
        fc.integer({ min: 0, max: 3e7 }),
        fc.constantFrom(
          "2024-01-13T06:00+05:30",
          "13.01.24 06:00:00,000",
          "Sat, 13 Jan 2024 06:00:00 GMT",
          "January 13th, 2024 6:00 pm",
          "20240113T0600Z",
        ),
        (minutes, sample) => {
          const text = respell(minutes * 60_000, sample, spellingOf(sample), "dmy", []);
          expect(stampOf(matchStamp(text), "dmy")).toBe(minutes * 60_000);
        },
      ),
      runs(300),
    ));
});

describe("fuzzing", () => {
  const cells = [
    "1",
    "2",
    "07",
    "13",
    "2024",
    "1,5",
    "1.234",
    "-999",
    "1e308",
    "-1e308",
    "NA",
    "",
    "",
    "a",
    "=b",
    "5%",
    "2024-01-02",
    "2024-03-31 02:00",
    "01/02/2024",
    "12:30",
    "Jan 2020",
    "1704067200",
    "Total",
    "# c",
    "m",
  ];
  const names = ["t", "id", "date", "year", "month", "variable", "value", "label", "x", ""];

  /** Anything may be refused, but only with a message for the user; whatever is read can be shown and written. */
  async function survives(input: string | Uint8Array, options = {}) {
    try {
      const table = await read(input, options);
      expect(describeTable(table).rows).toBe(previewRows(table, 0, table.rows).length);
      expect([...writeClean(table)]).not.toEqual([]);
      const data = toDataset(table);
      expect(data.time?.stamps.some(Number.isNaN)).toBeFalsy();
      if (data.rows > 1000) return;
      writeFilled(table, data, drawsFor(data, 0), { flags: true, interval: 0.9 });
      expect([...writeDraws(table, data, drawsFor(data, 0))]).not.toEqual([]);
    } catch (error) {
      if (!(error instanceof LacunaError)) throw error;
    }
  }

  it("survives any jumble of cells and separators", () =>
    fc.assert(
      fc.asyncProperty(joined([...cells, ...names, ...',,;;\t|   "\n\n\n\n\r-/:.'], 50), (text) => survives(text)),
      runs(600),
    ));

  it("survives a counter that overflows", () => survives("t,x / -1e308,1 / 1e308,2"));

  it("survives any bytes", () =>
    fc.assert(
      fc.asyncProperty(fc.uint8Array({ maxLength: 80 }), (bytes) => survives(bytes)),
      runs(150),
    ));

  it("survives any table under any options", () => {
    const column = fc.tuple(
      fc.constantFrom(...names),
      fc.array(fc.constantFrom(...cells), { minLength: 1, maxLength: 5 }),
    );
    const name = fc.constantFrom(...names);
    const options = fc.record(
      {
        addAbsentRows: fc.boolean(),
        dataKind: fc.constantFrom("series", "table"),
        timeColumns: fc.array(name, { maxLength: 1 }),
        idColumns: fc.array(name, { maxLength: 1 }),
        unitsRow: fc.boolean(),
      },
      { requiredKeys: [] },
    );
    return fc.assert(
      fc.asyncProperty(
        fc.array(column, { minLength: 1, maxLength: 5 }),
        fc.nat(9),
        options,
        async (columns, count, asked) => {
          const rows = Array.from({ length: count }, (_, at) =>
            columns.map(([, pool]) => pool[at % pool.length]).join(";"),
          );
          const text = [columns.map(([each]) => each).join(";"), ...rows].join("\n");
          await survives(text);
          await survives(text, { ...asked, addAbsentRows: asked.addAbsentRows && !/1704|e308/.test(text) });
        },
      ),
      runs(400),
    );
  });

  it.each(["1", "1,", " ", '"', "1 ", "-", "\n", "é", "#"])("does not hang on a long run of %j", (piece) =>
    survives(`a,b\n1,${piece.repeat(100_000)}x\n2,3`),
  );
});
