/** Which rows each fold holds out, and an anchor that has never seen them. */
import type { Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import { type Dataset, type Group, gapsOf } from "../../../table/dataset.ts";
import { completed } from "../../../table/draws.ts";
import { takeRows } from "../../../table/windows.ts";
import { resultOf } from "../../apply.ts";
import { withIndicators } from "../common/indicators.ts";
import type { MixedAnchor } from "../common/mixed-anchor.ts";
import { anchorNoise } from "../gaussian/anchor.ts";
import { openBlocks } from "../gaussian/fill.ts";
import { fitGaussian } from "../gaussian/fit.ts";
import { openAnchor } from "./layout.ts";
import type { CopulaState } from "./types.ts";

export interface Folding {
  count: number;
  of(row: number): number;
}

const STRETCH_ROWS = 200;
const FEWEST_STRETCHES_EACH = 3;

/** Rehearsals of nearby cells are near copies, so a series is held out by whole stretches. */
export function foldingOf({ kind, rows }: Dataset, count: number, horizon: number): Folding {
  const longest = kind === "table" ? 1 : Math.max(STRETCH_ROWS, 4 * horizon);
  const stretch = clamp(Math.floor(rows / (FEWEST_STRETCHES_EACH * count)), 1, longest);
  return { count, of: (row) => Math.floor(row / stretch) % count };
}

/** The runs of rows that pass the test, as one data set. */
export function rowsWhere(data: Dataset, keep: (row: number) => boolean): Dataset {
  const kept: Group[] = [];
  for (const { start, end } of data.groups) {
    for (let row = start; row < end; row++) {
      if (!keep(row)) continue;
      if (row > start && keep(row - 1)) kept[kept.length - 1].end++;
      else kept.push({ name: "", start: row, end: row + 1 });
    }
  }
  const rest = takeRows(data, kept);
  return data.kind === "table" ? { ...rest, groups: [{ name: "", start: 0, end: rest.rows }] } : rest;
}

/**
 * The Gaussian errs less on the cells it was fitted to than on true gaps, and bands learned from those errors would be
 * too narrow. The gaps are drawn once beforehand, which spares the fit its rounds of EM.
 */
export async function blindAnchor(
  state: CopulaState,
  data: Dataset,
  isHeld: (row: number) => boolean,
  random: Random,
): Promise<MixedAnchor> {
  const seen = withIndicators(
    rowsWhere(data, (row) => !isHeld(row)),
    state.indicators,
  );
  const unscaled = { mean: new Float64Array(seen.values.length), spread: new Float64Array(seen.values.length).fill(1) };
  const request = { task: "impute" as const, horizon: 0, data: seen, cells: gapsOf(seen), draws: 1 };
  const drawn = await resultOf(anchorNoise(openBlocks(state.gaussian), unscaled, request, random));
  const { window, lambda } = state.gaussian;
  const settings = { window, lambda, rounds: 0, sampler: "exact", sampleSteps: 1 };
  const gaussian = await resultOf(fitGaussian({ ...seen, values: completed(seen, drawn, 0) }, settings));
  return openAnchor({ ...state, gaussian });
}
