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

/** Takes a column out of whatever part it plays, and gives it another. */
export function assign(
  { name }: ColumnSummary,
  use: ColumnUse,
  summary: TableSummary,
  options: ReadOptions,
): ReadOptions {
  const [times, ids] = [summary.time?.columns ?? [], summary.idColumns];
  const kinds = Object.fromEntries(Object.entries(options.kinds ?? {}).filter(([column]) => column !== name));
  const freed: ReadOptions = {
    kinds,
    ignore: without(options.ignore, name),
    ...(times.includes(name) && { timeColumns: without(times, name), timeFormat: undefined }),
    ...(ids.includes(name) && { idColumns: without(ids, name) }),
    ...(summary.labelColumn === name && { labelColumn: null }),
  };
  switch (use) {
    case "guess":
      return { kinds, ignore: freed.ignore };
    case "time":
      return { ...freed, timeColumns: [name], dataKind: undefined };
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
  return missing ? { missing: [...gaps, text], notMissing: values } : { missing: gaps, notMissing: [...values, text] };
}
