import { type Estimate, estimateMean, runsOf } from "./bootstrap.ts";
import type { Arena, Entry } from "./scorecard.ts";

/** Errors over the cells whose gap length, or horizon, is `from` to `to`. */
export interface ErrorBin {
  from: number;
  to: number;
  cells: number;
  model: Record<"mae" | "crps" | "coverage", Estimate | null>;
  baseline: Record<"mae" | "crps" | "coverage", Estimate | null>;
}

/** `spanOf` gives the bin of the cell at a position in the arena. */
export function errorBins(arena: Arena, entries: Entry[], spanOf: (position: number) => [number, number]): ErrorBin[] {
  const bins = new Map<number, { to: number; items: number[] }>();
  for (const position of arena.cells.keys()) {
    if (Number.isNaN(entries[0].scores.error[position])) continue;
    const [from, to] = spanOf(position);
    const bin = bins.get(from) ?? { to, items: [] };
    bin.items.push(position);
    bins.set(from, bin);
  }
  const absolute = entries.map(({ scores }) => scores.error.map(Math.abs));
  return [...bins]
    .sort(([a], [b]) => a - b)
    .map(([from, { to, items }]) => {
      const [model, baseline] = entries.map(({ scores }, index) => ({
        mae: estimateMean(absolute[index], arena.resampling, items),
        crps: estimateMean(scores.crps, arena.resampling, items),
        coverage: estimateMean(scores.covered, arena.resampling, items),
      }));
      return { from, to, cells: items.length, model, baseline };
    });
}

/** In bins 1, 2, 3-4, 5-8 and so on. `gaps` are all the cells the model could not see. */
export function errorByGapLength(arena: Arena, entries: Entry[], gaps: Int32Array): ErrorBin[] {
  const { length } = runsOf(arena.truth, gaps);
  const lengthAt = new Map(Array.from(gaps, (cell, position) => [cell, length[position]]));
  return errorBins(arena, entries, (position) => {
    const to = 2 ** Math.ceil(Math.log2(lengthAt.get(arena.cells[position]) ?? 1));
    return [Math.floor(to / 2) + 1, to];
  });
}
