import { describe, expect, it } from "vitest";
import { studentQuantile } from "../../numeric/student.ts";
import { range } from "../../numeric/summary.ts";
import { shiftSentence } from "../../report/pooled-table.ts";
import { datasetOf, gapsOf } from "../../table/dataset.ts";
import { poolAnalysis } from "./analysis.ts";
import { parseAnalyses } from "./formula.ts";
import { poolEstimates } from "./rubin.ts";

function rowAt(i) {
  const [x, g] = [((i * 37) % 23) / 2, (i * i + Math.floor(i / 4)) % 3];
  const cells = [x, g, x + 2 * Number(g === 1) + ((i * 53) % 17) / 2, Number(((i * 29) % 19) + x > 14)];
  const gaps = [i % 7 === 3, i % 9 === 4, i % 5 === 1, i % 11 === 6];
  return cells.map((value, at) => (gaps[at] ? Number.NaN : value));
}
const data = datasetOf("table", ["x", "g", "y", "e"], range(60).flatMap(rowAt));
data.features[1] = { name: "g", kind: "category", categories: ["a", "b", "c"] };
data.features[3] = { name: "e", kind: "category", categories: ["no", "yes"] };
const cells = gapsOf(data);
const values = Float64Array.from({ length: 5 * cells.length }, (_, at) => {
  const [cell, draw] = [cells[Math.floor(at / 5)], at % 5];
  const k = ((cell >> 2) * (7 + draw) + 3 * draw * draw) % 11;
  return [k, k % 3, 5 + k, k % 2][cell % 4];
});
const draws = { cells, count: 5, values };
const pool = (text, shift?, own = draws) => poolAnalysis(data, own, parseAnalyses(data.features, [text], shift)[0]);

/** From R's mice 3.15.0, by pool() on these draws: estimate, standard error, degrees of freedom, 2.5% point and fmi. */
const FROM_R = {
  "y ~ x + g": [
    [6.932817, 1.158111, 23.01236, 4.537153, 0.3256358],
    [0.5684115, 0.1642744, 27.30797, 0.2315262, 0.2768781],
    [1.1516, 1.275352, 38.21771, -1.429733, 0.1794417],
    [-1.676142, 1.229602, 29.56886, -4.188861, 0.2542692],
  ],
  "e ~ x + g": [
    [-1.452694, 0.7588653, 20.32241, -3.034051, 0.3614924],
    [0.233595, 0.1020507, 30.81493, 0.02541048, 0.2424957],
    [0.1377206, 0.7109999, 51.29401, -1.289473, 0.0714463],
    [0.3491631, 0.6960173, 43.10521, -1.05439, 0.1411465],
  ],
  "y by g": [
    [9.601706, 0.9841494, 18.67808, 7.539452, 0.2087699],
    [11.53167, 0.9201607, 9.65392, 9.471414, 0.2594982],
    [8.254412, 0.9633774, 10.68292, 6.126329, 0.3625658],
  ],
};

describe("pooling", () => {
  it.each(Object.entries(FROM_R))("gives R's figures for %s", (text, expected) => {
    const figures = pool(text).terms.map((own) => [
      own.estimate,
      own.standardError,
      own.degreesOfFreedom,
      own.interval[0],
      own.missingInformation,
    ]);
    expect(figures).toEqual(expected.map((row) => row.map((value) => expect.closeTo(value, 4))));
  });

  it("gives R's lm on the complete rows beside it", () => {
    const { term, completeCase } = pool("y ~ x + g").terms[2];
    expect(term).toBe("g: b against a");
    expect([completeCase.estimate, ...completeCase.interval]).toEqual(
      [3.0706, 0.765335, 5.375865].map((value) => expect.closeTo(value, 4)),
    );
  });

  it("matches tables of Student's t", () => {
    expect([1, 2, 10, 1e6].map((df) => studentQuantile(df).toFixed(3))).toEqual(["12.706", "4.303", "2.228", "1.960"]);
    expect(studentQuantile(5, 0.999).toFixed(3)).toBe("6.869");
  });

  it("shifts the imputed values alone, and says when a conclusion falls", () => {
    const [mean] = pool("y", "y=10").terms;
    expect(mean.shifted.estimate - mean.estimate).toBeCloseTo((10 * 12) / 60, 9);
    expect(shiftSentence(pool("y ~ x", "y=1"))).toMatch(/1 higher than drawn, every slope's conclusion stands/);
    expect(shiftSentence(pool("y ~ x", "y=-60"))).toMatch(/“x” is then not clear of 0/);
  });

  it("leaves out the rows where a cell does not apply", () => {
    const { rows, terms } = pool("y", undefined, { ...draws, keptEmpty: cells });
    expect([rows, terms[0].estimate]).toEqual([48, expect.closeTo(terms[0].completeCase.estimate, 9)]);
  });

  it.each([
    ["y ~ x + x", undefined, /"x" is constant or follows from/],
    ["g ~ x", undefined, /exactly two categories/],
    ["y ~ z", undefined, /no modelled column "z"/],
    ["y ~ y", undefined, /both sides/],
    ["y ~ x ~ g", undefined, /Cannot read/],
    ["y", "x=1", /in no pooled analysis/],
    ["y", "y=much", /COLUMN=AMOUNT/],
    ["y ~ g", "g=1", /holds categories/],
  ])("refuses %s with the shift %s", (text, shift, cause) => {
    expect(() => pool(text, shift)).toThrow(cause);
  });

  it("refuses one draw, and odds that have no estimate", () => {
    expect(() => poolEstimates("q", [1], [1], 5)).toThrow(/2 draws/);
    const parted = datasetOf(
      "table",
      ["a+b", "high"],
      range(20).flatMap((row) => [row, Number(row > 9)]),
    );
    const [analysis] = parseAnalyses(parted.features, ['high ~ "a+b"']);
    const none = { cells: new Int32Array(), count: 2, values: new Float64Array() };
    expect(() => poolAnalysis(parted, none, analysis)).toThrow(/with certainty/);
  });
});
