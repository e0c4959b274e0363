import type { Random } from "../../numeric/random.ts";
import type { Draws } from "../../table/draws.ts";
import type { Filling, FillRequest } from "../contract.ts";

/** For models too quick to be worth sharing out. `prepare` returns the function that gives one cell's draw. */
export function fillAtOnce(
  { cells, draws: count }: FillRequest,
  prepare: (random: Random) => (cell: number, draw: number) => number,
  pointOf?: (cell: number) => number,
): Filling {
  return {
    jobs: 1,
    async *run(_job, random): AsyncGenerator<number, Draws> {
      const valueAt = prepare(random);
      const values = Float64Array.from({ length: cells.length * count }, (_, at) =>
        valueAt(cells[Math.floor(at / count)], at % count),
      );
      yield 1;
      return { cells, count, values, ...(pointOf && { point: Float64Array.from(cells, pointOf) }) };
    },
  };
}
