/** Numbers each distinct combination of the columns' values, in order of first appearance. */
export function keysOf(columns: Float64Array[], rows: number): { keys: Float64Array; count: number } {
  let keys = new Float64Array(rows);
  let count = Math.min(rows, 1);
  for (const column of columns) {
    const levels = numbered(column);
    ({ keys, count } = count === 1 ? levels : numbered(keys.map((key, row) => key * levels.count + levels.keys[row])));
  }
  return { keys, count };
}

function numbered(values: Float64Array): { keys: Float64Array<ArrayBuffer>; count: number } {
  const keys = new Float64Array(values.length);
  // Rising values, as times mostly are, need no table.
  if (values.every((value, row) => row === 0 || value > values[row - 1]))
    return { keys: keys.map((_, row) => row), count: keys.length };
  const seen = new Map<number, number>();
  for (let row = 0; row < values.length; row++) {
    let key = row > 0 && values[row] === values[row - 1] ? keys[row - 1] : seen.get(values[row]);
    if (key === undefined) {
      key = seen.size;
      seen.set(values[row], key);
    }
    keys[row] = key;
  }
  return { keys, count: seen.size };
}
