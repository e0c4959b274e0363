/** Ranks several models on the same cells, and marks those that the data cannot tell from the best. */
import type { Random } from "../numeric/random.ts";
import { mean } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { type Estimate, mayBeZero } from "./bootstrap.ts";
import { drfIScore } from "./i-score.ts";
import {
  arenaOf,
  type Entrant,
  enter,
  pairedDifference,
  type Rolling,
  type Scorecard,
  scorecardOf,
} from "./scorecard.ts";
import { disagreementOf } from "./verdict.ts";

export interface Standing extends Scorecard {
  /** Its place in the list that was given. */
  entrant: number;
  /** From 1. It never falls down the list: rank 1 is shared only by the unbroken run of models tied with the best. */
  rank: number;
  /** Its loss less the best model's, cell by cell; null for the best, and without a truth. */
  behind: Estimate | null;
  tiedWithBest: boolean;
}

export interface Leaderboard {
  rankedBy: "crps" | "accuracy" | "iScore";
  standings: Standing[];
  disagreement: string | null;
}

export interface LeaderboardInput {
  /** The visible values, for the I-Score; null leaves that score out, as for forecasts. */
  data: Dataset | null;
  truth: Dataset;
  entrants: Entrant[];
  random: Random;
  /** Each column's standard deviation; by default, in `truth`. */
  spreads?: number[];
  /** For a backtest. */
  rolling?: Rolling;
}

export function leaderboard({ data, truth, entrants, random, spreads, rolling }: LeaderboardInput): Leaderboard {
  const arena = arenaOf(truth, entrants, random, spreads, rolling);
  const entries = entrants.map((entrant) => enter(arena, entrant));
  const cards = entries.map((entry, index) =>
    scorecardOf(arena, entry, data && drfIScore(data, entrants[index].draws, random.fork("i-score"), arena.spreads)),
  );
  const rankedBy = (["crps", "accuracy"] as const).find((score) => cards[0]?.overall[score]) ?? "iScore";
  const losses = entries.map(({ scores }) => (rankedBy === "crps" ? scores.crps : scores.correct.map((hit) => -hit)));
  const lossOf = (index: number): number =>
    rankedBy === "iScore" ? -(cards[index].overall.iScore?.value ?? -Number.MAX_VALUE) : mean(losses[index]);
  const order = [...entries.keys()].sort((a, b) => lossOf(a) - lossOf(b));
  let leading = true;
  const standings = order.map((entrant, place) => {
    const behind = place === 0 ? null : pairedDifference(arena, losses[entrant], losses[order[0]]);
    const [own, best] = [entrant, order[0]].map((index) => cards[index].overall.iScore?.interval);
    const tiedWithBest = place > 0 && (behind ? mayBeZero(behind) : !own || !best || own[1] >= best[0]);
    leading &&= place === 0 || tiedWithBest;
    return { ...cards[entrant], entrant, rank: leading ? 1 : place + 1, behind, tiedWithBest };
  });
  return { rankedBy, standings, disagreement: disagreementOf(cards) };
}
