/** Stretches in which a sensor that otherwise keeps moving repeats one value. */

/** Rows `start` to `end` - 1 hold `value` or nothing. */
export interface Stretch {
  start: number;
  end: number;
  value: number;
  repeats: number;
}

const FEWEST_REPEATS = 12;
/** A stuck stretch is this many times longer than the column's longest ordinary pause. */
const APART = 3;
const MOST_STUCK = 0.3;
/** A value that the column keeps coming back to rest on is a setting or a limit. */
const MOST_RETURNS = 2;

export function stuckStretches(values: Float64Array): Stretch[] {
  const pauses: Stretch[] = [];
  let [seen, rises, falls, least, most] = [0, 0, 0, Infinity, -Infinity];
  let [start, end, value, repeats] = [0, 0, Number.NaN, 0];
  for (let row = 0; row <= values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    if (values[row] !== value) {
      if (repeats > 2) pauses.push({ start, end, value, repeats });
      if (row === values.length) break;
      if (values[row] > value) rises++;
      if (values[row] < value) falls++;
      [start, value, repeats] = [row, values[row], 0];
      [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
    end = row + 1;
    repeats++;
    seen++;
  }
  // A meter may stand still, and a price moves in steps.
  if (Math.min(rises, falls) < 0.1 * seen || rises + falls < 0.4 * seen) return [];
  const returns = new Map<number, number>();
  for (const pause of pauses) returns.set(pause.value, (returns.get(pause.value) ?? 0) + 1);
  const rests = ({ value: own }: Stretch): boolean =>
    own === 0 ||
    (own === 100 && most === 100) ||
    ((own === least || own === most) && (returns.get(own) ?? 0) > MOST_RETURNS);
  const lengths = pauses.filter((pause) => !rests(pause)).sort((a, b) => a.repeats - b.repeats);
  const first = lengths.findIndex(
    (pause, at) => pause.repeats >= Math.max(FEWEST_REPEATS, APART * (lengths[at - 1]?.repeats ?? 0)),
  );
  if (first < 0) return [];
  const long = lengths.slice(first);
  const stuck = long.filter((pause) => long.filter((other) => other.value === pause.value).length <= MOST_RETURNS);
  const share = stuck.reduce((sum, pause) => sum + pause.repeats, 0) / seen;
  // The first of the repeats was a true reading.
  const repeated = stuck.map((pause) => ({ ...pause, start: pause.start + 1 }));
  return share <= MOST_STUCK ? repeated.sort((a, b) => a.start - b.start) : [];
}
