/** A row's candidate fillings, and resampling among them. */
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { noise, read, readAll } from "../../../tensor/index.ts";
import { normalisedWeights, resample } from "../../common/importance/weights.ts";
import type { Rows } from "../../common/rows/batches.ts";
import type { ColumnBlock } from "../../common/rows/columns.ts";
import { noiseFrom, passOf } from "./bound.ts";
import type { Network } from "./network.ts";
import type { Candidates } from "./probe.ts";
import type { ImIwaeSettings } from "./types.ts";

const VALUES_PER_PASS = 2 ** 18;

/** The widest activation of one candidate. */
export function valuesPerCandidate({ width, maskNetwork }: ImIwaeSettings, columns: number, size: number): number {
  return Math.max(width, size) * (maskNetwork === "linear" ? 1 : columns);
}

/** One for each row. `cost` is `valuesPerCandidate`. */
export async function candidatesOf(
  network: Network,
  rows: Rows,
  count: number,
  cost: number,
  random: Random,
): Promise<Candidates[]> {
  const [height, size] = rows.shape;
  const all = range(height).map(() => ({
    drawn: new Float32Array(count * size),
    evidence: new Float32Array(count),
    gaps: new Float32Array(count),
  }));
  const perPass = Math.max(1, Math.floor(VALUES_PER_PASS / (cost * height)));
  for (let from = 0; from < count; from += perPass) {
    const some = Math.min(perPass, count - from);
    const { drawn, fit, gaps, code } = await readAll(() => passOf(network, rows, some, noiseFrom(random.fork(from))));
    fit.forEach((density, at) => {
      const [own, candidate] = [all[at % height], from + Math.floor(at / height)];
      own.drawn.set(drawn.subarray(at * size, (at + 1) * size), candidate * size);
      own.evidence[candidate] = density + code[at];
      own.gaps[candidate] = gaps[at];
    });
  }
  return all;
}

/** Replaces each category's probabilities in these rows with one draw of it. */
function drawCategories(values: Float32Array, columns: ColumnBlock[], size: number, random: Random): Float32Array {
  for (const { start, size: length } of columns.filter(({ category }) => category)) {
    for (let at = start; at < values.length; at += size) {
      const chosen = resample(values.subarray(at, at + length), random);
      values.fill(0, at, at + length)[at + chosen] = 1;
    }
  }
  return values;
}

/** [draws, rows, coordinates]. A draw takes all of a row's gaps from one of its first `pool` candidates. */
export function resampleRows(
  all: Candidates[],
  columns: ColumnBlock[],
  pool: number,
  draws: number,
  random: Random,
): Float32Array {
  const size = all[0].drawn.length / all[0].gaps.length;
  const values = new Float32Array(draws * all.length * size);
  all.forEach(({ drawn, evidence, gaps }, row) => {
    const weights = normalisedWeights(evidence.subarray(0, pool).map((part, candidate) => part + gaps[candidate]));
    for (let draw = 0; draw < draws; draw++) {
      const chosen = resample(weights, random);
      values.set(drawn.subarray(chosen * size, (chosen + 1) * size), (draw * all.length + row) * size);
    }
  });
  return drawCategories(values, columns, size, random);
}

/** New rows, from the prior. */
export async function generateRows(
  network: Network,
  columns: ColumnBlock[],
  shape: Rows["shape"],
  random: Random,
): Promise<Float32Array> {
  const values = await read(() =>
    network.decode(noise([shape[0], network.latent], random.fork("codes"))).draw(noise(shape, random.fork("cells"))),
  );
  return drawCategories(values, columns, shape[1], random);
}
