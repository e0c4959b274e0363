/** Exact draws for a whole file, chunk by chunk so that memory stays flat. */
import { arraySpace, reverseDiffusion, type Sampling } from "../../../diffusion/sampler.ts";
import { normals, type Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset, Group } from "../../../table/dataset.ts";
import { type Draws, positionFrom, positionOf } from "../../../table/draws.ts";
import type { Filling, FillRequest } from "../../contract.ts";
import { centredRows } from "./blocks.ts";
import { Posterior } from "./posterior.ts";
import { GaussianProcess } from "./process.ts";
import type { Block, GaussianState } from "./types.ts";

export interface OpenBlock extends Block {
  process: GaussianProcess;
}

const CHUNK_CELLS = 30_000;
/** Windows of earlier rows that inform a chunk. */
const LOOK_BACK = 6;

export function openBlocks({ blocks, window, lambda }: GaussianState): OpenBlock[] {
  return blocks.map((block) => ({
    ...block,
    process: new GaussianProcess(block.covariance, window, block.features.length, lambda),
  }));
}

/** The data set's cell for a cell of a block's stretch that begins at row `start`. */
export function cellOf(data: Dataset, { features }: Block, start: number, cell: number): number {
  return (start + Math.floor(cell / features.length)) * data.features.length + features[cell % features.length];
}

/** Draws of all the gaps by a sampler, from pure noise. */
function sampled(posterior: Posterior, count: number, sampling: Sampling, random: Random): Float32Array[] {
  const size = posterior.gaps.length;
  const denoiser = posterior.denoiser(new Float64Array(size));
  let last = normals(count * size, random);
  for (const { state } of reverseDiffusion(arraySpace, denoiser, last, sampling, random)) last = state;
  return range(count).map((draw) => last.subarray(draw * size, (draw + 1) * size));
}

/**
 * Goes from the group's end to its start. Each chunk is drawn given the first rows of the chunk after it, so a draw
 * is one coherent path however long the group; with `sampling`, chunks are drawn apart. Yields the rows finished.
 */
function* drawGroup(
  data: Dataset,
  block: OpenBlock,
  group: Group,
  into: Draws,
  random: Random,
  sampling?: Sampling,
): Generator<number> {
  const { window, width } = block.process;
  const chunkRows = Math.max(Math.floor(CHUNK_CELLS / width), window);
  const later: ArrayLike<number>[] = [];
  const firstWanted = into.cells[positionFrom(into.cells, group.start * data.features.length)] / data.features.length;
  for (let end = group.end; end > firstWanted; end -= chunkRows) {
    const start = Math.max(end - chunkRows, group.start);
    const from = Math.max(start - LOOK_BACK * (window - 1), group.start);
    const posterior = new Posterior(
      block.process,
      centredRows(data, block, from, Math.min(end + window - 1, group.end)),
    );
    const gapFrom = (row: number): number => positionFrom(posterior.gaps, (row - from) * width);
    const [first, last] = [gapFrom(start), gapFrom(end)];
    const positions = posterior.gaps.map((cell) => positionOf(into.cells, cellOf(data, block, from, cell)));
    for (const [gap, centre] of posterior.mean().entries()) {
      if (into.point && gap >= first && gap < last && positions[gap] >= 0)
        into.point[positions[gap]] = centre + block.means[posterior.gaps[gap] % width];
    }
    const paths = sampling && sampled(posterior, into.count, sampling, random);
    for (let draw = 0; draw < into.count; draw++) {
      const path = paths?.[draw] ?? posterior.draw(random, later[draw]);
      later[draw] = path.slice(first, gapFrom(start + window - 1));
      for (let gap = first; gap < last; gap++) {
        if (positions[gap] < 0) continue;
        into.values[positions[gap] * into.count + draw] = path[gap] + block.means[posterior.gaps[gap] % width];
      }
    }
    yield end - start;
  }
}

/** A job is one block of columns in a run of groups. */
export function fillGaussian(
  blocks: OpenBlock[],
  { data, cells: wanted, draws: count }: FillRequest,
  sampling?: Sampling,
): Filling {
  const width = data.features.length;
  const runs: Group[][] = [];
  for (const group of data.groups) {
    if (positionFrom(wanted, group.start * width) === positionFrom(wanted, group.end * width)) continue;
    const run = runs.at(-1);
    if (run && (group.end - run[0].start) * width <= CHUNK_CELLS) run.push(group);
    else runs.push([group]);
  }
  return {
    jobs: runs.length * blocks.length,
    async *run(job, random): AsyncGenerator<number, Draws> {
      const [groups, block] = [runs[Math.floor(job / blocks.length)], blocks[job % blocks.length]];
      const [start, end] = [groups[0].start, groups[groups.length - 1].end];
      const own = new Set(block.features);
      const cells = wanted
        .subarray(positionFrom(wanted, start * width), positionFrom(wanted, end * width))
        .filter((cell) => own.has(cell % width));
      // A sampler's answer is its own draws, however far they are from the exact mean.
      const point = sampling ? undefined : new Float64Array(cells.length);
      const draws = { cells, count, values: new Float64Array(cells.length * count), point };
      let finished = 0;
      for (const group of groups) {
        for (const rows of drawGroup(data, block, group, draws, random, sampling)) {
          finished += rows;
          yield finished / (end - start);
        }
      }
      return draws;
    },
  };
}
