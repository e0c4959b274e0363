/** Summaries of plain arrays. NaN marks a gap and is left out; with nothing left, the result is NaN. */

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i];
    count++;
  }
  return sum / count;
}

/** The population standard deviation. */
export function deviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  // Dividing by the largest distance keeps the squares of huge and tiny values in range.
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i] - centre) > largest) largest = Math.abs(values[i] - centre);
  }
  if (largest === 0) return Number.isNaN(centre) ? centre : 0;
  return largest * Math.sqrt(momentOf(values, centre, largest, 2));
}

function momentOf(values: ArrayLike<number>, centre: number, unit: number, power: 2 | 3): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const distance = (values[i] - centre) / unit;
    if (Number.isNaN(distance)) continue;
    sum += power === 2 ? distance * distance : distance * distance * distance;
    count++;
  }
  return sum / count;
}

/** Pearson's, over the places where both have a value; 0 if either is constant. */
export function correlation(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const [x, y] = [a, b].map((values) => Float64Array.from(values).filter((_, at) => !Number.isNaN(a[at] + b[at])));
  const [centreX, centreY] = [mean(x), mean(y)];
  return mean(x.map((value, at) => (value - centreX) * (y[at] - centreY))) / (deviation(x) * deviation(y)) || 0;
}

/** An ascending copy without the gaps. */
export function sorted(values: ArrayLike<number>): Float64Array {
  const copy = new Float64Array(values).sort();
  let end = copy.length;
  while (end > 0 && Number.isNaN(copy[end - 1])) end--;
  return copy.subarray(0, end);
}

/** Interpolates linearly at position `level` (n - 1) of ascending values: R's type 7. */
export function quantileOfSorted(ascending: ArrayLike<number>, level: number): number {
  if (ascending.length === 0) return Number.NaN;
  const position = clamp(level, 0, 1) * (ascending.length - 1);
  const below = Math.floor(position);
  const above = Math.min(below + 1, ascending.length - 1);
  return ascending[below] + (position - below) * (ascending[above] - ascending[below]);
}

/**
 * The central band that holds a new value with probability `share` when it comes from the draws' own distribution.
 * The k-th of n draws stands at level k / (n + 1), so 19 draws give a 90% band from their least to their greatest.
 */
export function bandOfSorted(ascending: ArrayLike<number>, share: number): [low: number, high: number] {
  const count = ascending.length;
  const level = count > 1 ? (((1 - share) / 2) * (count + 1) - 1) / (count - 1) : 0;
  return [quantileOfSorted(ascending, level), quantileOfSorted(ascending, 1 - level)];
}

export function median(values: ArrayLike<number>): number {
  return quantileOfSorted(sorted(values), 0.5);
}

export function skewnessOf(values: Float64Array): number {
  return momentOf(values, mean(values), deviation(values), 3) || 0;
}
