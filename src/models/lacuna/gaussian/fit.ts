/** Fits the mean and window covariance by EM, on windows at every offset. */
import { clamp, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { longestGroup } from "../../../table/windows.ts";
import type { FitEvent } from "../../contract.ts";
import { centredRows, groupColumns } from "./blocks.ts";
import { WindowMoments } from "./moments.ts";
import { Posterior } from "./posterior.ts";
import { GaussianProcess } from "./process.ts";
import type { Block, GaussianSettings, GaussianState } from "./types.ts";

interface Stretch {
  start: number;
  end: number;
}

const WINDOW_CELLS = 336;
const LARGEST_BLOCK = 48;
/** Observed rows needed for each cell of the window. With fewer, the covariance overfits and the bands are too narrow. */
const ROWS_PER_CELL = 13;
const LONG_GAP = { rows: 96, share: 0.15 };
const STRETCH_ROWS = 2000;
/** Multiplications in one round of EM. A longer file is fitted on evenly spread stretches of it. */
const ROUND_BUDGET = 1.5e9;

function gapShareOf({ values }: Dataset): number {
  return values.reduce((sum, value) => sum + Number(Number.isNaN(value)), 0) / values.length;
}

/** About 336 cells, and fewer where the file has too few rows to pin down so large a covariance. */
function chooseWindow(data: Dataset, width: number, asked: number): number {
  if (data.kind === "table") return 1;
  const usual = clamp(Math.floor(WINDOW_CELLS / width), 8, 48);
  const supported = Math.max(Math.round((data.rows * (1 - gapShareOf(data))) / (ROWS_PER_CELL * width)), 2);
  return Math.max(Math.min(asked || Math.min(usual, supported), Math.ceil(longestGroup(data) / 2)), 1);
}

export function chooseStretches(data: Dataset, window: number, width: number): Stretch[] {
  const stretches = data.groups.flatMap(({ start, end }) => {
    const count = end - start < window ? 0 : Math.max(Math.floor((end - start) / Math.max(STRETCH_ROWS, window)), 1);
    const edge = (index: number): number => start + Math.round(((end - start) * index) / count);
    return Array.from({ length: count }, (_, index) => ({ start: edge(index), end: edge(index + 1) }));
  });
  const gapShare = gapShareOf(data);
  const band = gapShare * window * width;
  const cost = data.values.length * (3 * window * width + 2 * gapShare * band ** 2);
  const count = Math.min(Math.ceil((stretches.length * ROUND_BUDGET) / cost), stretches.length);
  return Array.from({ length: count }, (_, index) => stretches[Math.floor(((index + 0.5) * stretches.length) / count)]);
}

/**
 * Straight lines across the gaps. One that spans much of a series would teach that the column hardly moves, which a few
 * rounds cannot undo, so it replays the column's own values instead.
 */
function startingValues(data: Dataset): Float64Array {
  const [values, width] = [interpolated(data), data.features.length];
  for (const { start, end } of data.groups.filter((group) => group.end - group.start > LONG_GAP.rows)) {
    for (let feature = 0; feature < width; feature++) {
      const seen = range(end - start).filter((row) => !Number.isNaN(data.values[(start + row) * width + feature]));
      const edges = [-1, ...seen, end - start];
      for (let at = 1; at < edges.length && seen.length > 1; at++) {
        const length = edges[at] - edges[at - 1] - 1;
        for (let step = 0; length > Math.max(LONG_GAP.rows, LONG_GAP.share * (end - start)) && step < length; step++) {
          // There and back, so that the replay has no jumps.
          const place = Math.abs(((step + seen.length - 1) % (2 * seen.length - 2)) - seen.length + 1);
          values[(start + edges[at - 1] + 1 + step) * width + feature] =
            data.values[(start + seen[place]) * width + feature];
        }
      }
    }
  }
  return values;
}

export async function* fitGaussian(
  data: Dataset,
  { window: asked, lambda, rounds }: GaussianSettings,
): AsyncGenerator<FitEvent<GaussianState>, GaussianState> {
  const bridged = data.kind === "series" ? startingValues(data) : data.values.map((value) => value || 0);
  const columnBlocks = groupColumns(bridged, data.features.length, LARGEST_BLOCK);
  const window = chooseWindow(data, columnBlocks[0].length, asked);
  const stretches = chooseStretches(data, window, columnBlocks[0].length);
  const rows = stretches.reduce((sum, { start, end }) => sum + end - start, 0);
  if (rows < data.rows / 2) yield { type: "note", text: `The Gaussian was fitted on ${rows} of ${data.rows} rows.` };
  // Filling a table's gaps with means is a poorer start than interpolating a series', and its rounds cost little.
  const lastRound = data.values.some(Number.isNaN) ? rounds * (window === 1 ? 4 : 1) : 0;
  const blocks: Block[] = [];
  for (const features of columnBlocks) {
    const width = features.length;
    const block: Block = { features, means: features.map(() => 0), covariance: new Float64Array() };
    for (let round = 0; round <= lastRound; round++) {
      const process = round > 0 && new GaussianProcess(block.covariance, window, width, lambda);
      const moments = new WindowMoments(window, width);
      const shifts = features.map(() => 0);
      for (const [index, { start, end }] of stretches.entries()) {
        const filled = centredRows(process ? data : { ...data, values: bridged }, block, start, end);
        const posterior = process && new Posterior(process, filled);
        if (posterior) for (const [gap, value] of posterior.mean().entries()) filled[posterior.gaps[gap]] = value;
        moments.add(filled, posterior ? { gaps: posterior.gaps, covariance: posterior.covariance() } : undefined);
        for (let cell = 0; cell < filled.length; cell++) shifts[cell % width] += filled[cell] / rows;
        const done = (blocks.length + (round + (index + 1) / stretches.length) / (lastRound + 1)) / columnBlocks.length;
        yield { type: "progress", stage: "Fitting the Gaussian", done };
      }
      block.covariance = moments.covariance();
      // The covariance stays a moment about the mean it was measured from, which keeps it positive.
      if (round < lastRound) block.means = block.means.map((centre, column) => centre + shifts[column]);
    }
    blocks.push(block);
  }
  return { window, lambda, blocks };
}
