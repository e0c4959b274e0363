/** Each scored column against the simple rule that is strongest in that column. */
import { mean } from "../numeric/summary.ts";
import { type Arena, type Entry, pairedDifference } from "./scorecard.ts";
import type { CellScores } from "./scores.ts";

export interface Duel {
  feature: number;
  name: string;
  rival: Entry;
  /** Mean absolute errors in standard deviations; for categories, the shares that are wrong. */
  own: number;
  other: number;
  outcome: "better" | "tie" | "worse" | "untested";
}

/** The median of 19 draws costs about 4% more error than an exact one, which is no fault of a model. */
const TOLERATED = 1.05;

/** For intervals that, among this many columns, wrong a sound one in about one audit of twenty. */
export function confidenceAmong(columns: number): number {
  return 1 - Math.min(0.05, 0.1 / columns);
}

function lossesOf({ error, correct }: CellScores): Float64Array {
  return error.map((miss, position) => (Number.isNaN(miss) ? 1 - correct[position] : Math.abs(miss)));
}

export function duelsOf(arena: Arena, model: Entry, rivals: Entry[]): Duel[] {
  const [ownLosses, ...rivalLosses] = [model, ...rivals].map(({ scores }) => lossesOf(scores));
  const scored = [...arena.positions.keys()].filter((feature) => arena.positions[feature].length > 0);
  return scored.map((feature): Duel => {
    const items = arena.positions[feature];
    const [own, ...others] = [ownLosses, ...rivalLosses].map((losses) => mean(items.map((at) => losses[at])));
    const best = Math.max(others.indexOf(Math.min(...others)), 0);
    const [{ name }, other] = [arena.truth.features[feature], others[best]];
    const [plain, strict] = [0.95, confidenceAmong(scored.length)].map(
      (confidence) => pairedDifference(arena, ownLosses, rivalLosses[best], items, confidence)?.interval,
    );
    const duel = { feature, name, rival: rivals[best], own, other };
    if (!plain || !strict) return { ...duel, outcome: "untested" };
    if (plain[1] < 0) return { ...duel, outcome: "better" };
    return { ...duel, outcome: strict[0] > 0 && own > TOLERATED * other ? "worse" : "tie" };
  });
}
