/**
 * Other fits that the data could as well have given, so that draws carry the doubt of the fit. They come from a chain of
 * data augmentation (Tanner and Wong 1987): draw the gaps, fit a bootstrap of the completed rows, and again. In a series
 * a step is dear and the chain slow, so each fit starts anew, from as many rows as were observed.
 */
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { type Dataset, gapsOf } from "../../../table/dataset.ts";
import { centredRows } from "./blocks.ts";
import { chooseStretches } from "./fit.ts";
import { WindowMoments } from "./moments.ts";
import { Posterior } from "./posterior.ts";
import { GaussianProcess } from "./process.ts";
import type { Block, GaussianState, Moments } from "./types.ts";

/** How many fits are kept, and the steps of the chain between them. In a large file the doubt is small, and dear. */
const PLANS = {
  table: { small: { fits: 20, steps: 3 }, large: { fits: 5, steps: 2 } },
  series: { small: { fits: 20, steps: 1 }, large: { fits: 4, steps: 1 } },
};
const SMALL_CELLS = { table: 20_000, series: 1500 };
/** A series is resampled in about this many pieces. */
const PIECES = 24;
const KEPT_DOUBT = 0.4;

/** Resamples rows, or pieces of a series that overlap so that every window lies in one. It takes `share` as many as there are. */
function bootstrapOf(
  completed: Float64Array[],
  means: number[],
  window: number,
  share: number,
  random: Random,
): Moments {
  const width = means.length;
  const rows = completed.reduce((sum, part) => sum + part.length / width, 0);
  const stride = window === 1 ? 1 : Math.ceil(rows / PIECES);
  const pieces = completed.flatMap((part) =>
    range(Math.ceil((part.length / width - window + 1) / stride)).map((at) =>
      part.subarray(at * stride * width, ((at + 1) * stride + window - 1) * width),
    ),
  );
  const chosen = range(Math.max(2, Math.round(share * pieces.length))).map(() => pieces[random.integer(pieces.length)]);
  const joined = new Float64Array(chosen.reduce((sum, piece) => sum + piece.length, 0));
  const ends = [0];
  for (const piece of chosen) {
    joined.set(piece, ends[ends.length - 1]);
    ends.push(ends[ends.length - 1] + piece.length);
  }
  const shifts = means.map(() => 0);
  for (let cell = 0; cell < joined.length; cell++) shifts[cell % width] += (joined[cell] * width) / joined.length;
  for (let cell = 0; cell < joined.length; cell++) joined[cell] -= shifts[cell % width];
  const moments = new WindowMoments(window, width);
  if (window === 1) moments.add(joined);
  else for (const at of chosen.keys()) moments.add(joined.subarray(ends[at], ends[at + 1]));
  return { means: means.map((mean, column) => mean + shifts[column]), covariance: moments.covariance() };
}

/** Four fits of a long window's covariance, at their full distance, cost 2% of the CRPS. Their means stay as they are. */
function nearer({ means, covariance }: Moments, centre: Moments): Moments {
  return {
    means,
    covariance: covariance.map((entry, at) => KEPT_DOUBT * entry + (1 - KEPT_DOUBT) * centre.covariance[at]),
  };
}

/** Yields the share done. */
export function* withRefits(state: GaussianState, data: Dataset, random: Random): Generator<number, GaussianState> {
  const { window, lambda } = state;
  const kind = window > 1 ? "series" : "table";
  const size = data.values.length > SMALL_CELLS[kind] ? "large" : "small";
  const { fits, steps } = PLANS[kind][size];
  const chained = window === 1;
  const observed = 1 - gapsOf(data).length / data.values.length;
  const stretches = chooseStretches(data, window, state.blocks[0].features.length);
  const blocks: Block[] = [];
  for (const block of state.blocks) {
    const { features } = block;
    const refits: Moments[] = [];
    let current: Moments = block;
    for (let step = 1; step <= fits * steps; step++) {
      const process = new GaussianProcess(current.covariance, window, features.length, lambda);
      const completed = stretches.map(({ start, end }) => {
        const rows = centredRows(data, { features, means: current.means }, start, end);
        const posterior = new Posterior(process, rows);
        for (const [gap, value] of posterior.draw(random).entries()) rows[posterior.gaps[gap]] = value;
        return rows;
      });
      const next = bootstrapOf(completed, current.means, window, chained ? 1 : observed, random);
      if (chained) current = next;
      if (step % steps === 0) refits.push(kind === "series" && size === "large" ? nearer(next, block) : next);
      yield (blocks.length + step / (fits * steps)) / state.blocks.length;
    }
    blocks.push({ ...block, refits });
  }
  return { ...state, blocks };
}
