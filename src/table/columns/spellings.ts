/** Categories that were typed in more than one way. */
import type { Column, Reading } from "../table.ts";
import { listed, quoted } from "../wording.ts";

type Levels = Pick<Column, "name" | "values" | "levels">;

/** Beyond this many texts a column holds names or notes, which are not worth comparing. */
const mostLevels = 500;

/** A point or a space between digits matters: 1.5 is not 15. */
function essenceOf(text: string): string {
  return text.toLowerCase().replace(/(?<!\d)[.\s]+(?!\d)|\s+(?!\d)|(?<!\d)\s+|\.(?!\d)/g, "");
}

/** The levels that differ only in case, spaces or full stops, the most frequent of each set first. */
function alikeLevels({ values, levels }: Omit<Levels, "name">): number[][] {
  if (!levels || levels.length > mostLevels) return [];
  const sets = new Map<string, number[]>();
  levels.forEach((text, level) => {
    const essence = essenceOf(text);
    sets.set(essence, [...(sets.get(essence) ?? []), level]);
  });
  const alike = [...sets.values()].filter((set) => set.length > 1);
  if (alike.length === 0) return [];
  const counts = new Int32Array(levels.length);
  for (const level of values) if (level >= 0) counts[level]++;
  return alike.map((set) => set.toSorted((a, b) => counts[b] - counts[a]));
}

/** Names the spellings in a note. If the options ask, each then stands for its most frequent one. */
export function withSpellings(
  { name, values, levels }: Levels & { levels: string[] },
  { options, notes }: Reading,
): { values: Float64Array; levels: string[]; spellings: number } {
  const alike = alikeLevels({ values, levels });
  if (alike.length === 0) return { values, levels, spellings: 0 };
  const spellings = alike.reduce((count, set) => count + set.length - 1, 0);
  const named = alike
    .slice(0, 4)
    .map(([usual, ...others]) => `${listed(others.map((level) => levels[level]))} for ${quoted(levels[usual])}`);
  const said = `${quoted(name)} has ${named.join(", and ")}${alike.length > 4 ? `, and ${alike.length - 4} more such` : ""}`;
  if (!options.mergeSpellings) {
    notes.push(`${said}; merge spellings to model them as one.`);
    return { values, levels, spellings };
  }
  notes.push(`${said}. They are modelled as one, and stay as written.`);
  const usualOf = new Map(alike.flatMap(([usual, ...others]) => others.map((level) => [level, usual])));
  const kept = levels.filter((_, level) => !usualOf.has(level));
  const moved = levels.map((_, level) => kept.indexOf(levels[usualOf.get(level) ?? level]));
  return { values: values.map((level) => moved[level] ?? Number.NaN), levels: kept, spellings };
}
