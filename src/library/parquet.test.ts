import fc from "fast-check";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it } from "vitest";
import { convert, forecast, generate, impute, inspect, LacunaError } from "../index.ts";

const model = "linear";
const text = { type: "BYTE_ARRAY", converted_type: "UTF8" };
const double = { type: "DOUBLE" };
const stamp = (unit, isAdjustedToUTC) => ({
  type: "INT64",
  logical_type: { type: "TIMESTAMP", unit, isAdjustedToUTC },
});
const decimal = { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, converted_type: "DECIMAL", scale: 9, precision: 38 };

/** Each column is its type and its values. */
function parquet(columns, options = {}) {
  const entries = Object.entries(columns);
  const elements = entries.map(([name, [type]]) => ({ name, repetition_type: "OPTIONAL", ...type }));
  const schema = [{ name: "root", num_children: entries.length }, ...elements];
  const columnData = entries.map(([name, [, data]]) => ({ name, data }));
  return new Uint8Array(parquetWriteBuffer({ schema, columnData, ...options }));
}

async function opened(bytes) {
  const file = bytes.slice().buffer;
  const { schema, key_value_metadata } = parquetMetadata(file);
  const rows = await parquetReadObjects({ file, parsers: { timestampFromNanoseconds: (count) => count } });
  const columns = Object.fromEntries(schema.slice(1).map(({ name }) => [name, rows.map((row) => row[name])]));
  return { schema, key_value_metadata, columns };
}

const days = [{ type: "INT32", converted_type: "DATE", repetition_type: "REQUIRED" }, [19_783, 19_784, 19_785, 19_786]];

