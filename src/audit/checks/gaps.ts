/** Whether the scores speak for the file's own gaps. */
import { positionsByColumn } from "../../numeric/grids.ts";
import { mean, quantileOfSorted, range, sorted } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";
import { columnOf, type Dataset } from "../../table/dataset.ts";
import { counted } from "../../table/wording.ts";
import { runsOf } from "../bootstrap.ts";
import { percent } from "../verdict.ts";
import { type Check, checked, columnWarning, untestable } from "./check.ts";

/** Some cells of one column. */
interface Holes {
  rows: number[];
  /** The middle row of each run. */
  middles: number[];
  longest: number;
}

const FEWEST_RUNS = 5;
const MOST_ROWS = 1000;
const MOST_COLUMNS = 40;
const NO_GAPS = "The file has no gaps to fill.";

function holesOf(data: Dataset, cells: Int32Array): Holes[] {
  const { first, length } = runsOf(data, cells);
  const rowAt = (position: number): number => Math.floor(cells[position] / data.features.length);
  return positionsByColumn(cells, data.features.length).map((positions) => ({
    rows: Array.from(positions, rowAt),
    middles: Array.from(positions)
      .filter((at) => rowAt(at) === first[at] + (length[at] >> 1))
      .map(rowAt),
    longest: Array.from(positions).reduce((most, at) => Math.max(most, length[at]), 0),
  }));
}

/** Whether scores on gaps of up to `tested` rows say something of a gap of `rows`. */
export function speaksFor(tested: number, rows: number): boolean {
  return rows <= Math.max(1.5 * tested, tested + 2);
}

/** Per column, the longest run among these cells. */
export function longestRuns(data: Dataset, cells: Int32Array): number[] {
  return holesOf(data, cells).map(({ longest }) => longest);
}

function lengthCheck({ features }: Dataset, real: Holes[], tested: Holes[]): Check {
  const longest = (holes: Holes[]): number => Math.max(...holes.map((own) => own.longest));
  if (longest(real) === 0) return checked("gap-length", [], NO_GAPS);
  const rows = counted(longest(real), "row");
  if (longest(tested) === 0) return untestable("gap-length", `No gap was tested; the file's longest has ${rows}.`);
  const struck = range(features.length)
    .filter((at) => !speaksFor(tested[at].longest, real[at].longest))
    .sort((a, b) => real[b].longest - real[a].longest)
    .map((at) => ({
      name: features[at].name,
      detail: `${counted(real[at].longest, "row")}; ${tested[at].longest ? `tested up to ${tested[at].longest.toLocaleString("en-US")}` : "none tested"}`,
    }));
  return checked(
    "gap-length",
    columnWarning("untested-gaps", struck, (names) => `The scores do not speak for the longest gaps of ${names}.`),
    `The longest gap has ${rows}, and gaps of up to ${counted(longest(tested), "row")} were tested.`,
  );
}

/** How the rows of a column's gaps differ from those in which it was tested, or null if they do not. */
function unlikeness(data: Dataset, feature: number, real: Holes, tested: Holes): string | null {
  const width = data.features.length;
  const others = thin(
    range(width).filter((other) => other !== feature),
    MOST_COLUMNS,
  );
  const [asked, known] = [thin(real.middles, MOST_ROWS), thin(tested.rows, MOST_ROWS)];
  // A few tested runs span little, even of rows that are alike.
  const least = Math.max(FEWEST_RUNS, (0.25 + 4 / tested.middles.length) * asked.length + Math.sqrt(asked.length));
  const given = (row: number): number => mean(others.map((at) => Number(!Number.isNaN(data.values[row * width + at]))));
  const emptiest = quantileOfSorted(sorted(known.map(given)), 0.02);
  const emptier = asked.filter((row) => given(row) <= emptiest - 0.25).length;
  if (emptier >= least) return `${percent(emptier / asked.length)} are in emptier rows`;
  for (const other of others) {
    const valueAt = (row: number): number => data.values[row * width + other];
    const seen = sorted(known.map(valueAt));
    const { name, kind } = data.features[other];
    const isNew = (value: number): boolean =>
      kind === "category" ? value >= 0 && !seen.includes(value) : value < seen[0] || value > seen[seen.length - 1];
    const odd = asked.map(valueAt).filter(isNew).length;
    if (odd >= least) return `${percent(odd / asked.length)} are at untested values of ${name}`;
  }
  return null;
}

function rowsCheck(data: Dataset, real: Holes[], tested: Holes[]): Check {
  if (real.every(({ rows }) => rows.length === 0)) return checked("gap-rows", [], NO_GAPS);
  if (tested.every(({ rows }) => rows.length === 0)) return untestable("gap-rows", "No row was tested.");
  const compared = range(real.length).filter(
    (at) => Math.min(real[at].middles.length, tested[at].middles.length) >= FEWEST_RUNS,
  );
  if (compared.length === 0) return untestable("gap-rows", "There are too few gaps to compare.");
  const struck = compared.flatMap((at) => {
    const detail = unlikeness(data, at, real[at], tested[at]);
    return detail ? [{ name: data.features[at].name, detail }] : [];
  });
  return checked(
    "gap-rows",
    columnWarning("unlike-rows", struck, (names) => `The gaps of ${names} lie in rows unlike the tested ones.`),
    "The gaps lie in rows like the tested ones.",
  );
}

function filledCheck(file: Dataset, real: Holes[]): Check {
  const shares = real.map(({ rows }, feature) => {
    const observed = columnOf(file, feature).filter((value) => !Number.isNaN(value)).length;
    return rows.length / (rows.length + observed) || 0;
  });
  const struck = file.features.flatMap(({ name }, at) =>
    shares[at] > 0.5 ? [{ name, detail: percent(shares[at]) }] : [],
  );
  const most = Math.max(...shares);
  return checked(
    "mostly-filled",
    columnWarning("mostly-filled", struck, (names) => `Most values of ${names} are the model's, not the file's.`),
    most > 0 ? `At most ${Math.ceil(100 * most)}% of a column is filled.` : NO_GAPS,
  );
}

/** `gaps` are the cells of the file that get a value, and `scored` those that were hidden. */
export function gapChecks(file: Dataset, gaps: Int32Array, scored: Int32Array): Check[] {
  const [real, tested] = [gaps, scored].map((cells) => holesOf(file, cells));
  return [
    ...(file.kind === "series" ? [lengthCheck(file, real, tested)] : []),
    rowsCheck(file, real, tested),
    filledCheck(file, real),
  ];
}
