import { strToU8, zipSync } from "fflate";
import { afterEach, describe, expect, it, vi } from "vitest";
import { oneLine } from "../../testing.ts";
import { workbookText } from "./text.ts";

const links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const word = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
const cell = (value) => (typeof value === "number" ? number(value) : value.startsWith("<") ? value : word(value));
const cells = (rows, after = "") =>
  `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData>${after}</worksheet>`;

/** Style 1 is `format`, a code or a built-in number. */
function book(sheets, { properties = "", format = 14, strings = "" } = {}) {
  const own =
    typeof format === "string" ? `<numFmt numFmtId="164" formatCode="${format.replaceAll('"', "&quot;")}"/>` : "";
  const link = (id, kind, path) => `<Relationship Id="${id}" Type="${links}/${kind}" Target="${path}"/>`;
  const parts = {
    "xl/workbook.xml": `<workbook>${properties}<sheets>${sheets.map(({ name = "Data", state = "visible" }, at) => `<sheet name="${name}" state="${state}" r:id="r${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${sheets.map(({ kind = "worksheet" }, at) => link(`r${at}`, kind, `/xl/s${at}.xml`)).join("")}${link("a", "styles", "styles.xml")}${link("b", "sharedStrings", "strings.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts>${own}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="${own ? 164 : format}"/></cellXfs></styleSheet>`,
    "xl/strings.xml": `<sst>${strings}</sst>`,
    ...Object.fromEntries(sheets.map(({ xml }, at) => [`xl/s${at}.xml`, xml])),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

function open(bytes, options = {}) {
  const reading = { name: "book.xlsx", options, notes: [], questions: [] };
  const { text, sheets } = workbookText(bytes, reading);
  return { text: oneLine(text), sheets, notes: reading.notes.join("\n") };
}

const sheet = (rows, shared, after) => open(book([{ xml: cells(rows, after) }], shared));

afterEach(() => vi.unstubAllEnvs());

describe("cells", () => {
  it.each([
    [14, 45_352, "2024-03-01"],
    [14, 1, "1900-01-01"],
    [31, 45_352, "2024-03-01"],
    ["yyyymmdd", 45_352, "2024-03-01"],
    ['yyyy"年"m"月"d"日"', 45_352, "2024-03-01"],
    ["[$-F800]dddd\\,\\ mmmm\\ dd;@", 45_352, "2024-03-01"],
    ["DD.MM.YYYY hh:mm:ss.000", 45_352.25, "2024-03-01T06:00:00"],
    ["h:mm AM/PM", 0.75, "18:00:00"],
    [20, 1.25, "06:00:00"],
    [20, 45_352.25, "2024-03-01T06:00:00"],
    [46, 1.5, "36"],
    ["[hh]:mm", 0.3125, "7.5"],
    ["[mm]:ss", 0.0625, "90"],
    ['0.0 "days"', 45_352, "45352"],
    ["[Red]#,##0\\ \\m", 12, "12"],
    ["0.00E+00", 12, "12"],
    ["General", 12, "12"],
  ])("reads the format %s of %d as %s", (format, value, text) =>
    expect(sheet([[number(value, 1)]], { format }).text).toBe(text),
  );

  it("names the unit of durations", () =>
    expect(sheet([[1, number(2, 1)]], { format: 46 }).notes).toBe("Durations in column B are read as hours."));

  it.each(["1", "true"])("counts from 1904 when date1904 is %s, but gives clocks no date", (flag) => {
    const properties = `<workbookPr date1904="${flag}"/>`;
    expect(sheet([[number(43_890, 1)]], { properties }).text).toBe("2024-03-01");
    expect(sheet([[number(0.25, 1)]], { properties, format: 21 }).text).toBe("06:00:00");
  });

  it("keeps ISO cells as written in any zone", () => {
    vi.stubEnv("TZ", "Asia/Tokyo");
    const row = ["2024-03-01T06:30:00", "2024-03-02T00:00:00", "06:30:00"].map((iso) => `<c t="d"><v>${iso}</v></c>`);
    expect(sheet([row]).text).toBe("2024-03-01T06:30:00,2024-03-02,06:30:00");
  });

  it("joins the runs of shared strings, without phonetic guides", () => {
    const strings =
      '<si><r><t>R&amp;D</t></r><r><t xml:space="preserve"> </t></r><r><t>東京</t></r><rPh><t>トウキョウ</t></rPh></si>';
    expect(sheet([['<c t="s"><v>0</v></c>', '<c t="b"><v>1</v></c>']], { strings }).text).toBe("R&D 東京,true");
  });

  it("places cells by their references, under any prefix", () => {
    const xml = '<x:worksheet><x:row r="2"><x:c r="C2"><x:v>5</x:v></x:c><x:c r="F2"/></x:row></x:worksheet>';
    expect(open(book([{ xml }])).text).toBe(",, / ,,5");
  });

  it("says why formulas without results are empty", () => {
    const formula = (result) => `<c><f>A1*2</f>${result}</c>`;
    const properties = '<calcPr fullCalcOnLoad="1"/>';
    for (const result of ["", "<v/>", "<v>0</v>"]) {
      const { text, notes } = sheet([[1, formula(result), 3]], { properties });
      expect(text).toBe("1,,3");
      expect(notes).toMatch(/no result for 1 formula in column B/);
    }
    expect(sheet([[formula("<v>0</v>"), formula("<v>2</v>")]], { properties })).toMatchObject({
      text: "0,2",
      notes: "",
    });
  });

  it("gives a merged value to each of its rows, but leaves titles and headings single", () => {
    const rows = [["Title"], ["site", "rain"], ["", "mm"], ["North", 1], ["", 2], ["", 3], ["South", 4]];
    const merges = ["A1:B1", "A2:A3", "A4:A6"].map((span) => `<mergeCell ref="${span}"/>`).join("");
    const { text, notes } = sheet(rows, {}, merges);
    expect(text).toBe("Title, / site,rain / ,mm / North,1 / North,2 / North,3 / South,4");
    expect(notes).toMatch(/Merged cells in column A/);
  });
});

describe("sheets", () => {
  const [small, large] = [cells([[1]]), cells([[2], [3]])];

  it("passes over a chart sheet", () => {
    const chart = { name: "Chart", kind: "chartsheet", xml: "<chartsheet/>" };
    expect(open(book([chart, { xml: small }]))).toEqual({ text: "1", sheets: ["Data"], notes: "" });
  });

  it.each(["hidden", "veryHidden"])("reads a %s sheet only when it is chosen, or alone has cells", (state) => {
    const lookup = { name: "Lookup", state, xml: large };
    expect(open(book([lookup, { xml: small }]))).toMatchObject({ text: "1", notes: expect.stringMatching(/"Lookup"/) });
    expect(open(book([lookup, { xml: small }]), { sheet: "Lookup" }).text).toBe("2 / 3");
    expect(open(book([lookup, { xml: cells([]) }])).text).toBe("2 / 3");
  });

  it("refuses a cut sheet, and one that spans too many cells", () => {
    expect(() => open(book([{ xml: large.slice(0, -30) }]))).toThrow(/damaged workbook/);
    const xml = cells([['<c r="ZZ900000"><v>1</v></c>']]);
    expect(() => open(book([{ xml }]))).toThrow(/20 million cells/);
  });
});

it("gives a project of Lacuna 0.1 the sheet and the columns that its models were fitted on", () => {
  const first = (sheets, format) => open(book(sheets, { format }), { edition: 1 }).text;
  const hidden = { name: "Old", state: "hidden", xml: cells([[1], [2]]) };
  expect(first([{ xml: cells([[7]]) }, hidden])).toBe("1 / 2");
  expect(first([{ xml: cells([[number(45_292, 1)]]) }], "yyyymmdd")).toBe("45292");
  expect(first([{ xml: cells([[number(0.3125, 1)]]) }], "[h]:mm:ss")).toBe("07:30:00");
});
