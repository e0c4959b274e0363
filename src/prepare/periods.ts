/** The lengths of a file's seasons, in rows: those that its calendar suggests, and one that its values show. */
import { mean, range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import type { Dataset, TimeStep } from "../table/dataset.ts";
import { interpolated } from "../table/interpolate.ts";
import { longestGroup, takeRows } from "../table/windows.ts";

const DAY = 86_400_000;
const LONGEST_PERIOD = 400;
const SAMPLED = { series: 24, columns: 16, rows: 1600, cells: 30_000 };
/** A dip must undercut the worst shorter lag by this much to count as a season. */
const CLEAR_DIP = 0.9;

function calendarPeriods(step: TimeStep | undefined): number[] {
  if (!step || step.unit === "counter") return [];
  const cycles = { month: [12], "business-day": [5, 260.9], millisecond: [DAY, 7 * DAY, 365.25 * DAY] }[step.unit];
  return cycles.map((cycle) => cycle / step.size).filter((period) => period >= 2);
}

/** By lag, how far a series is from itself that many rows earlier, once its drift is allowed for. */
function distancesOf(data: Dataset): number[] {
  const numbers = range(data.features.length).filter((feature) => data.features[feature].kind !== "category");
  const longest = Math.min(longestGroup(data), SAMPLED.rows);
  const columns = thin(numbers, SAMPLED.columns);
  const most = Math.min(SAMPLED.series, Math.ceil(SAMPLED.cells / (longest * columns.length)));
  const groups = thin(
    data.groups.filter(({ start, end }) => end - start >= 0.7 * longest),
    most,
  );
  const recent = takeRows(
    data,
    groups.map((group) => ({ ...group, start: Math.max(group.start, group.end - longest) })),
  );
  const values = interpolated(recent);
  const lags = Math.min(LONGEST_PERIOD, Math.floor(0.4 * longest));
  const curves = recent.groups.flatMap(({ start, end }) =>
    columns.map((feature) => {
      const own = Float64Array.from(
        range(end - start),
        (row) => values[(start + row) * data.features.length + feature],
      );
      const curve = range(lags).map((below) => {
        const count = own.length - below - 1;
        let [drift, sum] = [0, 0];
        for (let row = 0; row < count; row++) drift += (own[row + below + 1] - own[row]) / count;
        for (let row = 0; row < count; row++) sum += Math.abs(own[row + below + 1] - own[row] - drift);
        return sum / count;
      });
      const usual = mean(curve);
      return curve.map((distance) => distance / usual);
    }),
  );
  return [0, ...range(lags).map((below) => mean(curves.map((curve) => curve[below])))];
}

/** The lag at which the series most resemble themselves again after moving away, or 1 if they never do. */
function shownPeriod(distances: number[]): number {
  let best = { lag: 1, distance: Infinity };
  let worst = 0;
  for (let lag = 1; lag < distances.length; lag++) {
    const distance = distances[lag];
    // A multiple of the period fits about as well as the period, so a longer lag must be clearly better.
    const margin = lag === best.lag + 1 ? 1 : 0.9;
    if (distance < CLEAR_DIP * worst && distance < margin * best.distance) best = { lag, distance };
    worst = Math.max(worst, distance);
  }
  return best.distance < 0.8 * Math.max(...distances.slice(0, best.lag)) ? best.lag : 1;
}

/** Ascending. A calendar's period is listed even if the series ignore it, since each method tests that for itself. */
export function periodsOf(data: Dataset): number[] {
  const calendar = calendarPeriods(data.time?.step).filter(
    (period) => period <= Math.min(longestGroup(data), SAMPLED.rows / 2),
  );
  const shown = shownPeriod(distancesOf(data));
  const isNear = (a: number, b: number): boolean => Math.abs(a / b - Math.round(a / b)) < 0.05 && a / b > 0.5;
  // Beside a calendar's own, a season needs many cycles to be believed.
  const isNew =
    shown > 1 &&
    longestGroup(data) >= (calendar.length > 0 ? 6 : 0) * shown &&
    !calendar.some((period) => isNear(shown, period) || isNear(period, shown));
  return (isNew ? [shown, ...calendar.filter((period) => period > shown)] : calendar).sort((a, b) => a - b);
}

/** The one season to repeat: the calendar's, if the series return to themselves there, or else the one they show. */
export function seasonToRepeat(data: Dataset): number {
  const distances = distancesOf(data);
  const shown = shownPeriod(distances);
  const calendar = calendarPeriods(data.time?.step)
    .map(Math.round)
    .filter((period) => period <= longestGroup(data));
  if (calendar.includes(shown)) return shown;
  const [first] = calendar;
  // A series too short to tell is given its calendar's.
  const returns = first !== undefined && !(distances[first] > CLEAR_DIP * Math.max(...distances.slice(0, first)));
  return returns && (shown === 1 || shown % first === 0) ? first : shown;
}

export function periodsNote(periods: number[]): string {
  if (periods.length === 0) return "No season was found.";
  const lengths = new Intl.ListFormat("en-GB").format(periods.map((period) => String(Number(period.toFixed(1)))));
  return `Each series is tested for ${periods.length > 1 ? "seasons" : "a season"} of ${lengths} rows.`;
}
