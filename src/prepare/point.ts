/** The one value that stands for each cell in the filled table. */
import { mean, median } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { type Draws, drawsAt, pointAt, pointValue } from "../table/draws.ts";
import { listed } from "../table/wording.ts";
import type { PointChoice } from "./choices.ts";

/** Medians that sum to this share less than the draws do, and by more than chance, mislead whoever adds them up. */
const SHORTFALL = 0.15;
const FEWEST_CELLS = 7;

/** An angle's draws, unwrapped around their mean direction. */
function unwrapped(values: Float64Array, period: number): Float64Array {
  const [sine, cosine] = [Math.sin, Math.cos].map((part) =>
    mean(values.map((value) => part((2 * Math.PI * value) / period))),
  );
  const centre = (period * Math.atan2(sine, cosine)) / (2 * Math.PI);
  return values.map((value) => value - period * Math.round((value - centre) / period));
}

export function pointsOf({ features }: Dataset, draws: Draws, choice: PointChoice): Float64Array {
  const carried = features.map(() => 0);
  return Float64Array.from(draws.cells, (cell, position) => {
    const at = cell % features.length;
    const [values, period] = [drawsAt(draws, position), draws.periods?.[at]];
    if (choice === "draw") return values[0];
    if (features[at].kind === "category") return pointValue(values, features[at]);
    const own = choice === "median" ? (draws.point?.[position] ?? Number.NaN) : Number.NaN;
    if (!Number.isNaN(own)) return own;
    const point = (choice === "mean" ? mean : median)(period ? unwrapped(values, period) : values);
    if (choice === "median" || period || features[at].kind !== "integer") return point;
    // What rounding takes from one cell goes to the next, or small means would all become 0.
    const whole = Math.min(Math.max(Math.round(point + carried[at]), Math.floor(point)), Math.ceil(point));
    carried[at] += point - whole;
    return whole;
  });
}

/** Names the columns, such as demand that is mostly zero, whose medians add up to far less than is to be expected. */
export function shortfallNote({ features }: Dataset, draws: Draws): string | null {
  if (draws.count < 5) return null;
  const sums = features.map(() => ({ cells: 0, points: 0, least: Infinity, draws: new Float64Array(draws.count) }));
  draws.cells.forEach((cell, position) => {
    const own = sums[cell % features.length];
    own.cells++;
    own.points += pointAt(draws, position, features[cell % features.length]);
    drawsAt(draws, position).forEach((value, draw) => {
      own.draws[draw] += value;
      own.least = Math.min(own.least, value);
    });
  });
  const short = [...sums.keys()].filter((at) => {
    const { cells, points, least, draws: totals } = sums[at];
    if (features[at].kind === "category" || draws.periods?.[at] || cells < FEWEST_CELLS || least < 0) return false;
    return (
      points < (1 - SHORTFALL) * mean(totals) && totals.filter((total) => total > points).length > 0.8 * draws.count
    );
  });
  if (short.length === 0) return null;
  const [points, expected] = [sums[short[0]].points, mean(sums[short[0]].draws)].map((sum) =>
    Number(sum.toPrecision(3)).toLocaleString("en-US"),
  );
  const names = listed(
    short.map((at) => features[at].name),
    3,
  );
  return `The values given for ${names} are medians, which do not add up: ${short.length > 1 ? "the first column's" : "they"} sum to ${points}, where ${expected} is expected. For totals, write the mean instead (--point mean, or "Value written" in the settings).`;
}
