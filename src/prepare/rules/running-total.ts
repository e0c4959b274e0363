/** A meter, which never falls within a series. The model is given its increments. */
import { mean } from "../../numeric/summary.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import { askedRows, asNumbers, featureNamed, type Passage, passage, type Question } from "../stage.ts";
import type { Survey } from "../survey.ts";
import type { Rule, RuleKind, Tally } from "./rule.ts";
import type { Sheet } from "./sheet.ts";

export interface RunningTotal extends Rule {
  kind: "running-total";
  /** Where a series with no reading starts, and the mean increment. */
  start: number;
  typical: number;
}

/** Fewer rises than this are a trend, which may turn; a total that often stands still shows itself sooner. */
const FEWEST_RISES = { always: 30, withPauses: 12 };
const MOST_RESETS = 0.01;

/** A meter that is replaced, or rolls over, starts again from far below. */
function isReset(from: number, to: number): boolean {
  return to >= 0 && to < from / 4;
}

function countSteps(survey: Survey, feature: number): Record<"rises" | "pauses" | "resets" | "falls", number> {
  const counts = { rises: 0, pauses: 0, resets: 0, falls: 0 };
  survey.steps(survey.column(feature), (from, to) => {
    counts[to > from ? "rises" : to === from ? "pauses" : isReset(from, to) ? "resets" : "falls"]++;
  });
  return counts;
}

/** For each row, the time since the row before, in the file's usual steps. */
function durationsOf({ time, rows }: Dataset): Float64Array {
  const even = !time || !["millisecond", "counter"].includes(time.step.unit);
  return new Float64Array(rows).map((_, row) => {
    const duration = even ? 1 : (time.stamps[row] - time.stamps[row - 1]) / time.step.size;
    return duration > 0 ? duration : 1;
  });
}

function incrementsOf(data: Dataset, feature: number, durations = durationsOf(data)): Float64Array {
  const width = data.features.length;
  const increments = new Float64Array(data.rows).fill(Number.NaN);
  for (const { start, end } of data.groups) {
    for (let row = start + 1; row < end; row++) {
      const rise = data.values[row * width + feature] - data.values[(row - 1) * width + feature];
      if (rise >= 0) increments[row] = rise / durations[row];
    }
  }
  return increments;
}

function ruleFor(survey: Survey, feature: number): RunningTotal {
  const start = survey.column(feature).find((value) => !Number.isNaN(value)) ?? 0;
  const typical = mean(incrementsOf(survey.data, feature)) || 0;
  return { kind: "running-total", columns: [survey.name(feature)], start, typical };
}

/** The stretches of a series' rows in which `isGap` holds, each from its first row to the one after its last. */
function* gapsIn({ start, end }: Group, isGap: (row: number) => boolean): Generator<[from: number, to: number]> {
  for (let from = start; from < end; from++) {
    if (!isGap(from)) continue;
    let to = from;
    while (to < end && isGap(to)) to++;
    yield [from, to];
    from = to;
  }
}

/** Sums the increments over one gap. Between two readings they share out the known rise, in their own proportions. */
function sumUp(levels: Float64Array, rises: Float64Array, before: number, after: number, start: number): void {
  const sum = rises.reduce((total, rise) => total + rise, 0);
  const between = after >= before;
  let level = Number.isNaN(before) ? (Number.isNaN(after) ? start : after - sum) : before;
  levels.forEach((_, at) => {
    level += !between ? rises[at] : (after - before) * (sum > 0 ? rises[at] / sum : 1 / rises.length);
    levels[at] = level;
  });
}

