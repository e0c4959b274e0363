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
  /** Each of `refits`, opened when it is first needed. */
  opened: OpenBlock[];
}

export interface FillOptions {
  sampling?: Sampling;
  /** Whether the exact medians are wanted too. */
  medians?: boolean;
}

const CHUNK_CELLS = 30_000;
/** Windows of earlier rows that inform a chunk. */
const LOOK_BACK = 6;

export function openBlocks({ blocks, window, lambda }: GaussianState): OpenBlock[] {
  return blocks.map((block) => ({
    ...block,
    process: new GaussianProcess(block.covariance, window, block.features.length, lambda),
    opened: [],
  }));
}

/** The fit that a draw is made from. */
export function refitOf(block: OpenBlock, draw: number): OpenBlock {
  const { refits, features, opened, process } = block;
  if (!refits) return block;
  const at = draw % refits.length;
  opened[at] ??= openBlocks({ ...process, blocks: [{ features, ...refits[at] }] })[0];
  return opened[at];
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
    const solved = new Map<OpenBlock, Posterior>();
    const posteriorOf = (fit: OpenBlock): Posterior => {
      const rows = (): Float64Array => centredRows(data, fit, from, Math.min(end + window - 1, group.end));
      return solved.get(fit) ?? (solved.set(fit, new Posterior(fit.process, rows())).get(fit) as Posterior);
    };
    const fitOf = (draw: number): OpenBlock => (sampling ? block : refitOf(block, draw));
    const { gaps } = posteriorOf(fitOf(0));
    const gapFrom = (row: number): number => positionFrom(gaps, (row - from) * width);
    const [first, last] = [gapFrom(start), gapFrom(end)];
    const positions = gaps.map((cell) => positionOf(into.cells, cellOf(data, block, from, cell)));
    const write = (
      path: ArrayLike<number>,
      { means }: Block,
      values: Float64Array,
      offset: number,
      stride: number,
    ): void => {
      for (let gap = first; gap < last; gap++)
        if (positions[gap] >= 0) values[positions[gap] * stride + offset] = path[gap] + means[gaps[gap] % width];
    };
    if (into.point) write(posteriorOf(block).mean(), block, into.point, 0, 1);
    const paths = sampling && sampled(posteriorOf(block), into.count, sampling, random);
    for (let draw = 0; draw < into.count; draw++) {
      const path = paths?.[draw] ?? posteriorOf(fitOf(draw)).draw(random, later[draw]);
      later[draw] = path.slice(first, gapFrom(start + window - 1));
      write(path, fitOf(draw), into.values, draw, into.count);
    }
    yield end - start;
  }
}

/** A job is one block of columns in a run of groups. */
export function fillGaussian(
  blocks: OpenBlock[],
  { data, cells: wanted, draws: count }: FillRequest,
  { sampling, medians }: FillOptions = {},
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
      const point = medians ? new Float64Array(cells.length) : undefined;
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
