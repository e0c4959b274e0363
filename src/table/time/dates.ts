/** Reads a column of written dates or clock times, settling day and month from the whole column. */
import { LacunaError } from "../../errors.ts";
import { median, sorted } from "../../numeric/summary.ts";
import type { DateOrder } from "../options.ts";
import { isNamed } from "../structure/names.ts";
import type { Column, Reading } from "../table.ts";
import { quoted } from "../wording.ts";
import { formatIso } from "./format.ts";
import type { TimePart } from "./parts.ts";
import { type Fields, matchStamp, spellingOf, stampOf } from "./patterns.ts";

const orderNames = { dmy: "day first", mdy: "month first", ymd: "year first" };

interface Candidate {
  order: DateOrder;
  /** One per distinct text. */
  stamps: Float64Array;
  failures: number;
}

/** The longest pause between stamps, in typical pauses. A wrong order tears an even series apart. */
function unevenness({ stamps }: Candidate): number {
  const ascending = sorted(stamps);
  const pauses = ascending
    .subarray(1)
    .map((stamp, index) => stamp - ascending[index])
    .filter(Boolean);
  return pauses.reduce((most, pause) => Math.max(most, pause), 0) / median(pauses);
}

function chooseOrder(candidates: Candidate[], column: Column, sample: Fields, reading: Reading): Candidate {
  const fewest = Math.min(...candidates.map(({ failures }) => failures));
  let fitting = candidates.filter(({ failures }) => failures === fewest);
  const even = fitting.filter((candidate) => unevenness(candidate) < 5);
  if (even.length > 0 && fitting.every((candidate) => even.includes(candidate) || unevenness(candidate) > 15))
    fitting = even;
  // Two-digit years come last unless the column rules that out, and nobody writes month.day.year.
  if (fitting.length > 1 && fitting.some(({ order }) => order !== "ymd"))
    fitting = fitting.filter(({ order }) => order !== "ymd");
  if (sample.mark === "." && fitting[0].order === "dmy") fitting = [fitting[0]];
  const [first, rival] = fitting;
  const level = rival ? first.stamps.findIndex((stamp, index) => !Object.is(stamp, rival.stamps[index])) : -1;
  if (level < 0) {
    if (!reading.options.dateOrder)
      reading.notes.push(`Dates in ${quoted(column.name)} were read ${orderNames[first.order]}.`);
    return first;
  }
  const spanOf = ({ stamps }: Candidate): number => (sorted(stamps).at(-1) ?? 0) - sorted(stamps)[0];
  fitting.sort((a, b) => spanOf(a) - spanOf(b));
  reading.questions.push({
    topic: "date-order",
    text: `Dates in ${quoted(column.name)} could be day first or month first. Which date is ${quoted(column.levels?.[level] ?? "")}?`,
    choices: fitting.map(({ order, stamps }) => ({
      label: `${Number.isNaN(stamps[level]) ? "None" : formatIso(stamps[level], false)} (${orderNames[order]})`,
      options: { dateOrder: order },
    })),
  });
  return fitting[0];
}

/** Null when the column does not hold times. It follows the order that `earlier` columns settled, where it can. */
export function readDates(
  column: Column,
  reading: Reading,
  lineOf: (row: number) => number,
  earlier: TimePart[],
): TimePart | null {
  const { levels } = column;
  if (!levels?.length) return null;
  const stride = Math.ceil(levels.length / 20);
  const probes = levels.filter((_, index) => index % stride === 0).map(matchStamp);
  const found = probes.filter((fields) => fields !== null);
  if (found.length <= probes.length / 2) return null;
  // Beside a date, 10.10.00 under "time" is a clock.
  if (earlier.length > 0 && found[0].mark === "." && isNamed("clock", column.name) && found[0].year?.length === 2)
    return null;

  const numeric = found.find((fields) => fields.first !== undefined);
  const asked = reading.options.dateOrder;
  const orders: DateOrder[] = asked ? [asked] : numeric ? ["dmy", "mdy", "ymd"] : ["dmy"];
  const candidates = orders.map((order) => ({ order, stamps: new Float64Array(levels.length), failures: 0 }));
  const unpadded = new Set<string>();
  let spelling: RegExp | undefined;
  let zoned = false;
  levels.forEach((text, level) => {
    let fields: Fields | undefined = spelling?.exec(text)?.groups;
    if (!fields) {
      spelling = spellingOf(text);
      fields = spelling?.exec(text)?.groups;
    }
    for (const candidate of candidates) {
      // A date such as 01/02/2024 that strays into a column of another spelling has no known order.
      const readable = fields && (numeric || asked || fields.first === undefined);
      candidate.stamps[level] = fields && readable ? stampOf(fields, candidate.order) : Number.NaN;
      if (Number.isNaN(candidate.stamps[level])) candidate.failures++;
    }
    zoned ||= fields?.zone !== undefined;
    if (level % Math.ceil(stride / 20) > 0 || !fields) return;
    for (const field of ["first", "middle", "month", "day", "hour"])
      if (fields[field]?.length === 1) unpadded.add(field);
  });
  if (unpadded.has("first") || unpadded.has("middle")) unpadded.add("first").add("middle");
  const usual = earlier.find(({ order }) => order)?.order;
  const known = candidates.find(({ order, failures }) => order === usual && failures === 0);
  const chosen = known ?? (numeric ? chooseOrder(candidates, column, numeric, reading) : candidates[0]);
  // Seasons such as 2011-12 and 2012-13 only sometimes look like dates.
  if (!numeric && chosen.failures > Math.max(1, levels.length / 10)) return null;
  if (chosen.failures > 0) {
    const level = chosen.stamps.findIndex(Number.isNaN);
    const where = `${quoted(levels[level])} on line ${lineOf(column.values.indexOf(level))} of ${quoted(column.name)}`;
    if (earlier.some(({ format }) => format === "date") && (found[0].year || !isNamed("hourPart", column.name))) {
      reading.notes.push(`${where} is not a ${found[0].year ? "date" : "time"}, so that column is read as text.`);
      return null;
    }
    const how = numeric ? ` when read ${orderNames[chosen.order]}` : "";
    throw new LacunaError(`${where} is not a date${how}; mend it, mark it as missing, or read the column as text.`);
  }
  return {
    column: column.index,
    format: found.some((fields) => fields.year !== undefined) ? "date" : "clock",
    stamps: column.values.map((level) => chosen.stamps[level] ?? Number.NaN),
    ...(numeric && { order: chosen.order }),
    zoned,
    unpadded: [...unpadded],
  };
}
