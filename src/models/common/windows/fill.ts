/** Filling a whole file with a model that sees one window at a time. */
import type { Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import { type Draws, positionFrom } from "../../../table/draws.ts";
import type { Window } from "../../../table/windows.ts";
import type { Filling, FillRequest } from "../../contract.ts";

export interface WindowLayout {
  /** Rows in a window. To forecast, history and horizon together. */
  length: number;
  /** Rows at each edge that serve as context only, where the group goes on. */
  margin: number;
  windowsPerJob: number;
  /** [length, features]: the model's own median, where it has one. */
  pointOf?(window: Window): ArrayLike<number>;
}

/** Yields the share done, and returns [windows, draws, length, features]. */
export type DrawWindows = (windows: Window[], random: Random) => AsyncGenerator<number, Float32Array>;

/** A window answers the request's cells at positions `from` to `to` - 1. */
interface PlannedWindow extends Window {
  from: number;
  to: number;
}

/** Covers the wanted cells with as few windows as keep them off the margins, each centred on its cells. */
function planWindows({ data, cells, task }: FillRequest, { length, margin }: WindowLayout): PlannedWindow[] {
  const width = data.features.length;
  const rowAt = (position: number): number => Math.floor(cells[position] / width);
  const edge = task === "impute" ? margin : 0;
  const planned: PlannedWindow[] = [];
  for (const group of data.groups) {
    const end = positionFrom(cells, group.end * width);
    const latestStart = Math.max(group.end - length, group.start);
    for (let from = positionFrom(cells, group.start * width); from < end; from = planned[planned.length - 1].to) {
      if (task === "forecast") {
        planned.push({ start: group.end - length, group, from, to: end });
        continue;
      }
      const reach = clamp(rowAt(from) - edge, group.start, latestStart) + length;
      const to = reach >= group.end ? end : positionFrom(cells, (reach - edge) * width);
      const centred = Math.ceil((rowAt(from) + rowAt(to - 1) + 1 - length) / 2);
      planned.push({ start: clamp(centred, group.start, latestStart), group, from, to });
    }
  }
  return planned;
}

export function fillByWindows(request: FillRequest, layout: WindowLayout, drawWindows: DrawWindows): Filling {
  const planned = planWindows(request, layout);
  const width = request.data.features.length;
  const size = layout.length * width;
  const count = request.draws;
  return {
    jobs: Math.ceil(planned.length / layout.windowsPerJob),
    async *run(job, random): AsyncGenerator<number, Draws> {
      const windows = planned.slice(job * layout.windowsPerJob, (job + 1) * layout.windowsPerJob);
      const drawn = yield* drawWindows(windows, random);
      const first = windows[0].from;
      const cells = request.cells.slice(first, windows[windows.length - 1].to);
      const values = new Float64Array(cells.length * count);
      const point = layout.pointOf && new Float64Array(cells.length);
      windows.forEach((window, index) => {
        const { start, from, to } = window;
        const own = layout.pointOf?.(window);
        for (let position = from; position < to; position++) {
          const within = request.cells[position] - start * width;
          if (point && own) point[position - first] = own[within];
          for (let draw = 0; draw < count; draw++) {
            values[(position - first) * count + draw] = drawn[(index * count + draw) * size + within];
          }
        }
      });
      return { cells, count, values, ...(point && { point }) };
    },
  };
}
