/** The most frequent item; of equally frequent ones, the first to reach that count. */
export function mode<Item>(items: Iterable<Item>): Item {
  const counts = new Map<Item, number>();
  let best: Item | undefined;
  let most = 0;
  for (const item of items) {
    const count = (counts.get(item) ?? 0) + 1;
    counts.set(item, count);
    if (count > most) [best, most] = [item, count];
  }
  return best as Item;
}
