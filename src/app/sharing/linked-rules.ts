/** Rules in a link, which holds none of the user's names or values. */
import type { Choices } from "../../prepare/choices.ts";

function changed({ off, own }: Choices, change: (text: string) => string): Choices {
  return { off: off.map((id) => id.replace(/(?<=:).*/s, change)), own: own.map(change) };
}

/** A rule about cells that do not apply holds one of the file's values, and is left out. */
export function byPlace({ off, own }: Choices, names: string[]): Choices {
  const longestFirst = names.toSorted((a, b) => b.length - a.length);
  const escaped = longestFirst.map((name) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const anyName = new RegExp(`(?<![\\p{L}\\p{N}_.])(?:${escaped.join("|")})(?![\\p{L}\\p{N}_.])`, "gu");
  const shared = own.filter((text) => !/\bempty\s+if\b/i.test(text));
  return changed({ off, own: shared }, (text) => text.replace(anyName, (name) => `{${names.indexOf(name)}}`));
}

export function byName(choices: Choices, nameAt: (place: number) => string): Choices {
  return changed(choices, (text) => text.replace(/\{(\d+)\}/g, (_, place) => nameAt(Number(place))));
}
