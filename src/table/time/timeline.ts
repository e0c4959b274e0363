/** Column names that are times: 2019, 2024-03, 1/22/20, "1990 [YR1990]", W12, d_1, Jan. */
import { range } from "../../numeric/summary.ts";
import type { DateOrder } from "../options.ts";
import { dateStamp, monthOfName } from "./calendar.ts";
import { compactStamp, usualPause } from "./numbers.ts";
import { type Timeline, type TimePart, writePart } from "./parts.ts";
import { type Fields, matchStamp, stampOf } from "./patterns.ts";

interface Label {
  column: number;
  /** Labels of one timeline share it. */
  shape: string;
  format: Timeline["format"];
  prefix: string;
  stamp: number;
  fields?: Fields;
}

const numbered = /^(\D*)(\d+)(\D*|\s*\[YR\d{4}\])$/;
/** R puts an X before a name that starts with a digit. */
const dated = /^(?:X(?=\d))?(.*)$/s;

function labelOf(name: string, column: number): Label {
  const fields = matchStamp(name.replace(dated, "$1"));
  if (fields?.year) return { column, shape: "date", format: "date", prefix: "", stamp: 0, fields };
  const month = monthOfName(name.replace(/\.$/, ""));
  if (month > 0) return { column, shape: "month", format: "counter", prefix: "month", stamp: month };
  const [, before = "", digits = "", after = ""] = numbered.exec(name) ?? [];
  const prefix = before.toLowerCase().replace(/[\s_.-]+$/, "");
  const shape = digits && `${prefix} # ${after.replace(/\d/g, "")}`;
  const stamp = +digits >= 1700 && +digits <= 2110 ? dateStamp(+digits, 1, 1) : compactStamp(+digits);
  return {
    column,
    shape,
    prefix,
    ...(Number.isNaN(stamp)
      ? { format: "counter", stamp: +digits }
      : { format: +digits > 2110 ? "compact" : "year", stamp }),
  };
}

function isOrdered(stamps: Float64Array): boolean {
  const sign = Math.sign(stamps[1] - stamps[0]);
  return stamps.every((stamp, at) => at === 0 || sign * (stamp - stamps[at - 1]) > 0);
}

function timelineOf(labels: Label[], names: string[], asked: DateOrder | undefined): Timeline | null {
  const columns = labels.map(({ column }) => column);
  const [{ prefix, format, shape }] = labels;
  if (format === "date") {
    const numeric = labels.some(({ fields }) => fields?.first !== undefined);
    const dotted = labels[0].fields?.mark === "." && !names[columns[0]].startsWith("X");
    const orders: DateOrder[] = asked ? [asked] : numeric && !dotted ? ["mdy", "dmy"] : ["dmy"];
    const [best, rival] = orders
      .map((order) => ({ order, stamps: Float64Array.from(labels, ({ fields }) => stampOf(fields ?? {}, order)) }))
      .filter(({ stamps }) => isOrdered(stamps))
      .sort((a, b) => usualPause(b.stamps).share - usualPause(a.stamps).share);
    const doubtful = rival && usualPause(rival.stamps).share === usualPause(best.stamps).share;
    return best
      ? { columns, format, prefix, stamps: best.stamps, ...(numeric && { order: best.order, doubtful }) }
      : null;
  }
  // Wavelengths and day numbers pass through 2000 too.
  const counts =
    labels.some((label) => label.format !== format) || (format === "year" && /^(?:d|day|t|w|week)$/.test(prefix));
  const stamps = Float64Array.from(labels, ({ stamp, column }) => (counts ? Number(/\d+/.exec(names[column])) : stamp));
  // A financial year runs on past December.
  if (shape === "month")
    for (let at = 1; at < stamps.length; at++) while (stamps[at] <= stamps[at - 1]) stamps[at] += 12;
  return isOrdered(stamps) ? { columns, stamps, prefix, format: counts ? "counter" : format } : null;
}

/** Each set of three or more names that differ only in their time and run one way, the longest first. */
export function timelinesIn(names: string[], order?: DateOrder): Timeline[] {
  const sets = new Map<string, Label[]>();
  for (const label of names.map(labelOf)) {
    if (!sets.has(label.shape)) sets.set(label.shape, []);
    sets.get(label.shape)?.push(label);
  }
  return [...sets]
    .flatMap(([shape, labels]) => (shape && labels.length > 2 && timelineOf(labels, names, order)) || [])
    .sort((a, b) => b.columns.length - a.columns.length);
}

/** The columns from one to another as a timeline. Names that give no times count from 1. */
export function timelineBetween(names: string[], first: number, last: number, order?: DateOrder): Timeline {
  const span = names.map((name, column) => (column >= first && column <= last ? name : ""));
  const found = timelinesIn(span, order).find(({ columns }) => columns[0] === first && columns.at(-1) === last);
  const columns = range(last - first + 1).map((at) => first + at);
  return found ?? { columns, stamps: Float64Array.from(columns, (_, at) => at + 1), format: "counter", prefix: "step" };
}

/** The name of a further column, spelled like that of the latest. */
export function nameAt({ columns, stamps, format, order }: Timeline, names: string[], stamp: number): string {
  const latest = stamps[0] > stamps[1] ? 0 : stamps.length - 1;
  const sample = names[columns[latest]];
  const part: TimePart = { column: 0, format, order };
  if (format === "date") {
    const written = columns.map((column) => matchStamp(names[column].replace(dated, "$1")) ?? {});
    const short = (...fields: string[]): string[] =>
      written.some((each) => fields.some((field) => each[field]?.length === 1)) ? fields : [];
    const unpadded = [...short("first", "middle"), ...short("month"), ...short("day"), ...short("hour")];
    return sample.replace(/^(X(?=\d))?(.*)$/s, (_, x = "", date) => x + writePart({ ...part, unpadded }, stamp, date));
  }
  if (monthOfName(sample.replace(/\.$/, "")) > 0) return writePart(part, stamp, names[columns[0]]);
  const digits = /\d+/.exec(sample)?.[0];
  if (!digits || (format === "counter" && +digits !== stamps[latest])) return `${sample}+${stamp - stamps[latest]}`;
  const text = writePart(part, stamp, digits);
  return sample.replaceAll(digits, text);
}
