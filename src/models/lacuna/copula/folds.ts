/** Which rows each fold holds out, and an anchor that has never seen them. */
import type { Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import { type Dataset, type Group, gapsOf } from "../../../table/dataset.ts";
import { completed } from "../../../table/draws.ts";
import { takeRows } from "../../../table/windows.ts";
import { resultOf } from "../../apply.ts";
import { within } from "../../common/progress.ts";
import { withIndicators } from "../auto/indicators.ts";
import type { MixedAnchor } from "../auto/mixed-anchor.ts";
import { anchorNoise } from "../gaussian/anchor.ts";
import { openBlocks } from "../gaussian/fill.ts";
import { fitGaussian } from "../gaussian/fit.ts";
import { openAnchor } from "./layout.ts";
import type { CopulaState } from "./types.ts";

export interface Folding {
  count: number;
  of(row: number): number;
}

const STRETCH_ROWS = 96;
const FEWEST_STRETCHES_EACH = 3;

/** Rehearsals of nearby cells are near copies, so a series is held out by whole stretches. */
export function foldingOf({ kind, rows }: Dataset, count: number, horizon: number): Folding {
  const longest = kind === "table" ? 1 : Math.max(STRETCH_ROWS, 4 * horizon);
  const stretch = clamp(Math.floor(rows / (FEWEST_STRETCHES_EACH * count)), 1, longest);
  return { count, of: (row) => Math.floor(row / stretch) % count };
}

function withoutFold(data: Dataset, folding: Folding, fold: number): Dataset {
  const kept: Group[] = [];
  for (const { start, end } of data.groups) {
    for (let row = start; row < end; row++) {
      if (folding.of(row) === fold) continue;
      if (row > start && folding.of(row - 1) !== fold) kept[kept.length - 1].end++;
      else kept.push({ name: "", start: row, end: row + 1 });
    }
  }
  const rest = takeRows(data, kept);
  return data.kind === "table" ? { ...rest, groups: [{ name: "", start: 0, end: rest.rows }] } : rest;
}

/**
 * The Gaussian errs less on the cells it was fitted to than on true gaps, and bands learned from those errors would be
 * too narrow. The gaps are drawn once beforehand, which spares each fit its rounds of EM. Yields the share done.
 */
export async function* blindAnchors(
  state: CopulaState,
  data: Dataset,
  folding: Folding,
  random: Random,
): AsyncGenerator<number, MixedAnchor[]> {
  const seen = withIndicators(data, state.indicators);
  const unscaled = { mean: seen.values.map(() => 0), spread: seen.values.map(() => 1) };
  const request = { task: "impute" as const, horizon: 0, data: seen, cells: gapsOf(seen), draws: 1 };
  const drawn = yield* within(0, 0.2, anchorNoise(openBlocks(state.gaussian), unscaled, request, random));
  const whole = { ...seen, values: completed(seen, drawn, 0) };
  const { window, lambda } = state.gaussian;
  const settings = { window, lambda, rounds: 0, sampler: "exact", sampleSteps: 1 };
  const anchors: MixedAnchor[] = [];
  for (let fold = 0; fold < folding.count; fold++) {
    const gaussian = await resultOf(fitGaussian(withoutFold(whole, folding, fold), settings));
    anchors.push(openAnchor({ ...state, gaussian }));
    yield 0.2 + (0.8 * anchors.length) / folding.count;
  }
  return anchors;
}
