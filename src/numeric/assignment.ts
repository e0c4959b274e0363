/**
 * The cheapest one-to-one matching for `costs` [size, size], as the column of each row. It grows the matching along
 * shortest augmenting paths (Jonker and Volgenant 1987), in cubic time at worst.
 */
export function cheapestAssignment(costs: Float64Array, size: number): Int32Array {
  if (!costs.every(Number.isFinite)) throw new RangeError("The costs of an assignment must be finite.");
  const [columnOf, rowOf] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];
  const [prices, distances] = [new Float64Array(size), new Float64Array(size)];
  const [cameFrom, columns] = [new Int32Array(size), new Int32Array(size).map((_, column) => column)];
  for (let start = 0; start < size; start++) {
    distances.fill(Infinity);
    // Columns before `reached` have their final distance.
    let [reached, row, offset, column] = [0, start, 0, -1];
    while (row >= 0) {
      let nearest = reached;
      let least = Infinity;
      for (let at = reached; at < size; at++) {
        const other = columns[at];
        const distance = offset + costs[row * size + other] - prices[other];
        if (distance < distances[other]) {
          distances[other] = distance;
          cameFrom[other] = row;
        }
        if (distances[other] < least) {
          least = distances[other];
          nearest = at;
        }
      }
      column = columns[nearest];
      columns[nearest] = columns[reached];
      columns[reached++] = column;
      row = rowOf[column];
      if (row >= 0) offset = least - costs[row * size + column] + prices[column];
    }
    const length = distances[column];
    for (let at = 0; at < reached; at++) prices[columns[at]] += distances[columns[at]] - length;
    while (column >= 0) {
      const taker = cameFrom[column];
      rowOf[column] = taker;
      [columnOf[taker], column] = [column, columnOf[taker]];
    }
  }
  return columnOf;
}
