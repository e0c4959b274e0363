import type { Dataset } from "../../../table/dataset.ts";

const LONGEST_PERIOD = 400;
const MOST_COLUMNS = 32;
/** A dip must undercut the worst shorter lag by this much to count as a season. */
const CLEAR_DIP = 0.9;

/** The lag at which a series most resembles itself again after drifting away, or 1 if it never does. */
export function findPeriod({ values, features, rows }: Dataset): number {
  const width = features.length;
  const columns = [...features.keys()].filter((index) => features[index].kind !== "category").slice(0, MOST_COLUMNS);
  let best = { lag: 1, error: Number.POSITIVE_INFINITY };
  let worst = 0;
  for (let lag = 1; lag <= Math.min(LONGEST_PERIOD, rows / 3); lag++) {
    let error = 0;
    for (let at = lag * width; at < values.length; at += width) {
      for (const column of columns) error += Math.abs(values[at + column] - values[at + column - lag * width]);
    }
    error /= rows - lag;
    // A multiple of the period fits about as well as the period, so a longer lag must be clearly better.
    const margin = lag === best.lag + 1 ? 1 : 0.95;
    if (error < CLEAR_DIP * worst && error < margin * best.error) best = { lag, error };
    worst = Math.max(worst, error);
  }
  return best.lag;
}
