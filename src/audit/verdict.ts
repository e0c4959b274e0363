/** The audit in words. */
import { mayBeZero } from "./bootstrap.ts";
import { type Arena, type Entry, pairedDifference, type Scorecard, type ScoreName } from "./scorecard.ts";

export interface Verdict {
  sentence: string;
  /** By the error of the median draw, or by accuracy if only categories were scored. Null without a truth. */
  winner: "model" | "baseline" | "tie" | null;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** A title inside a sentence: "Linear interpolation" loses its capital, "CSDI" and "Gaussian" keep theirs. */
export function midSentence(title: string): string {
  return /^(?!Gauss)[A-Z][a-z]+( |-[a-z]|$)/.test(title) ? title[0].toLowerCase() + title.slice(1) : title;
}

function errorComparison(own: number, other: number, rival: string): string {
  if (own > 3 * other)
    return other > 0 ? `${(own / other).toFixed(1)} times ${rival}'s` : `above ${rival}'s, which is 0`;
  const change = other > 0 ? own / other - 1 : 0;
  if (Math.abs(change) < 0.005) return `level with ${rival}'s`;
  return `${percent(Math.abs(change))} ${change < 0 ? "below" : "above"} ${rival}'s`;
}

/** `tested` is false where the cells lie in too few places for an interval. */
export function winnerOf(arena: Arena, model: Entry, baseline: Entry): { winner: Verdict["winner"]; tested: boolean } {
  const numbers = model.scores.error.some((error) => !Number.isNaN(error));
  const [own, other] = [model, baseline].map(({ scores }) =>
    numbers ? scores.error.map(Math.abs) : scores.correct.map((hit) => -hit),
  );
  const difference = pairedDifference(arena, own, other);
  if (!difference) return { winner: null, tested: false };
  const winner = mayBeZero(difference) ? "tie" : difference.value < 0 ? "model" : "baseline";
  return { winner, tested: difference.interval !== null };
}

/** `values` names what was scored, such as "hidden values". */
export function verdictOf(arena: Arena, entries: Entry[], cards: Scorecard[], values: string): Verdict {
  const [model, baseline] = cards;
  const [own, other] = [model.overall, baseline.overall];
  const { winner, tested } = winnerOf(arena, entries[0], entries[1]);
  if (winner === null) {
    const sentence = `There are no ${values} to check ${midSentence(model.title)} against, so its error is unknown.`;
    return { sentence, winner };
  }
  const rival = midSentence(baseline.title);
  const comparison =
    own.mae && other.mae
      ? `${model.title}'s error is ${errorComparison(own.mae.value, other.mae.value, rival)}`
      : `${model.title} got ${percent(own.accuracy?.value ?? 0)} of the categories right, against ${percent(other.accuracy?.value ?? 0)} for ${rival}`;
  const tie = tested ? ", which is too close to call" : ", in too few places to be sure";
  const outcome = { model: "", baseline: `, so ${rival} wins`, tie }[winner];
  const bands =
    own.coverage && model.band
      ? `; its ${percent(model.band)} bands held ${percent(own.coverage.value)} of ${values}`
      : "";
  return { sentence: `${comparison}${outcome}${bands}.`, winner };
}

/** Says so when the RMSE and the scores of the distribution put different models first. */
export function disagreementOf(cards: Scorecard[]): string | null {
  const firstBy = (score: ScoreName, sign: number): Scorecard | undefined =>
    cards
      .filter((card) => card.overall[score])
      .sort((a, b) => sign * ((a.overall[score]?.value ?? 0) - (b.overall[score]?.value ?? 0)))[0];
  const byRmse = firstBy("rmse", 1);
  const rivals = [
    { score: "the CRPS", first: firstBy("crps", 1) },
    { score: "the energy distance", first: firstBy("energy", 1) },
    { score: "the I-Score", first: firstBy("iScore", -1) },
  ].flatMap(({ score, first }) => (first && first !== byRmse ? [`${score} prefers ${midSentence(first.title)}`] : []));
  if (!byRmse || rivals.length === 0) return null;
  return (
    `The RMSE prefers ${midSentence(byRmse.title)}, but ${new Intl.ListFormat("en-GB").format(rivals)}. ` +
    "The RMSE rewards the best single guess, which shrinks variances and inflates correlations; the others reward " +
    "values that vary as real ones do. Go by the RMSE to read single cells, and by the others to analyse the table."
  );
}
