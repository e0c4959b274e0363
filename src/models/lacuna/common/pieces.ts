/** A request cut by rows into jobs that are requests of their own. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset, Group } from "../../../table/dataset.ts";
import { type Draws, positionFrom } from "../../../table/draws.ts";
import { takeRows } from "../../../table/windows.ts";
import type { Filling, FillRequest } from "../../contract.ts";

/** The gaps that a job answers, roughly. Each costs a forecast more, since every series is fitted on its own. */
const GAPS = { impute: 8000, forecast: 2500, generate: Infinity };
/** Rows of a series on each side of a piece that inform it. */
const MARGIN = 400;

/** A series is cut only where no gap would be parted, since its two sides would be drawn apart. */
function mayCut({ data, task }: FillRequest, row: number): boolean {
  const width = data.features.length;
  if (data.kind === "table") return true;
  const spans = (value: number, at: number): boolean =>
    Number.isNaN(value) && Number.isNaN(data.values[(row - 1) * width + at]);
  return task === "impute" && !data.values.subarray(row * width, (row + 1) * width).some(spans);
}

/** The rows at which jobs begin, and then the number of rows. */
function cutsOf(request: FillRequest): number[] {
  const { data, cells, task } = request;
  const starts = new Set(data.groups.map(({ start }) => start));
  const each = cells.length / Math.max(Math.round(cells.length / GAPS[task]), 1);
  const cuts = [0];
  for (let at = Math.ceil(each); at < cells.length; at += Math.ceil(each)) {
    let row = Math.max(Math.floor(cells[at] / data.features.length), cuts[cuts.length - 1] + 1);
    while (row < data.rows && !starts.has(row) && !mayCut(request, row)) row++;
    at = positionFrom(cells, row * data.features.length);
    if (at < cells.length) cuts.push(row);
  }
  return [...cuts, data.rows];
}

function stretchesOf({ kind, groups }: Dataset, from: number, to: number): Group[] {
  const margin = kind === "series" ? MARGIN : 0;
  return groups
    .filter(({ start, end }) => end > from && start < to)
    .map((group) => ({ ...group, start: Math.max(group.start, from - margin), end: Math.min(group.end, to + margin) }));
}

/** Each gives its own request, and which of the whole's cells that asks for. */
export function piecesOf(whole: FillRequest): (() => { request: FillRequest; cells: Int32Array })[] {
  const cuts = cutsOf(whole);
  const width = whole.data.features.length;
  return cuts.slice(1).map((end, at) => () => {
    const stretches = stretchesOf(whole.data, cuts[at], end);
    const cells = whole.cells.slice(
      positionFrom(whole.cells, cuts[at] * width),
      positionFrom(whole.cells, end * width),
    );
    const own = {
      data: takeRows(whole.data, stretches),
      cells: cells.map((cell) => cell - stretches[0].start * width),
    };
    return { request: { ...whole, ...own }, cells };
  });
}

export function inPieces(
  whole: FillRequest,
  draw: (piece: FillRequest, random: Random) => AsyncGenerator<number, Draws>,
): Filling {
  const pieces = piecesOf(whole);
  return {
    jobs: pieces.length,
    async *run(job, random): AsyncGenerator<number, Draws> {
      const { request, cells } = pieces[job]();
      return { ...(yield* draw(request, random)), cells };
    },
  };
}
