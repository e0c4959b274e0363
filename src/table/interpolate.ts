import type { Dataset } from "./dataset.ts";

/**
 * The values with every gap bridged by a straight line within its group, and held level beyond the first and last
 * value. A category takes its nearest value. A column with no value in a group takes `fallback`.
 */
export function interpolated(data: Dataset, fallback: (feature: number) => number = () => 0): Float64Array {
  const width = data.features.length;
  const values = data.values.slice();
  // Calendar steps are uneven in milliseconds, yet evenly spaced as data.
  const stamps = data.time && ["millisecond", "counter"].includes(data.time.step.unit) ? data.time.stamps : null;
  const along = (row: number, from: number, to: number): number =>
    stamps && stamps[to] > stamps[from]
      ? (stamps[row] - stamps[from]) / (stamps[to] - stamps[from])
      : (row - from) / (to - from);
  for (const { start, end } of data.groups) {
    data.features.forEach(({ kind }, feature) => {
      const at = (row: number): number => values[row * width + feature];
      let known = start - 1;
      for (let next = start; next <= end; next++) {
        if (next < end && Number.isNaN(at(next))) continue;
        for (let row = known + 1; row < next; row++) {
          let value: number;
          if (known < start) value = next < end ? at(next) : fallback(feature);
          else if (next === end) value = at(known);
          else if (kind === "category") value = at(along(row, known, next) <= 0.5 ? known : next);
          else value = at(known) + along(row, known, next) * (at(next) - at(known));
          values[row * width + feature] = value;
        }
        known = next;
      }
    });
  }
  return values;
}
