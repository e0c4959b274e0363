/** Filling gaps: at random to begin with, then by a round trip through each pair of networks. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { read } from "../../../tensor/index.ts";
import { withKnown } from "../../common/known.ts";
import type { Rows } from "../../common/rows/batches.ts";
import { blocksOf, categoryOf, extentsOf, scalingOf, tameScaling } from "../../common/rows/columns.ts";
import type { Pair } from "./networks.ts";
import type { Marginals, McFlowSettings } from "./types.ts";

const ROWS_PER_PASS = 2048;

export function marginalsOf(data: Dataset, kind: McFlowSettings["scaling"]): Marginals {
  const scaling = kind === "min-max" ? scalingOf(data, ({ low, high }) => [low, high - low]) : tameScaling(data);
  const scaled = (value: number, at: number): number => (value - scaling.offset[at]) / scaling.scale[at];
  const extents = extentsOf(data);
  const columns = blocksOf(data.features).map((block) => {
    const first = columnOf(data, block.start);
    const seen = range(data.rows).filter((row) => !Number.isNaN(first[row]));
    const values = Float32Array.from(seen, (row) =>
      block.category
        ? categoryOf(block, extents, (at) => data.values[row * extents.length + at])
        : scaled(first[row], block.start),
    );
    return { block, values: values.sort() };
  });
  return {
    scaling,
    columns,
    bounds: extents.map(({ low, high }, at) => ({ low: scaled(low, at), high: scaled(high, at) })),
  };
}

/** Each gap takes a random observed value of its column; a category takes one whole value. */
export function randomFill({ shape, values, observed }: Rows, { columns, bounds }: Marginals, random: Random): Rows {
  const filled = values.slice();
  for (let first = 0; first < filled.length; first += shape[1]) {
    for (const { block, values: seen } of columns) {
      if (observed[first + block.start]) continue;
      const value = seen[random.integer(seen.length)];
      for (let part = 0, at = block.start; part < block.size; part++, at++) {
        filled[first + at] = block.category ? bounds[at][part === value ? "high" : "low"] : value;
      }
    }
  }
  return { shape, values: filled, observed };
}

async function roundTrip({ flow, latent }: Pair, rows: Rows, { bounds }: Marginals): Promise<Rows> {
  const width = bounds.length;
  const decoded = new Float32Array(rows.values.length);
  for (let from = 0; from < decoded.length; from += ROWS_PER_PASS * width) {
    const part = rows.values.slice(from, from + ROWS_PER_PASS * width);
    const shape = [part.length / width, width];
    decoded.set(await read(() => flow.inverse(latent(flow.forward(tf.tensor(part, shape)).rows)).rows), from);
  }
  const inRange = decoded.map((value, cell) => clamp(value, bounds[cell % width].low, bounds[cell % width].high));
  return { ...rows, values: withKnown(rows, inRange) };
}

/** Overwrites the gaps with the rows' round trip, kept inside each column's observed range. */
export async function* refill(
  pair: Pair,
  rows: Rows,
  marginals: Marginals,
  repeats: number,
): AsyncGenerator<number, Rows> {
  let table = rows;
  for (let trip = 1; trip <= repeats; trip++) {
    table = await roundTrip(pair, table, marginals);
    yield trip / repeats;
  }
  return table;
}
