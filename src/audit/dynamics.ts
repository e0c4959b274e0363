/** A column's rhythm: its autocorrelation and its spectrum. Neither looks across the join of two groups. */
import { powerSpectrum } from "../numeric/spectrum.ts";
import { clamp, mean, range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset, type Group } from "../table/dataset.ts";
import { longestGroup } from "../table/windows.ts";

export interface Rhythm {
  /** At lags 0, 1, 2 and so on. */
  autocorrelation: number[];
  /** At `frequencies`, in squared units of the column. */
  power: number[];
}

export interface ColumnDynamics<Version extends string> {
  name: string;
  feature: number;
  /** Cycles per row. */
  frequencies: number[];
  rhythms: Record<Version, Rhythm | null>;
}

const LONGEST_WINDOW = 96;
const MOST_WINDOWS = 48;
const MOST_PAIRS = 4000;

/** Uses the pairs of which both values are present; on a complete series it is the usual estimate. */
export function autocorrelation(column: Float64Array, groups: Group[], lags: number): number[] {
  const centre = mean(column);
  const stride = 2 * Math.floor(column.length / (2 * MOST_PAIRS)) + 1;
  const covariances = range(lags + 1).map((lag) => {
    let sum = 0;
    let present = 0;
    let pairs = 0;
    for (const { start, end } of groups) {
      for (let row = start; row + lag < end; row += stride) {
        const product = (column[row] - centre) * (column[row + lag] - centre);
        pairs++;
        if (Number.isNaN(product)) continue;
        sum += product;
        present++;
      }
    }
    return present > 0 ? (sum * pairs) / present : 0;
  });
  return covariances.map((covariance) => clamp(covariance / covariances[0] || 0, -1, 1));
}

/** The window with straight lines across its gaps and its mean removed, or null if it is mostly gap. */
function bridged(window: Float64Array): Float64Array | null {
  const known = range(window.length).filter((at) => !Number.isNaN(window[at]));
  if (known.length < window.length / 4) return null;
  let next = 0;
  const line = window.map((value, at) => {
    if (known[next] < at) next++;
    const [from, to] = [known[next - 1] ?? known[next], known[next] ?? known[next - 1]];
    if (!Number.isNaN(value)) return value;
    return window[from] + ((window[to] - window[from]) * (at - from)) / (to - from || 1);
  });
  const centre = mean(line);
  return line.map((value) => value - centre);
}

/** Welch's estimate, with a Hann taper: white noise of variance v has power v. */
export function meanSpectrum(column: Float64Array, groups: Group[], length: number): number[] {
  const starts = groups.flatMap(({ start, end }) =>
    range(Math.max(0, Math.floor((2 * (end - start)) / length) - 1)).map((index) => start + (index * length) / 2),
  );
  const taper = range(length).map((at) => Math.sin((Math.PI * at) / length) ** 2 / Math.sqrt((3 * length) / 8));
  const spectra = thin(starts, MOST_WINDOWS).flatMap((start) => {
    const window = bridged(column.subarray(start, start + length));
    return window
      ? [
          powerSpectrum(
            window.map((value, at) => value * taper[at]),
            1,
          ),
        ]
      : [];
  });
  return range(length / 2).map((bin) => mean(spectra.map((power) => power[bin + 1])) || 0);
}

/** For each number column of several versions of a series. Empty for a table, or if a version is very short. */
export function dynamicsOf<Version extends string>(
  versions: Record<Version, Dataset | null>,
): ColumnDynamics<Version>[] {
  const named = Object.entries<Dataset | null>(versions);
  const present = named.flatMap(([, data]) => (data ? [data] : []));
  const longest = present.map(longestGroup);
  const length = 2 * Math.floor(Math.min(LONGEST_WINDOW, ...longest) / 2);
  if (present[0].kind !== "series" || length < 8) return [];
  return present[0].features.flatMap(({ name, kind }, feature) => {
    if (kind === "category") return [];
    const rhythmOf = (data: Dataset): Rhythm => ({
      autocorrelation: autocorrelation(columnOf(data, feature), data.groups, length / 2),
      power: meanSpectrum(columnOf(data, feature), data.groups, length),
    });
    const rhythms = Object.fromEntries(named.map(([version, data]) => [version, data && rhythmOf(data)]));
    const frequencies = range(length / 2).map((bin) => (bin + 1) / length);
    return [{ name, feature, frequencies, rhythms: rhythms as Record<Version, Rhythm | null> }];
  });
}
