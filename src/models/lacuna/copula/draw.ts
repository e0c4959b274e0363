/** A draw is the Gaussian's joint draw, with each cell read off its own learned shape. */
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { within } from "../../common/progress.ts";
import type { FillRequest } from "../../contract.ts";
import { categoryAt } from "../common/mixed-anchor.ts";
import { type Asked, type OpenCopula, unwarpShapes } from "./decoder.ts";
import { clearHole } from "./holes.ts";
import { decode, shapeAt } from "./quantiles.ts";
import type { Shapes } from "./types.ts";

/** One copula's Gaussian ties the gaps together. Their shapes, in z-scores, may come from anywhere. */
export interface Decoding {
  leader: OpenCopula;
  /** Yields the share done. */
  ask(data: Dataset, horizon: number): AsyncGenerator<number, { asked: Asked; shapesAt(cells: Int32Array): Shapes }>;
  /** May tie the gaps otherwise, by rewriting where their draws stand. */
  retie?(asked: Asked, request: FillRequest, standings: Float64Array, random: Random): void;
}

const GAPS_AT_ONCE = 8192;

export function ownDecoding(leader: OpenCopula): Decoding {
  return {
    leader,
    async *ask(data, horizon): ReturnType<Decoding["ask"]> {
      const asked = yield* within(0, 1, leader.ask(data, horizon));
      const shapesAt = (cells: Int32Array): Shapes => {
        const gaps = asked.gapsAt(cells);
        const shapes = leader.decodedShapes(gaps);
        const numbers = range(cells.length).filter((at) => !data.features[gaps.feature[at]].categories);
        if (leader.state.decoder) for (const at of numbers) clearHole(shapeAt(shapes, at), gaps, at);
        return unwarpShapes(shapes, leader.state, (at) => gaps.feature[at]);
      };
      return { asked, shapesAt };
    },
  };
}

/** Yields the share done. */
export async function* drawDecoded(
  decoding: Decoding,
  request: FillRequest,
  random: Random,
): AsyncGenerator<number, Draws> {
  const { data, cells, horizon, draws: count } = request;
  const { asked, shapesAt } = yield* within(0, 0.2, decoding.ask(data, horizon));
  const standing = decoding.leader.anchor.standings(
    asked.answer,
    { ...request, data: asked.data },
    random.fork("anchor"),
  );
  const values = yield* within(0.2, 0.5, standing);
  decoding.retie?.(asked, request, values, random.fork("ties"));
  const [point, levels] = [new Float64Array(cells.length), random.fork("levels")];
  for (let from = 0; from < cells.length; from += GAPS_AT_ONCE) {
    const some = cells.subarray(from, from + GAPS_AT_ONCE);
    const shapes = shapesAt(some);
    some.forEach((cell, at) => {
      const shape = shapeAt(shapes, at);
      const categories = data.features[cell % data.features.length].categories?.length;
      const chances = categories ? Array.from(shape.subarray(0, categories)) : null;
      for (let draw = (from + at) * count; draw < (from + at + 1) * count; draw++) {
        const own = values[draw];
        values[draw] = chances ? categoryAt(chances, Number.isNaN(own) ? levels.uniform() : own) : decode(shape, own);
      }
      point[from + at] = chances ? chances.indexOf(Math.max(...chances)) : decode(shape, 0);
    });
    yield 0.5 + (0.5 * (from + some.length)) / cells.length;
  }
  return { cells, count, values, point };
}
