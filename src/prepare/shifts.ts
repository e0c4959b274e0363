/** A sudden, lasting change of level. What came before is moved to the new level, or the jump would pass for a trend. */
import { mean, median, range } from "../numeric/summary.ts";
import { columnOf } from "../table/dataset.ts";
import { isOff } from "./choices.ts";
import { periodsOf } from "./periods.ts";
import { askedRows, type Passage, passage, type Stage } from "./stage.ts";

/** The rows that are compared on each side of a jump: a season if there is a short one. */
const SPAN = { least: 4, most: 24 };
/** A jump is this many times the usual change between two spans, and this many times any other. */
const JUMP = { usual: 10, others: 3 };

/** Where the one great jump of a series is, and the levels on each side of it. */
function shiftIn(values: Float64Array, span: number): { row: number; before: number; after: number } | null {
  if (values.length < 6 * span) return null;
  const levels = range(values.length - span + 1).map((row) => mean(values.subarray(row, row + span)));
  const changes = levels.slice(span).map((level, at) => level - levels[at]);
  const drift = median(changes);
  const sizes = changes.map((change) => Math.abs(change - drift) || 0);
  const at = sizes.reduce((best, size, other) => (size > sizes[best] ? other : best), 0);
  if (!(sizes[at] > JUMP.usual * median(sizes))) return null;
  // A passing peak comes back down, and a slow rise is spread over many spans.
  if (sizes.some((size, other) => Math.abs(other - at) >= span && JUMP.others * size > sizes[at])) return null;
  const [row, jump] = [at + span, changes[at] - drift];
  const moved = range(span).map((step) => (values[row + step] - values[at + step] - drift) / jump);
  return moved.some((share) => share < 0.5)
    ? null
    : { row, before: levels[at + span] - jump, after: levels[at + span] };
}

/** Each series is searched whenever it is asked about, since a shift may come after the fit. */
export const shiftsStage: Stage<{ span: number; columns: string[] }> = {
  fit(data, { task, scale, choices, known = [] }): { span: number; columns: string[] } | null {
    if (task !== "forecast" || scale !== "tested") return null;
    const period = Math.round(periodsOf(data)[0] ?? 1);
    const columns = data.features
      .filter(({ name, kind }) => kind !== "category" && !known.includes(name) && !isOff(choices, "shifts", [name]))
      .map(({ name }) => name);
    return { span: period > SPAN.most ? SPAN.least : period * Math.ceil(SPAN.least / period), columns };
  },
  forward({ span, columns }, outer): Passage {
    const { data } = outer;
    const width = data.features.length;
    const [values, rows] = [data.values.slice(), askedRows(outer)];
    const moves = data.features.flatMap(({ name }, feature) => {
      const column = columns.includes(name) ? columnOf(data, feature) : null;
      return (column ? data.groups : []).flatMap(({ start, end }) => {
        const own = (column as Float64Array).subarray(start, end);
        const shift = shiftIn(own.subarray(0, own.findLastIndex((value) => !Number.isNaN(value)) + 1), span);
        if (!shift) return [];
        // Moving down by a factor keeps positive values positive.
        const factor = shift.after > 0 && shift.after < shift.before ? shift.after / shift.before : 1;
        const offset = shift.after - factor * shift.before;
        for (let row = 0; row < shift.row; row++) values[(start + row) * width + feature] = factor * own[row] + offset;
        return [
          { feature, factor, offset, earlier: rows[feature].filter((row) => row >= start && row < start + shift.row) },
        ];
      });
    });
    const changed = new Map(moves.map(({ feature }) => [feature, "moved to its latest level"]));
    return passage(outer, { ...outer, data: { ...data, values } }, changed, (table) => {
      for (const { feature, factor, offset, earlier } of moves)
        for (const row of earlier) table[row * width + feature] = (table[row * width + feature] - offset) / factor;
    });
  },
};
