/** Blanks the codes among a file's numbers, says where they counted, and asks where the file leaves a doubt. */
import { isFirstEdition, type ReadOptions } from "../options.ts";
import { isNamed } from "../structure/names.ts";
import type { Column, Question, Reading } from "../table.ts";
import { listed } from "../wording.ts";
import { knownCodes, type Pool, type Ruled, ruleOnCodes } from "./codes.ts";
import { parseDressed } from "./parse-number.ts";

type Numeric = Pick<Column, "name" | "values" | "style" | "markers">;

function numbersIn({ style }: Numeric, texts: string[] = []): number[] {
  return texts.flatMap((text) => (parseDressed(text, style?.mark ?? ".") ?? parseDressed(text, "."))?.value ?? []);
}

function blank({ values, markers }: Numeric, code: number): void {
  if (!values.includes(code)) return;
  for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = Number.NaN;
  markers.push(String(code));
}

function ask(doubts: Ruled[], options: ReadOptions): Question {
  const [{ code, verdict, borrowed }] = doubts;
  const names = doubts.map(({ pool }) => pool.name);
  const answer = (label: string, key: "missingIn" | "notMissingIn"): Question["choices"][number] => {
    const added = names.map((name) => [name, [...textsFor(options[key], name), String(code)]]);
    return { label, options: { [key]: { ...options[key], ...Object.fromEntries(added) } } };
  };
  const choices = [answer("A gap", "missingIn"), answer("A real value", "notMissingIn")];
  return {
    topic: "gap-code",
    text: borrowed
      ? `${code} marks gaps elsewhere in the file, but lies among the ordinary values of ${listed(names)}. What is it there?`
      : `${code} repeats far outside the rest of ${listed(names)}, as a code for a gap would. What is it?`,
    ...(verdict === "likely-gap" ? { choices } : { choices: choices.toReversed(), optional: true }),
  };
}

export function textsFor(byColumn: Record<string, string[]> | undefined, name: string): string[] {
  return byColumn && Object.hasOwn(byColumn, name) ? byColumn[name] : [];
}

/** The columns in `pooled` are judged as one. Returns the codes that the file establishes. */
export function removeCodes(columns: Numeric[], pooled: Numeric[], { options, notes, questions }: Reading): number[] {
  const apart = new Set(pooled);
  const sets = [...columns.filter((column) => !apart.has(column)).map((column) => [column]), pooled];
  const members = new Map<Pool, Numeric[]>();
  for (const set of sets.filter(({ length }) => length > 0)) {
    const name = set.length > 1 ? `${set[0].name} to ${set[set.length - 1].name}` : set[0].name;
    members.set({ name, columns: set.map(({ values }) => values) }, set);
    for (const column of set) {
      const asked = [
        options.missing ?? [],
        textsFor(options.missingIn, name),
        textsFor(options.missingIn, column.name),
      ];
      for (const code of numbersIn(column, asked.flat())) blank(column, code);
    }
  }
  const isKept = (pool: Pool, code: number): boolean =>
    numbersIn(members.get(pool)?.[0] ?? columns[0], [
      ...(options.notMissing ?? []),
      ...textsFor(options.notMissingIn, pool.name),
    ]).includes(code);
  const pools = [...members.keys()];
  const ruled = isFirstEdition(options)
    ? pools.flatMap((pool) =>
        knownCodes(pool.columns)
          .codes.filter((code) => !isKept(pool, code))
          .map((code): Ruled => ({ pool, code, verdict: "gap", borrowed: false })),
      )
    : ruleOnCodes(pools, isKept);

  const alike = new Map<string, Ruled[]>();
  for (const each of ruled.toSorted((a, b) => pools.indexOf(a.pool) - pools.indexOf(b.pool))) {
    const { pool, code, verdict, borrowed } = each;
    // Days of the year and ids pass through 99 like any other number.
    if (verdict === "likely-value" && (isNamed("dayOfYearPart", pool.name) || isNamed("numbering", pool.name)))
      continue;
    if (verdict !== "likely-value") for (const column of members.get(pool) ?? []) blank(column, code);
    const key = `${code} ${verdict} ${verdict !== "gap" && borrowed}`;
    alike.set(key, [...(alike.get(key) ?? []), each]);
  }
  for (const group of alike.values()) {
    const [{ code, verdict }] = group;
    const names = group.map(({ pool }) => pool.name);
    if (verdict !== "gap") questions.push(ask(group, options));
    else
      notes.push(
        `${code} lies far outside the other values and was read as missing in ${listed(names, 20)}; mark it "not missing" to keep it.`,
      );
  }
  return [...new Set(ruled.filter(({ verdict }) => verdict === "gap").map(({ code }) => code))];
}
