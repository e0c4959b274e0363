/** Last value and seasonal naive: copy the nearest value a whole number of periods away, plus a change seen in the past. */
import { unrepeated } from "../../../numeric/random.ts";
import { seasonToRepeat } from "../../../prepare/periods.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { longestGroup, takeRows } from "../../../table/windows.ts";
import type { FitEvent, Fitted, Implementation } from "../../contract.ts";
import { fillAtOnce } from "../single-job.ts";
import { typicalValues } from "./point.ts";
import type { RepeatState, SeasonalSettings } from "./types.ts";

const PAST_ROWS = 4000;
const PAST_CELLS = 400_000;
const HISTORY_ROWS = 96;

async function* fitRepeat(data: Dataset, asked: number): AsyncGenerator<FitEvent<RepeatState>, RepeatState> {
  const typical = typicalValues(data);
  const longest = longestGroup(data);
  const group = data.groups.find(({ start, end }) => end - start === longest) ?? data.groups[0];
  const rows = Math.min(longest, PAST_ROWS, Math.ceil(PAST_CELLS / typical.length));
  const recent = takeRows(data, [{ ...group, start: group.end - rows }]);
  const values = interpolated(recent, (feature) => typical[feature]);
  const period = asked || seasonToRepeat(data);
  if (!asked) {
    const text = period > 1 ? `The season is ${period} rows long.` : "No season was found, so the last value repeats.";
    yield { type: "note", text };
  }
  yield { type: "progress", stage: "Collecting past errors", done: 1 };
  return { period, typical, past: Float32Array.from(values) };
}

/** For each cell, the row it copies: the last with a value at its place in the season, else the next, else -1. */
function sourceRows({ values, features, groups }: Dataset, period: number): Int32Array {
  const width = features.length;
  const stride = period * width;
  const sources = new Int32Array(values.length).fill(-1);
  for (const group of groups) {
    const [from, to] = [group.start * width, group.end * width];
    for (let cell = from; cell < to; cell++) {
      if (!Number.isNaN(values[cell])) sources[cell] = Math.floor(cell / width);
      else if (cell - stride >= from) sources[cell] = sources[cell - stride];
    }
    for (let cell = to - stride - 1; cell >= from; cell--) {
      if (sources[cell] < 0) sources[cell] = sources[cell + stride];
    }
  }
  return sources;
}

function openRepeat({ period, typical, past }: RepeatState): Fitted {
  const width = typical.length;
  const pastRows = past.length / width;
  return {
    window: Math.max(2 * period, HISTORY_ROWS),
    fill: (request) => {
      const { values, features } = request.data;
      const sources = sourceRows(request.data, period);
      const copied = (cell: number): number =>
        sources[cell] < 0 ? Number.NaN : values[sources[cell] * width + (cell % width)];
      const prepare: Parameters<typeof fillAtOnce>[1] = (random) => {
        const roomFor = (span: number): number =>
          pastRows - Math.min(Math.max(span, request.horizon + period), Math.floor(pastRows / 2));
        // A draw reads the past at one fixed offset, which makes its errors a path, shared by all columns.
        const picks = Array.from({ length: request.draws }, () => random.integer(pastRows));
        const offsets = unrepeated(picks, roomFor(0));
        return (cell, draw) => {
          const [row, column, source] = [Math.floor(cell / width), cell % width, sources[cell]];
          const pastAt = (at: number): number => past[at * width + column];
          if (source < 0) return pastAt((row + offsets[draw]) % pastRows);
          if (features[column].kind === "category") return values[source * width + column];
          const span = Math.min(Math.abs(row - source), Math.floor(pastRows / 2));
          const origin = (source + offsets[draw]) % roomFor(span);
          return values[source * width + column] + Math.sign(row - source) * (pastAt(origin + span) - pastAt(origin));
        };
      };
      return fillAtOnce(request, prepare, copied);
    },
  };
}

export const repeatLast: Implementation<Record<string, never>, RepeatState> = {
  fit: (data) => fitRepeat(data, 1),
  open: openRepeat,
};

export const repeatSeason: Implementation<SeasonalSettings, RepeatState> = {
  fit: (data, { settings }) => fitRepeat(data, settings.period),
  open: openRepeat,
};
