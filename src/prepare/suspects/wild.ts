/** Values that stand so far from all others that they are more likely mistakes than events. */
import { median, quantileOfSorted, sorted } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";

export interface Traits {
  series: boolean;
  /** The values of short series, judged together. */
  pooled?: boolean;
  /** Counts and amounts have real peaks, such as a promotion or a storm. */
  peaky: boolean;
  /** Whether another column shows that something happened in this row. */
  explained(row: number): boolean;
  /** Whether other series often have such a value. */
  usualElsewhere?(row: number): boolean;
}

/** The ends of the ordinary values, and a usual distance from the middle. */
interface Ordinary {
  low: number;
  high: number;
  usual: number;
}

const FEWEST_VALUES = 12;
const MOST_WILD = 0.02;
/** A wild value lies this many times farther out than any other, on a scale that gives long tails their due. */
const APART = 2.5;
/** How many times the largest ordinary value an amount must be: alone, and if such peaks recur or are explained. */
const FOLD = { alone: 8, recurring: 30 };
const SAMPLE = 2000;

export function ordinaryOf(ascending: Float64Array): Ordinary | null {
  const count = ascending.length;
  const centre = quantileOfSorted(ascending, 0.5);
  const distances = thin(ascending, SAMPLE)
    .map((value) => Math.abs(value - centre))
    .filter((distance) => distance > 0);
  if (count < FEWEST_VALUES || distances.length < 8) return null;
  const usual = median(distances);
  const most = Math.max(1, Math.floor(MOST_WILD * count));
  const body = Math.max(ascending[count - 1 - most] - centre, centre - ascending[most], 4 * usual);
  const reach = (distance: number): number => Math.log1p(distance / (4.5 * usual));
  const endOf = (fromEnd: (place: number) => number): number => {
    for (let place = most; place > 0; place--) {
      const [inner, outer] = [place, place - 1].map((at) => Math.abs(fromEnd(at) - centre));
      if (reach(outer) > APART * reach(Math.max(inner, body))) return fromEnd(place);
    }
    return fromEnd(0);
  };
  return { low: endOf((place) => ascending[place]), high: endOf((place) => ascending[count - 1 - place]), usual };
}

function usualStep(values: Float64Array): number {
  const steps: number[] = [];
  for (let row = 1; row < values.length; row += Math.ceil(values.length / SAMPLE))
    if (Math.abs(values[row] - values[row - 1]) > 0) steps.push(Math.abs(values[row] - values[row - 1]));
  return median(steps);
}

/** In a smooth series, a lone value that leaps away and back by far more than any other step. It may be within range. */
function spikesIn(values: Float64Array, step: number, { peaky }: Traits): number[] {
  const spikes: { row: number; height: number }[] = [];
  let largestStep = 0;
  for (let row = 1; row < values.length; row++) {
    const [up, down] = [values[row] - values[row - 1], values[row] - values[row + 1]];
    const height = Math.min(Math.abs(up), Math.abs(down));
    if (height > 20 * step && Math.abs(up - down) < height / 4) spikes.push({ row: row++, height });
    else if (Math.abs(up) > largestStep) largestStep = Math.abs(up);
  }
  if (spikes.length > Math.max(1, 0.01 * values.length)) return [];
  return spikes
    .filter(({ row, height }) => height > 4 * largestStep && !(peaky && values[row] > values[row - 1]))
    .map(({ row }) => row);
}

/** The rows of one series, or of a whole table, that hold a wild value. */
export function wildRows(values: Float64Array, traits: Traits, ascending = sorted(values)): number[] {
  const ordinary = ordinaryOf(ascending);
  if (!ordinary) return [];
  const { low, high, usual } = ordinary;
  const far: number[] = [];
  for (let row = 0; row < values.length; row++) if (values[row] < low || values[row] > high) far.push(row);
  const step = traits.series ? usualStep(values) : Number.NaN;
  const smooth = step < 0.6 * usual;
  const episodes = far.filter((row, at) => far[at - 1] !== row - 1).length;
  const mostlyZero = quantileOfSorted(ascending, 0.3) === 0 && low === 0;
  const lastRow = values.findLastIndex((value) => !Number.isNaN(value));
  const wild = far.filter((row) => {
    const fold = Math.abs(values[row]) / Math.max(Math.abs(low), Math.abs(high));
    if (fold >= FOLD.recurring || (values[row] < 0 && low >= 0 && !traits.peaky)) return true;
    if (mostlyZero || traits.explained(row)) return false;
    if (!traits.series) return !traits.pooled || !traits.peaky || fold >= FOLD.alone;
    if (episodes >= 3 && (traits.peaky || !smooth)) return false;
    if (fold >= FOLD.alone) return true;
    // A lasting change, or one at the very end, may be a new level.
    if (far.length > 3 * episodes || far.includes(lastRow) || traits.usualElsewhere?.(row)) return false;
    return values[row] > high ? !traits.peaky : smooth || !traits.peaky;
  });
  if (!smooth || mostlyZero) return wild;
  const rest = far.length > 0 ? values.map((value) => (value < low || value > high ? Number.NaN : value)) : values;
  return [
    ...wild,
    ...spikesIn(rest, step, traits).filter((row) => !traits.explained(row) && !traits.usualElsewhere?.(row)),
  ].sort((a, b) => a - b);
}
