function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j + 1] + 1, next[j] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The end of a sentence about a mistyped name: the nearest real one, or else the whole list. */
export function suggestion(typed: string, names: readonly string[]): string {
  const distance = (name: string): number => editDistance(typed.toLowerCase(), name.toLowerCase());
  const nearest = names.toSorted((a, b) => distance(a) - distance(b))[0];
  if (nearest === undefined) return "there are none.";
  return distance(nearest) <= Math.max(2, typed.length / 3)
    ? `did you mean "${nearest}"?`
    : `use one of ${names.join(", ")}.`;
}
