/** Zeros that the clock or the calendar fixes: solar power at night, a shop on Sundays, a ski lift in July. */
import type { Dataset, Group } from "../../table/dataset.ts";
import type { Survey } from "../survey.ts";
import type { Rule, RuleKind, Tally } from "./rule.ts";

type CycleName = keyof typeof CYCLES;

interface Zeros {
  cycle: CycleName;
  slots: number[];
  /** Null for every series. */
  series: string | null;
}

export interface Clock extends Rule {
  kind: "clock";
  zeros: Zeros[];
}

interface Cycle {
  /** A place in the cycle, and which turn of the cycle a time lies in. */
  slot(stamp: number): number;
  turn(stamp: number): number;
  fewestTurns: number;
  /** Only for files with several rows a day. */
  byHour: boolean;
}

const [MINUTE, DAY] = [60_000, 86_400_000];
const dayOf = (stamp: number): number => Math.floor(stamp / DAY);
const minuteOf = (stamp: number): number => Math.floor((stamp - dayOf(stamp) * DAY) / MINUTE);
/** From Monday. 1970 began on a Thursday. */
const weekOf = (stamp: number): number => Math.floor((dayOf(stamp) + 3) / 7);
const weekdayOf = (stamp: number): number => dayOf(stamp) + 3 - 7 * weekOf(stamp);
const monthOf = (stamp: number): number => new Date(stamp).getUTCMonth();

/** Coarse before fine: each looks only at the rows that those before it leave. */
const CYCLES = {
  day: { slot: minuteOf, turn: dayOf, fewestTurns: 4, byHour: true },
  week: { slot: weekdayOf, turn: weekOf, fewestTurns: 3, byHour: false },
  year: { slot: monthOf, turn: (stamp) => new Date(stamp).getUTCFullYear(), fewestTurns: 3, byHour: false },
  weekHours: { slot: (stamp) => 1440 * weekdayOf(stamp) + minuteOf(stamp), turn: weekOf, fewestTurns: 6, byHour: true },
  monthHours: { slot: (stamp) => 1440 * monthOf(stamp) + minuteOf(stamp), turn: dayOf, fewestTurns: 20, byHour: true },
} satisfies Record<string, Cycle>;

const WEEKDAYS = "Mondays Tuesdays Wednesdays Thursdays Fridays Saturdays Sundays".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");
/** The chance, over all slots of a cycle, that one is always zero by luck. */
const CHANCE = 0.002;
const MOST_SERIES = 2000;

/** The slots of a cycle in which these rows are always zero, more often than luck would have it. */
function zeroSlots(cycle: Cycle, rows: number[], values: Float64Array, stamps: Float64Array): number[] {
  // A slot in one turn is one piece of evidence, however many rows and series it has.
  const slots = new Map<number, Map<number, boolean>>();
  for (const row of rows) {
    const [slot, turn] = [cycle.slot(stamps[row]), cycle.turn(stamps[row])];
    const turns = slots.get(slot) ?? new Map<number, boolean>();
    slots.set(slot, turns.set(turn, (turns.get(turn) ?? true) && values[row] === 0));
  }
  const counted = [...slots].map(([slot, turns]) => ({
    slot,
    turns: turns.size,
    zeros: [...turns.values()].filter(Boolean).length,
  }));
  const others = counted.filter(({ turns, zeros }) => zeros < turns);
  const sum = (key: "turns" | "zeros"): number => others.reduce((total, each) => total + each[key], 0);
  const luck = (sum("zeros") + 1) / (sum("turns") + 2);
  const always = counted.filter(({ turns, zeros }) => zeros === turns && turns >= cycle.fewestTurns);
  const kept = always.filter(({ turns }) => luck ** turns < CHANCE / Math.max(others.length, 1));
  return others.length === 0 ? [] : kept.map(({ slot }) => slot).sort((a, b) => a - b);
}