function reshape(rules: RunningTotal[], outer: Question, task: string): Passage {
  const { data } = outer;
  const width = data.features.length;
  const [values, durations, rows] = [data.values.slice(), durationsOf(data), askedRows(outer)];
  const extra: number[] = [];
  const totals = rules.map((rule) => {
    const feature = featureNamed(data, rule.columns[0]);
    const increments = incrementsOf(data, feature, durations);
    for (let row = 0; row < data.rows; row++) values[row * width + feature] = increments[row];
    const reading = (row: number, { start, end }: Group): number =>
      row >= start && row < end ? data.values[row * width + feature] : Number.NaN;
    const asked = new Set(rows[feature]);
    const gaps = data.groups.flatMap((group) => {
      const usual = mean(increments.subarray(group.start, group.end));
      return [...gapsIn(group, (row) => Number.isNaN(reading(row, group)))].map(([from, to]) => {
        const [before, after] = [reading(from - 1, group), reading(to, group)];
        // The increment into the next reading is unknown too, and takes its share of the rise.
        if (task === "impute" && to < group.end && asked.has(to - 1) && !asked.has(to))
          extra.push(to * width + feature);
        const usualRise = Number.isNaN(usual) ? rule.typical : usual;
        return { from, to, before, after, usualRise, first: from === group.start, last: to === group.end };
      });
    });
    const read = rows[feature].filter((row) => !Number.isNaN(data.values[row * width + feature]));
    return { feature, gaps, read, increments, start: rule.start };
  });
  const changed = new Map(totals.map(({ feature }) => [feature, "as its increments"]));
  const cells = Int32Array.from([...outer.cells, ...extra]).sort();
  return passage(outer, { data: asNumbers(data, values, changed), cells }, changed, (table, drawn, draw) => {
    for (const { feature, gaps, read, increments, start } of totals) {
      // Only a picture asks for readings. It shows each one moved by the noise on its increment.
      for (const row of read) {
        const cell = row * width + feature;
        table[cell] = data.values[cell] + ((drawn[cell] - increments[row]) * durations[row] || 0);
      }
      for (const { from, to, before, after, usualRise, first, last } of gaps) {
        const rises = new Float64Array(to - from + Number(!last)).map((_, at) => {
          const rise = drawn[(from + at) * width + feature];
          return first && at === 0 ? 0 : Math.max(Number.isNaN(rise) ? usualRise : rise, 0) * durations[from + at];
        });
        const levels = new Float64Array(to - from);
        sumUp(levels, rises, before, after, start);
        // The medians of increments do not add up to the median of their sum, so the point is left to the draws.
        for (let row = from; row < to; row++) table[row * width + feature] = draw < 0 ? Number.NaN : levels[row - from];
      }
    }
  });
}

function enforce({ columns }: RunningTotal, sheet: Sheet): void {
  const feature = sheet.place(columns[0]);
  if (sheet.drawn[feature].length === 0) return;
  for (const group of sheet.data.groups) {
    const loose = (row: number): boolean => sheet.isOpen(row, feature) || Number.isNaN(sheet.at(row, feature));
    for (const [from, to] of gapsIn(group, loose)) {
      const before = from > group.start ? sheet.at(from - 1, feature) : -Infinity;
      const after = to < group.end ? sheet.at(to, feature) : Infinity;
      const rows = Array.from({ length: to - from }, (_, at) => from + at).filter((row) => sheet.isOpen(row, feature));
      const ascending = Float64Array.from(rows, (row) => sheet.at(row, feature)).sort();
      for (const [at, row] of rows.entries())
        sheet.set(row, feature, ascending[at], before, after >= before ? after : Infinity);
    }
  }
}

export const runningTotal: RuleKind<RunningTotal> = {
  kind: "running-total",
  counts: "steps",
  forgives: true,
  find: (survey) =>
    survey.numbers().flatMap((feature) => {
      if (survey.data.kind === "table" || survey.least(feature) < 0) return [];
      const { rises, pauses, resets, falls } = countSteps(survey, feature);
      const enough = rises >= FEWEST_RISES[pauses >= rises / 4 ? "withPauses" : "always"];
      return enough && falls === 0 && resets <= MOST_RESETS * rises ? [ruleFor(survey, feature)] : [];
    }),
  parse: ({ shape, columns }, survey) =>
    shape === "C never falls" ? [ruleFor(survey, survey.place(columns[0]))] : null,
  sentence: ({ columns: [name] }) => `${name} is a running total, which never falls`,
  tally({ columns }, survey): Tally {
    const { rises, pauses, resets, falls } = countSteps(survey, survey.place(columns[0]));
    return { held: rises + pauses, of: rises + pauses + resets + falls };
  },
  restrict({ columns: [name] }, sheet): void {
    sheet.domain(name).exact = true;
  },
  enforce(rules, sheet): void {
    for (const rule of rules) enforce(rule, sheet);
  },
  frees({ columns }, survey, { scale }): boolean {
    const feature = survey.place(columns[0]);
    const known = incrementsOf(survey.data, feature).filter((rise) => !Number.isNaN(rise)).length;
    return scale !== "literal" && scale !== "shared" && known >= Math.max(10, survey.ascending(feature).length / 3);
  },
  reshape,
};