describe("Parquet from Parquet", () => {
  it("fills the gaps, and keeps the schema and all else", async () => {
    const kvMetadata = [{ key: "ARROW:schema", value: "x" }];
    const input = parquet(
      {
        day: days,
        level: [double, [0.1 + 0.2, Number.NaN, 1.5, 2.5]],
        single: [{ type: "FLOAT" }, [0.1, null, 0.3, 0.7]],
        count: [{ type: "INT32", converted_type: "UINT_8" }, [2, null, 6, 200]],
        price: [{ type: "INT64", converted_type: "DECIMAL", scale: 2, precision: 9 }, [-1.25, null, 1.75, 2]],
        serial: [{ type: "INT64" }, [2n ** 62n + 1n, null, 2n ** 62n + 5n, 2n ** 62n + 3n]],
        note: [text, ["=1+1", "", null, ' a,"b"\nc']],
        seen: [stamp("NANOS", true), [1_700_000_000_123_456_789n, null, null, -1n]],
      },
      { kvMetadata, rowGroupSize: 3 },
    );
    const result = await impute(input, { model, read: { kinds: { note: "text" } } });
    const [before, after] = [await opened(input), await opened(result.bytes)];
    const filled = { level: 0.9, single: Math.fround(0.2), count: 4, price: 0.25 };
    for (const [name, value] of Object.entries(filled)) before.columns[name][1] = value;
    expect(after).toEqual(before);
    expect(result.format).toBe("parquet");
    expect(result.text()).toContain("\n2024-03-02,0.9,0.2,4,0.25,");
  });

  it("gives back any values of any type", async () => {
    const column = (values) => fc.array(fc.option(values), { minLength: 4, maxLength: 4 });
    const columns = fc.record({
      a: fc.tuple(fc.constant(double), column(fc.double())),
      b: fc.tuple(fc.constant({ type: "FLOAT" }), column(fc.float())),
      c: fc.tuple(fc.constant({ type: "INT64", converted_type: "UINT_64" }), column(fc.bigInt(0n, 2n ** 64n - 1n))),
      d: fc.tuple(fc.constant(decimal), column(fc.bigInt(-(10n ** 37n), 10n ** 37n))),
      e: fc.tuple(fc.constant(stamp("NANOS", false)), column(fc.bigInt(-(2n ** 62n), 2n ** 62n))),
      f: fc.tuple(fc.constant(text), column(fc.string({ unit: fc.constantFrom(...'a,"\n\r #=é') }))),
      g: fc.tuple(fc.constant({ type: "BOOLEAN" }), column(fc.boolean())),
      h: fc.tuple(fc.constant({ type: "BYTE_ARRAY" }), column(fc.uint8Array())),
    });
    const property = fc.asyncProperty(columns, async (each) => {
      const input = parquet(each);
      const read = { kinds: Object.fromEntries([..."abcdefgh"].map((name) => [name, "text"])) };
      const { bytes } = await convert(input, { read, format: "parquet" });
      expect(await opened(bytes)).toEqual(await opened(input));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("keeps NA as a country, and rows that are all null", async () => {
    const input = parquet({
      day: [{ ...days[0], repetition_type: "OPTIONAL" }, [...days[1], null]],
      country: [text, ["NA", "DE", "DE", "DE", null]],
      x: [double, [1.5, null, 2.5, 4, null]],
    });
    const { columns } = await opened((await impute(input, { model })).bytes);
    expect(columns.country.slice(0, 4)).toEqual(["NA", "DE", "DE", "DE"]);
    expect(columns.x).toHaveLength(5);
    expect((await inspect(input, { read: { missing: ["NA"] } })).columns[1].markers).toEqual(["NA"]);
  });

  it("forecasts and generates in the same types, with flags and bands", async () => {
    const input = parquet(
      {
        day: days,
        x: [{ type: "FLOAT" }, [1.5, 2, 2.5, 3.5]],
        id: [{ ...text, repetition_type: "REQUIRED" }, [..."abcd"].map((letter) => `item ${letter}`)],
      },
      { kvMetadata: [{ key: "ARROW:schema", value: "x" }] },
    );
    const options = { model: "gaussian", read: { kinds: { id: "text" } } };
    const result = await forecast(input, { ...options, horizon: 1, flags: true, interval: 0.9 });
    const { schema, columns, key_value_metadata } = await opened(result.bytes);
    expect(
      schema
        .slice(1)
        .map(({ type }) => type)
        .join(),
    ).toBe("INT32,FLOAT,BYTE_ARRAY,BOOLEAN,FLOAT,FLOAT");
    expect(columns).toMatchObject({ day: [new Date("2024-03-05")], id: [null], x_filled: [true] });
    expect(columns.x_lower[0]).toBeLessThan(columns.x_upper[0]);
    expect(result.notes.join()).toMatch(/"id" now allows nulls/);
    expect(key_value_metadata).toBeUndefined();
    expect((await opened((await generate(input, { ...options, rows: 3 })).bytes)).columns.x).toHaveLength(3);
  });

  it("moves a fill into the range of its type", async () => {
    const input = parquet({ day: days, x: [{ type: "INT32", converted_type: "INT_8" }, [120, null, 122, 125]] });
    const { bytes, notes } = await impute(input, { model, bounds: { x: { min: 130 } } });
    expect((await opened(bytes)).columns.x).toEqual([120, 127, 122, 125]);
    expect(notes.join()).toMatch(/Moved 1 value of "x"/);
  });
});

describe("between Parquet and text", () => {
  it("types the cells of a text file as they were read", async () => {
    const input =
      "Survey\nDay;Cost;n;zip;ok\n13.03.2024;1.000,50 €;1;01234;true\n14.03.2024;n/a;;;true\n15.03.2024;1.001,50 €;3;04321;false\n";
    const { schema, columns } = await opened(
      (
        await forecast(input, {
          model: "gaussian",
          horizon: 1,
          withHistory: true,
          format: "parquet",
          read: { ignore: ["zip"] },
        })
      ).bytes,
    );
    expect(
      schema
        .slice(1)
        .map(({ type }) => type)
        .join(),
    ).toBe("INT32,DOUBLE,INT64,BYTE_ARRAY,BOOLEAN");
    expect(columns.Day).toEqual([13, 14, 15, 16].map((day) => new Date(`2024-03-${day}`)));
    expect(columns.zip).toEqual(["01234", null, "04321", null]);
    expect(columns.Cost[0]).toBe(1000.5);
    expect(Math.abs(columns.Cost[3] - 1001)).toBeLessThan(10);
  });

  it("goes there and back", async () => {
    const input = "time,x,site\n2024-03-01T06:00:00Z,1.5,a\n2024-03-01T07:00:00Z,,b\n";
    const { bytes } = await convert(input, { format: "parquet" });
    expect(await inspect(bytes)).toMatchObject({ format: "parquet", rows: 2 });
    expect(await inspect(bytes)).not.toHaveProperty("parquet");
    expect((await convert(bytes)).text()).toBe(input);
  });

  it("reads text that begins like Parquet", async () =>
    expect((await inspect("PAR1,PAR2\n1,2\n")).format).toBe("text"));
});

describe("refusals", () => {
  const whole = parquet({ day: days, x: [double, [1.5, null, 2.5, 4]] });

  it("names nested columns", async () => {
    const schema = [
      { name: "root", num_children: 1 },
      { name: "place", num_children: 1, repetition_type: "OPTIONAL" },
      { name: "x", ...double, repetition_type: "OPTIONAL" },
    ];
    const bytes = new Uint8Array(parquetWriteBuffer({ schema, columnData: [{ name: "place", data: [{ x: 1 }] }] }));
    await expect(inspect(bytes)).rejects.toThrow(/lists, maps or structs in "place"/);
  });

  it("calls a cut file damaged, and has a message of its own for any changed byte", async () => {
    await expect(inspect(whole.slice(0, -9))).rejects.toThrow(/damaged or incomplete Parquet/);
    for (let at = 0; at < whole.length; at++) {
      const outcome = await inspect(whole.with(at, whole[at] ^ 0x55)).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(LacunaError);
    }
  });

  it("holds the limits after unpacking", async () => {
    const wide = Object.fromEntries(Array.from({ length: 2001 }, (_, at) => [`c${at}`, [double, [1]]]));
    await expect(inspect(parquet(wide))).rejects.toThrow(/2,000 columns/);
    const repeated = parquet(
      { x: [text, Array(201).fill("x".repeat(2 ** 20))] },
      { statistics: false, dictionarySize: 2 ** 22 },
    );
    await expect(inspect(repeated)).rejects.toThrow(/Unpacked.*200 MB/);
  }, 30_000);
});
