/** A draw is the Gaussian's joint draw, with each cell read off its own learned shape. */
import type { Random } from "../../../numeric/random.ts";
import type { Draws } from "../../../table/draws.ts";
import { within } from "../../common/progress.ts";
import type { FillRequest } from "../../contract.ts";
import { categoryAt, type MixedAnchor } from "../auto/mixed-anchor.ts";
import type { OpenDecoder, Shape } from "./decoder.ts";
import { type Gap, gapReader } from "./gaps.ts";
import { decode } from "./quantiles.ts";
import type { CopulaState } from "./types.ts";

export interface OpenCopula {
  state: CopulaState;
  anchor: MixedAnchor;
  decoder: OpenDecoder;
}

/** Is shown each gap in turn, with where its draws stand in the anchor's distribution. */
type Watcher = (gap: Gap, shape: Shape, standings: Float64Array) => void;

const GAPS_AT_ONCE = 2048;

/** Yields the share done. */
export async function* drawCopula(
  { state, anchor, decoder }: OpenCopula,
  request: FillRequest,
  random: Random,
  watch?: Watcher,
): AsyncGenerator<number, Draws> {
  const { data, cells, draws: count } = request;
  const answer = yield* within(0, 0.2, anchor.answer(data));
  const values = yield* within(0.2, 0.6, anchor.standings(answer, request, random.fork("anchor")));
  const point = new Float64Array(cells.length);
  const [gapAt, levels] = [gapReader(data, answer, state.layout), random.fork("levels")];
  for (let from = 0; from < cells.length; from += GAPS_AT_ONCE) {
    const gaps = Array.from(cells.subarray(from, from + GAPS_AT_ONCE), gapAt);
    for (const [at, shape] of (await decoder.shapesOf(gaps)).entries()) {
      const { mean, spread, chances } = gaps[at];
      const own = values.subarray((from + at) * count, (from + at + 1) * count);
      watch?.(gaps[at], shape, own.slice());
      const valueAt = (standing: number): number =>
        chances
          ? categoryAt(shape, Number.isNaN(standing) ? levels.uniform() : standing)
          : mean + spread * decode(shape, standing);
      own.set(own.map(valueAt));
      point[from + at] = chances ? shape.indexOf(Math.max(...shape)) : valueAt(0);
    }
    yield 0.6 + (0.4 * (from + gaps.length)) / cells.length;
  }
  return { cells, count, values, point };
}
