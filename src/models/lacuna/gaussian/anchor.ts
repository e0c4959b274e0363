/** The Gaussian's answer for every gap, which other models then correct. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Draws, drawsAt, positionOf } from "../../../table/draws.ts";
import { mapEvents } from "../../apply.ts";
import type { FillRequest } from "../../contract.ts";
import { centredRows } from "./blocks.ts";
import { cellOf, fillGaussian, type OpenBlock } from "./fill.ts";
import { fitGaussian } from "./fit.ts";
import { gaussian } from "./index.ts";
import { Posterior } from "./posterior.ts";
import type { GaussianState } from "./types.ts";

/** Both [rows, features]. An observed cell has its own value, and a spread of 0. */
export interface Anchor {
  mean: Float64Array;
  spread: Float64Array;
}

const CHUNK_CELLS = 30_000;
/** Windows of rows on each side that inform a chunk. */
const CONTEXT = 3;

/** Fits the Gaussian with its usual settings, yielding the share done. A `window` of 0 is its own choice. */
export function fitAnchor(data: Dataset, window = 0): AsyncGenerator<number, GaussianState> {
  return mapEvents(fitGaussian(data, { ...gaussian.presets.quick, window }), (event) =>
    event.type === "progress" ? event.done : undefined,
  );
}

/** Yields the share done. */
export function* anchorOf(blocks: OpenBlock[], data: Dataset): Generator<number, Anchor> {
  const anchor = { mean: data.values.slice(), spread: new Float64Array(data.values.length) };
  for (const [index, block] of blocks.entries()) {
    const { window, width } = block.process;
    const [chunk, margin] = [Math.ceil(CHUNK_CELLS / width), CONTEXT * (window - 1)];
    for (const group of data.groups) {
      for (let start = group.start; start < group.end; start += chunk) {
        const [from, end] = [Math.max(start - margin, group.start), Math.min(start + chunk, group.end)];
        const posterior = new Posterior(
          block.process,
          centredRows(data, block, from, Math.min(end + margin, group.end)),
        );
        const [mean, { offsets, entries }] = [posterior.mean(), posterior.covariance()];
        posterior.gaps.forEach((within, gap) => {
          if (within < (start - from) * width || within >= (end - from) * width) return;
          const cell = cellOf(data, block, from, within);
          anchor.mean[cell] = mean[gap] + block.means[within % width];
          anchor.spread[cell] = Math.sqrt(entries[offsets[gap]]);
        });
        yield (index + end / data.rows) / blocks.length;
      }
    }
  }
  return anchor;
}

/** Standard normal at each of the request's cells, with the anchor's own correlations between them. */
export async function* anchorNoise(
  blocks: OpenBlock[],
  anchor: Anchor,
  request: FillRequest,
  random: Random,
): AsyncGenerator<number, Draws> {
  const { cells, draws: count } = request;
  const values = new Float64Array(cells.length * count);
  const filling = fillGaussian(blocks, request);
  for (let job = 0; job < filling.jobs; job++) {
    const part = yield* mapEvents(filling.run(job, random.fork(job)), (done) => (job + done) / filling.jobs);
    part.cells.forEach((cell, index) => {
      const standard = drawsAt(part, index).map((value) => (value - anchor.mean[cell]) / anchor.spread[cell]);
      values.set(standard, positionOf(cells, cell) * count);
    });
  }
  return { cells, count, values };
}