function zerosOf(survey: Survey, feature: number): Zeros[] {
  const { time, groups } = survey.data;
  const values = survey.column(feature);
  if (!time || time.step.unit === "counter" || values.filter((value) => value === 0).length < 3) return [];
  const hourly = time.step.unit === "millisecond" && time.step.size < DAY;
  const zeros: Zeros[] = [];
  const search = (own: Group[], series: string | null): void => {
    const isZero = zeroTest(zeros, survey.data);
    let rows: number[] = [];
    for (const group of own) {
      for (let row = group.start; row < group.end; row++)
        if (!Number.isNaN(values[row]) && !isZero(row, group)) rows.push(row);
    }
    for (const [name, cycle] of Object.entries(CYCLES) as [CycleName, Cycle][]) {
      if ((cycle.byHour && !hourly) || (name === "week" && time.step.unit === "month")) continue;
      if (!rows.some((row) => values[row] === 0)) return;
      const slots = zeroSlots(cycle, rows, values, time.stamps);
      if (slots.length === 0) continue;
      zeros.push({ cycle: name, slots, series });
      const fixed = new Set(slots);
      rows = rows.filter((row) => !fixed.has(cycle.slot(time.stamps[row])));
    }
  };
  search(groups, null);
  if (groups.length > 1 && groups.length <= MOST_SERIES) for (const group of groups) search([group], group.name);
  return zeros;
}

function zeroTest(zeros: Zeros[], { time }: Dataset): (row: number, group: Group) => boolean {
  const bySeries = new Map<string | null, ((stamp: number) => boolean)[]>();
  for (const { cycle, slots, series } of zeros) {
    const fixed = new Set(slots);
    bySeries.set(series, [...(bySeries.get(series) ?? []), (stamp) => fixed.has(CYCLES[cycle].slot(stamp))]);
  }
  if (!time || time.step.unit === "counter") return () => false;
  const holds = (series: string | null, row: number): boolean =>
    bySeries.get(series)?.some((test) => test(time.stamps[row])) ?? false;
  return (row, { name }) => holds(null, row) || holds(name, row);
}

/** Times of day as stretches, one of which may pass midnight. */
function hoursText(minutes: number[]): string {
  const clock = (minute: number): string =>
    [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, "0")).join(":");
  const step = Math.min(...minutes.slice(1).map((minute, at) => minute - minutes[at]), 60);
  const has = (minute: number): boolean => minutes.includes((minute + 1440) % 1440);
  const stretches = minutes.flatMap((from) => {
    if (has(from - step)) return [];
    let to = from;
    while (has(to + step)) to += step;
    return [to === from ? `at ${clock(from)}` : `from ${clock(from)} to ${clock(to % 1440)}`];
  });
  return stretches.length > 3 ? "at some hours" : stretches.join(" and ");
}

function zerosText({ cycle, slots }: Zeros): string {
  const list = (names: string[]): string => new Intl.ListFormat("en-GB").format(slots.map((slot) => names[slot]));
  if (cycle === "day") return hoursText(slots);
  if (cycle === "week") return `on ${list(WEEKDAYS)}`;
  if (cycle === "year") return `in ${list(MONTHS)}`;
  return cycle === "weekHours" ? "at some hours of the week" : "at more hours in some months";
}

export const clock: RuleKind<Clock> = {
  kind: "clock",
  counts: "values",
  find: (survey) =>
    survey.numbers().flatMap((feature): Clock[] => {
      const zeros = zerosOf(survey, feature);
      return zeros.length > 0 ? [{ kind: "clock", columns: [survey.name(feature)], zeros }] : [];
    }),
  sentence({ columns: [name], zeros }): string {
    const shared = zeros.filter(({ series }) => series === null).map(zerosText);
    const own = zeros.filter(({ series }) => series !== null);
    const series = new Set(own.map((each) => each.series));
    const apart =
      series.size === 1
        ? own.map((each) => `${zerosText(each)} in ${each.series}`)
        : own.slice(0, 1).map(() => `at times of their own in ${series.size} series`);
    return `${name} is 0 ${[...shared, ...apart].join(", and ")}`;
  },
  tally({ columns, zeros }, survey): Tally {
    const [values, isZero] = [survey.column(survey.place(columns[0])), zeroTest(zeros, survey.data)];
    const tally = { held: 0, of: 0 };
    for (const group of survey.data.groups) {
      for (let row = group.start; row < group.end; row++) {
        if (Number.isNaN(values[row]) || !isZero(row, group)) continue;
        tally.of++;
        tally.held += Number(values[row] === 0);
      }
    }
    return tally;
  },
  deduce(rules, sheet): void {
    for (const { columns, zeros } of rules) {
      const [feature, isZero] = [sheet.place(columns[0]), zeroTest(zeros, sheet.data)];
      for (const group of sheet.data.groups) {
        for (let row = group.start; row < group.end; row++)
          if (Number.isNaN(sheet.at(row, feature)) && isZero(row, group)) sheet.set(row, feature, 0);
      }
    }
  },
};
