/** The choices that the Data view offers, as changes to the reading options. */
import type { ColumnSummary, TableSummary } from "../../../table/describe.ts";
import type { columnKinds, ReadOptions } from "../../../table/options.ts";

export interface ReadingProps {
  summary: TableSummary;
  options: ReadOptions;
  disabled: boolean;
}

export type ColumnUse = (typeof columnKinds)[number] | "time" | "id" | "label" | "out" | "guess";

export function without(list: readonly string[] | undefined, name: string): string[] {
  return (list ?? []).filter((other) => other !== name);
}

interface Parts extends Pick<TableSummary, "idColumns" | "labelColumn" | "timeAcross" | "dataKind"> {
  timeColumns: string[];
  long: NonNullable<ReadOptions["long"]> | null;
}

/** What the user chose, or else what was guessed. A choice that could not be read is not in the summary. */
export function partsOf(summary: TableSummary, options: ReadOptions): Parts {
  const {
    timeColumns = summary.time?.columns ?? [],
    idColumns = summary.idColumns,
    labelColumn = summary.labelColumn,
  } = options;
  const { long = summary.long, timeAcross = summary.timeAcross, dataKind = summary.dataKind } = options;
  return { timeColumns, idColumns, labelColumn, long, timeAcross, dataKind };
}

/** Gives a column a new name in every option, and keeps the part that it played under the old one. */
export function rename(old: string, name: string, summary: TableSummary, options: ReadOptions): ReadOptions {
  const swap = (each: string): string => (each === old ? name : each);
  const keys = <Value>(record?: Record<string, Value>): Record<string, Value> | undefined =>
    record && Object.fromEntries(Object.entries(record).map(([key, value]) => [swap(key), value]));
  const pinned = (parts: string[], asked?: string[]): string[] | undefined =>
    parts.includes(old) ? parts.map(swap) : asked;
  const { timeColumns, idColumns, labelColumn, long, timeAcross } = partsOf(summary, options);
  const written = Object.entries(options.rename ?? {}).find(([, given]) => given === old)?.[0] ?? old;
  const names = Object.entries({ ...options.rename, [written]: name }).filter(([from, to]) => from !== to);
  return {
    rename: names.length > 0 ? Object.fromEntries(names) : undefined,
    timeColumns: pinned(timeColumns, options.timeColumns),
    idColumns: pinned(idColumns, options.idColumns),
    ...(labelColumn === old && { labelColumn: name }),
    ...(long && { long: { variable: swap(long.variable), value: swap(long.value) } }),
    ...(timeAcross &&
      options.timeAcross && { timeAcross: { first: swap(timeAcross.first), last: swap(timeAcross.last) } }),
    kinds: keys(options.kinds),
    missingIn: keys(options.missingIn),
    notMissingIn: keys(options.notMissingIn),
    columns: options.columns?.map(swap),
    ignore: options.ignore?.map(swap),
    fill: options.fill?.map(swap),
  };
}

/** Takes a column out of whatever part it plays, and gives it another. */
export function assign(
  { name }: ColumnSummary,
  use: ColumnUse,
  summary: TableSummary,
  options: ReadOptions,
): ReadOptions {
  const { timeColumns: times, idColumns: ids, labelColumn } = partsOf(summary, options);
  const kinds = Object.fromEntries(Object.entries(options.kinds ?? {}).filter(([column]) => column !== name));
  const freed: ReadOptions = {
    kinds,
    ignore: without(options.ignore, name),
    ...(times.includes(name) && { timeColumns: without(times, name), timeFormat: undefined }),
    ...(ids.includes(name) && { idColumns: without(ids, name) }),
    ...(labelColumn === name && { labelColumn: null }),
  };
  switch (use) {
    case "guess":
      return { kinds, ignore: freed.ignore };
    case "time":
      return { ...freed, timeColumns: [name], dataKind: undefined, timeAcross: undefined };
    case "id":
      return { ...freed, idColumns: [...without(ids, name), name] };
    case "label":
      return { ...freed, labelColumn: name };
    case "out":
      return { ...freed, kinds: options.kinds, ignore: [...without(options.ignore, name), name] };
    default:
      return { ...freed, kinds: { ...kinds, [name]: use } };
  }
}

export function readAsMissing(text: string, missing: boolean, options: ReadOptions): ReadOptions {
  const [gaps, values] = [without(options.missing, text), without(options.notMissing, text)];
  // The box speaks for the whole file, so it outranks earlier answers on single columns.
  const others = (byColumn?: Record<string, string[]>): Record<string, string[]> | undefined =>
    byColumn && Object.fromEntries(Object.entries(byColumn).map(([name, texts]) => [name, without(texts, text)]));
  return {
    ...(missing ? { missing: [...gaps, text], notMissing: values } : { missing: gaps, notMissing: [...values, text] }),
    missingIn: others(options.missingIn),
    notMissingIn: others(options.notMissingIn),
  };
}
