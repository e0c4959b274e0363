import { describe, expect, it } from "vitest";
import { createRandom } from "../numeric/random.ts";
import { mean, range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";
import { applyStrokes } from "./brush.ts";
import { defaultMask, hiddenShare, hideCells } from "./hide.ts";
import { columnShares, coMissingness, gapLengths, missingnessMatrix } from "./missingness.ts";
import { forEachRun, type Run } from "./runs.ts";
import { formatMask, maskKinds, parseMask } from "./spec.ts";

function series(rows: number, isGap: (row: number, feature: number) => boolean = () => false): Dataset {
  const random = createRandom(3);
  const values = range(rows * 4).map((cell) => (isGap(cell >> 2, cell % 4) ? Number.NaN : random.normal()));
  return datasetOf("series", ["a", "b", "c", "d"], values);
}

const hide = (data: Dataset, text: string) => hideCells(data, parseMask(text), createRandom(1));

function runsOf(data: Dataset, hidden: Uint8Array) {
  const runs: Run[] = [];
  forEachRun(
    data,
    (cell) => hidden[cell] === 1,
    (run) => runs.push(run),
  );
  return runs;
}

const noise = createRandom(2);
const complete = series(2000);
const gappy = series(2000, () => noise.uniform() < 0.2);

describe.each(maskKinds.filter((kind) => kind !== "none"))("%s", (kind) => {
  it.each([0.1, 0.5])("hides close to %f of the observed cells, and only those", (share) => {
    for (const data of [complete, gappy]) {
      const hidden = hide(data, `${kind}:${share}`);
      expect(Math.abs(hiddenShare(data, hidden) / share - 1)).toBeLessThan(0.05);
      expect(hidden.some((flag, cell) => flag && Number.isNaN(data.values[cell]))).toBe(false);
    }
  });

  it("leaves every column a value, and hides nothing at a share of 0", () => {
    const data = series(6, (row, feature) => feature === 0 && row !== 5);
    const shares = columnShares(data, hide(data, `${kind}:0.99`));
    for (const feature of range(4)) expect(shares.missing[feature] + shares.hidden[feature]).toBeLessThan(0.9);
    expect(hide(gappy, `${kind}:0`).includes(1)).toBe(false);
  });
});

it.each(["point", "block", "blackout", "tail", "like-gaps"])("%s does not look at the values", (kind) => {
  expect(hide({ ...gappy, values: gappy.values.map((value) => -value * 9) }, kind)).toEqual(hide(gappy, kind));
});

it("keeps runs inside their group", () => {
  const data = { ...complete, groups: range(100).map((at) => ({ name: `${at}`, start: at * 20, end: at * 20 + 20 })) };
  const lengths = runsOf(data, hide(data, "block:0.1:10")).map(({ start, end }) => end - start);
  expect(new Set(lengths)).toEqual(new Set([10]));
  expect(runsOf(data, hide(data, "tail:0.25")).every(({ start, end }) => start % 20 === 15 && end % 20 === 0)).toBe(
    true,
  );
});

it("hides by another column's values, or by the cell's own", () => {
  const meanOf = (hidden: Uint8Array, source: (cell: number) => number) =>
    mean(
      range(8000)
        .filter((cell) => hidden[cell])
        .map((cell) => complete.values[source(cell)]),
    );
  const byB = hide(complete, "mar:0.2:b");
  expect(columnShares(complete, byB).hidden[1]).toBe(0);
  expect(meanOf(byB, (cell) => cell - (cell % 4) + 1)).toBeGreaterThan(0.5);
  expect(meanOf(hide(complete, "mnar:0.2:low"), (cell) => cell)).toBeLessThan(-0.5);
  expect(() => hide(complete, "mar:0.2:z")).toThrow(/no modelled column "z"/);
});

describe("like-gaps", () => {
  it("copies each column's lengths and share, apart from the real gaps", () => {
    const data = series(4000, (row, feature) => [row % 100 < 12, row % 50 === 30, false, false][feature]);
    const hidden = hideCells(data, defaultMask(data), createRandom(1));
    const runs = runsOf(data, hidden);
    const faithful = runs.filter(({ feature, start, end }) => end - start === [12, 1][feature]);
    expect(faithful.length).toBeGreaterThanOrEqual(runs.length - 1);
    const touching = runs.filter(({ feature, start, end }) =>
      [start - 1, end].some((row) => Number.isNaN(data.values[row * 4 + feature])),
    );
    expect(touching).toEqual([]);
    const shares = columnShares(data, hidden).hidden;
    expect(shares[0] / shares[1]).toBeCloseTo(6, 0);
  });

  it("keeps blackouts whole", () => {
    const data = series(2000, (row) => row % 150 < 10 + (Math.floor(row / 150) % 3) * 5);
    const hidden = hide(data, "like-gaps:0.1");
    expect(range(2000).every((row) => new Set(hidden.subarray(row * 4, row * 4 + 4)).size === 1)).toBe(true);
    expect(
      gapLengths(data, hidden)
        .slice(0, 4)
        .reduce((sum, { gaps }) => sum + gaps, 0),
    ).toBeLessThanOrEqual(4);
  });

  it("copies a table's row patterns", () => {
    const data: Dataset = { ...series(500, (row, feature) => row % 5 === 0 && feature < 2), kind: "table", time: null };
    const hidden = hide(data, "like-gaps:0.1");
    expect(new Set(range(500).map((row) => hidden.subarray(row * 4, row * 4 + 4).join("")))).toEqual(
      new Set(["0000", "1100"]),
    );
  });

  it("is the default only where there are gaps", () => {
    expect([defaultMask(gappy).kind, defaultMask(complete).kind]).toEqual(["like-gaps", "block"]);
  });
});

it("writes a mask as it reads it", () => {
  for (const text of ["none", "block:0.2", "blackout:0.1:24", "mar:0.3:a:b:low", "mar:0.3::low", "mnar:0.2:high"])
    expect(formatMask(parseMask(text))).toBe(text);
  expect(parseMask("point:15%")).toEqual({ kind: "point", share: 0.15 });
  for (const text of ["holes:0.2", "point:1", "point:x", "tail:0.2:9"])
    expect(() => parseMask(text)).toThrow(/use|try/);
});

it("paints and erases strokes over observed cells, leaving a column one value", () => {
  const data = series(4, (row, feature) => row === 1 && feature === 0);
  const strokes = [
    { rows: [9, 0], features: [0, 1] },
    { rows: [2, 2], features: [0], erase: true },
  ];
  expect(applyStrokes(data, new Uint8Array(16), strokes).join("")).toBe("1000" + "0100" + "0100" + "1100");
});

it("summarises where the gaps are", () => {
  const data = series(100, (row, feature) => (feature % 2 === 0 ? row < 25 : feature === 1 && row % 10 === 9));
  expect([...missingnessMatrix(data, 2).missing].map((share) => +share.toFixed(2))).toEqual([
    0.5, 0.1, 0.5, 0, 0, 0.1, 0, 0,
  ]);
  expect(gapLengths(data).filter(({ gaps }) => gaps)).toEqual([
    { from: 1, to: 1, gaps: 10, cells: 10 },
    { from: 17, to: 32, gaps: 2, cells: 50 },
  ]);
  expect(coMissingness(data)).toMatchObject({ features: [0, 2, 1], pairs: [{ a: 0, b: 2, correlation: 1, rows: 25 }] });
});
