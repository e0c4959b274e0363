import { gzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { limits } from "../limits.ts";
import { encodeText } from "../output/encode.ts";
import { bytesOf, clean, read, workbook } from "../testing.ts";

describe("encodings", () => {
  const text = "town,€\nZürich,1\nMalmö,2\n";
  it.each([
    ["utf-8", Buffer.from(`\ufeff${text}`)],
    ["utf-16le", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["utf-16le", Buffer.from(text, "utf16le")],
    ["utf-16be", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["windows-1252", Buffer.from(text.replace("€", "\x80"), "latin1")],
  ])("reads %s", async (encoding, bytes) => {
    expect(await clean(bytes)).toBe("town,€ / Zürich,1 / Malmö,2");
    expect(await read(bytes)).toMatchObject({ source: { encoding }, questions: [] });
  });

  it.each([
    ["windows-1251", "Москва"],
    ["windows-1250", "Wrocław"],
    ["shift_jis", "東京都"],
    ["euc-kr", "서울특별시"],
  ])("asks about %s and takes the answer", async (encoding, town) => {
    const bytes = encodeText(`town,x\n${town},1\n`, encoding);
    const [question] = (await read(bytes)).questions;
    expect(question.choices.find(({ label }) => label.includes(town))?.options).toBeDefined();
    expect(await clean(bytes, { encoding })).toBe(`town,x / ${town},1`);
  });
});

describe("formats", () => {
  it.each([
    '[{"a":1,"b":"x"},{"a":null,"b":"y"}]',
    '{"a":1,"b":"x"}\n{"b":"y"}\n',
    '{"meta":1,"rows":[{"a":1,"b":"x"},{"a":NaN,"b":"y"}]}',
    '// exported today\n[{"a":1,"b":"x"},\n  // second\n{"b":"y"}]',
    '```json\n[{"a":1,"b":"x"},{"b":"y"}]\n```\n',
    '{"a":[1,null],"b":["x","y"]}',
    '{"columns":["a","b"],"data":[[1,"x"],[null,"y"]]}',
  ])("reads the JSON %s", async (json) => expect(await clean(json)).toBe("a,b / 1,x / ,y"));

  it("keeps JSON records that are all gaps, and reads JSON numbers without asking", async () => {
    expect((await read('[{"a":1.234,"b":2},{"a":null},{},{}]')).rows).toBe(4);
  });

  it("unpacks gzip", async () => expect(await clean(gzipSync(bytesOf("a;b / 1;2")))).toBe("a,b / 1,2"));

  it("reads the largest sheet, or the chosen one", async () => {
    const book = workbook({ About: "note / hello", Data: "day,x / @45292,0.30000000000000004 / @45293," });
    expect(await clean(book)).toBe("day,x / 2024-01-01,0.3 / 2024-01-02,");
    expect((await read(book)).source.sheets).toEqual(["About", "Data"]);
    expect(await clean(book, { sheet: 1 })).toBe("note / hello");
    await expect(read(book, { sheet: "Gone" })).rejects.toThrow(/no sheet "Gone"; it has "About", "Data"/);
  });
});

describe("refusals", () => {
  it.each([
    ["", /is empty/],
    ['[{"a":1', /not valid JSON/],
    ['[{"a":1},\n]', /^[^\n]*not valid JSON[^\n]*$/],
    ["%PDF-1.7", /is a PDF/],
    ["<!DOCTYPE html>", /web page/],
    ["PK\x03\x04junk", /damaged workbook/],
    ['a,b / 1,"open / 2,3', /line 2 is never closed/],
    ["a,b / 1,2 / 3,4,5 / 6,7", /Line 3 .* 3 cells but the header has 2/],
  ])("names what is wrong with %j", (input, message) => expect(read(input)).rejects.toThrow(message));

  it("names the line of a stray byte in UTF-8", () =>
    expect(read(Uint8Array.of(...bytesOf("é,ü / ö,"), 0xff))).rejects.toThrow(/Line 2/));

  it("refuses a cut gzip file", () =>
    expect(read(gzipSync(bytesOf("a,b / 1,2".repeat(99))).slice(0, 20))).rejects.toThrow(/damaged/));

  it("refuses beyond the limits", async () => {
    await expect(read(new Uint8Array(limits.bytes + 1))).rejects.toThrow(/200 MB/);
    await expect(read(`${"a,".repeat(2000)}a / ${"1,".repeat(2000)}1`)).rejects.toThrow(/2,000 columns/);
    const names = Array.from({ length: 2000 }, (_, at) => `c${at}`).join();
    await expect(read(`${names}\n${"1,2\n".repeat(10_001)}`)).rejects.toThrow(/20 million cells/);
    const member = gzipSync(new Uint8Array(2 ** 22));
    await expect(read(Buffer.concat(Array(51).fill(member)))).rejects.toThrow(/Unpacked.*200 MB/);
  }, 30_000);
});
