/** At most `most` of the items, evenly spread and in order. */
export function thin<Item>(items: ArrayLike<Item>, most: number): Item[] {
  const length = Math.min(items.length, most);
  return Array.from({ length }, (_, index) => items[Math.floor((index * items.length) / length)]);
}
