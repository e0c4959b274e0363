/** A user's names and cells stay text in everything that Lacuna writes. */
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { standaloneSvg } from "./chart/svg.ts";
import { classificationCsv } from "./engine/run/classify.ts";
import { interpolationCsv, interpolationDraws } from "./engine/run/interpolate.ts";
import { audit, forecast, generate, impute } from "./index.ts";
import { range } from "./numeric/summary.ts";
import { datasetOf } from "./table/dataset.ts";
import { writeClean } from "./table/output/clean.ts";
import { read } from "./table/testing.ts";

const FORMULAS = ["=1+1", '+HYPERLINK("x","y")', "-2+3", "@SUM(A1;B1)", "\t=cmd|a!A0"];
const MARKUP = ["<img src=x onerror=alert(1)>", '"><script>alert(1)</script>', "</svg></pre></title><b>&amp;"];
const quick = { model: "gaussian", draws: 2 };

/** Two series, with the texts in the names of the columns and series, in a category, and in free text. */
function tableOf(texts, delimiter = ",") {
  const pick = (at) => texts[at % texts.length];
  const header = [`${pick(0)} id`, "time", ...range(5).map((at) => `${pick(at)} ${"abcde"[at]}`)];
  const rows = range(120).map((row) => {
    const number = (at) => ((row + at) % 9 === 4 ? "" : (Math.sin(row / 3 + at) * 10).toFixed(2));
    const category = row % 7 === 3 ? "" : pick(row);
    return [
      pick(Math.floor(row / 60)),
      row % 60,
      number(0),
      number(1),
      number(2),
      category,
      `${pick(row)} note ${row}`,
    ];
  });
  return Papa.unparse([header, ...rows], { delimiter, newline: "\n" });
}

/** `expected` are cells that must be there, behind an apostrophe. */
function expectNoFormula(text, expected, delimiter = ",") {
  const { data, errors } = Papa.parse(text.replace(/\n$/, ""), { delimiter });
  expect(errors).toEqual([]);
  expect(new Set(data.map((row) => row.length)).size).toBe(1);
  const cells = data.flat();
  expect(cells.filter((cell) => /^\s*[-=+@]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
  expect(cells).toEqual(expect.arrayContaining(expected.map((cell) => `'${cell}`)));
}

describe.each([",", ";", "\t"])("a spreadsheet runs nothing, in a file separated by %j,", (delimiter) => {
  const text = tableOf(FORMULAS, delimiter);
  const options = { ...quick, flags: true, interval: 0.9, read: { idColumns: ["=1+1 id"] } };

  it("in the filled table, its flags, its bands and its draws", async () => {
    const result = await impute(text, options);
    const added = ["filled", "lower", "upper"].map((ending) => `=1+1 a_${ending}`);
    expectNoFormula(result.text(), [...FORMULAS, ...added, "-2+3 note 2"], delimiter);
    expectNoFormula(result.draws(), [...FORMULAS.slice(0, 4), "=1+1 a", "-2+3 note 2"]);
    expect(result.notes.join()).toMatch(/apostrophe before \d+ cells/);
  });

  it.each([
    ["a forecast", () => forecast(text, { ...options, horizon: 3 })],
    ["generated rows", () => generate(text, { ...quick, read: options.read, rows: 60 })],
  ])("in %s, or its draws", async (_, make) => {
    const result = await make();
    expectNoFormula(result.text(), ["=1+1", "=1+1 a"], delimiter);
    expectNoFormula(result.draws(), ["=1+1", "=1+1 a"]);
  });

  it("in the converted table", async () => {
    expectNoFormula([...writeClean(await read(text))].join(""), [...FORMULAS.slice(0, 4), "=1+1 a", "-2+3 note 2"]);
  });
});

it("lets a spreadsheet run no variable's name in a long layout, nor a title or a note", async () => {
  const rows = range(60).map(
    (row) => `2024-05-${(row >> 1) + 1},${["=a+1", "@b"][row % 2]},${row % 7 === 3 ? "" : row / 8}`,
  );
  const text = ["=title(),,", ",,", "time,variable,value", ...rows, ",,", "+ Source: us,,"].join("\n");
  expectNoFormula((await impute(text, quick)).text(), ["=title()", "=a+1", "@b", "+ Source: us"]);
  const ahead = await forecast(text, { ...quick, horizon: 2 });
  for (const written of [ahead.text(), ahead.draws()]) expectNoFormula(written, ["=a+1", "@b"]);
});

it("lets a spreadsheet run no series, class or channel", () => {
  const groups = FORMULAS.map((name, at) => ({ name, label: `${name}!`, start: at, end: at + 1 }));
  const data = { ...datasetOf("series", ["=rain"], [1, 2, 3, 4, 5]), groups };
  const classes = FORMULAS.map((name) => `${name}?`);
  const probabilities = groups.map((_, own) => classes.map((_, at) => Number(at === own)));
  expectNoFormula(classificationCsv(data, { classes, probabilities, learned: [] }), [
    ...FORMULAS,
    ...groups.map(({ label }) => label),
    ...classes,
  ]);
  const draws = { cells: Int32Array.from(range(5)), count: 2, values: Float64Array.from(range(10)) };
  const interpolation = { data, draws, features: [0] };
  expectNoFormula(interpolationCsv(interpolation, 0.9), [...FORMULAS, "=rain", "=rain_lower", "=rain_upper"]);
  expectNoFormula([...interpolationDraws(interpolation)].join(""), [...FORMULAS, "=rain"]);
});

const tagsOf = (page) => [...new Set(page.match(/<\/?[a-z!][^\s>]*/gi))].sort();

it.each([{ mask: "point:0.3" }, { horizon: 4 }, { rows: 120 }])("adds no element to the report of %o", async (task) => {
  const reportOf = async (texts) => {
    const read = { idColumns: [`${texts[0]} id`] };
    const bounds = { [`${texts[0]} a`]: { min: 0 } };
    return (await audit(tableOf(texts), { ...task, read, bounds, models: ["gaussian"], ablation: true })).html();
  };
  const html = await reportOf(MARKUP);
  const plain = await reportOf(["<", ">", "&"]);
  expect(tagsOf(html)).toEqual(tagsOf(plain));
  for (const text of MARKUP) {
    expect(html).not.toContain(text);
    expect(html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toContain(text);
  }
});

it("writes any words into SVG as text that XML can hold", () => {
  const svgOf = (words) => {
    const axis = { label: words, domain: [0, 1] };
    const marks = [{ kind: "line", ink: "model", label: words, x: [0, 1], y: [0, 1] }];
    return standaloneSvg({ title: words, hint: words, x: axis, y: axis, marks }, () => "#000");
  };
  const svg = svgOf(`${MARKUP.join("")}="var(--text)"\u0001\u000b\uffff\ud800 é😀`);
  expect(tagsOf(svg)).toEqual(tagsOf(svgOf("plain")));
  expect(svg.match(/&#60;img src=x.*?var\(--text\)&#34;\ufffd{4} é😀/g)).toHaveLength(5);
});
