import { mean, range } from "./summary.ts";

/** The chance that a positive outscores a negative, with a tie as half. NaN if either is lacking. */
export function auroc(scores: number[], positive: boolean[]): number {
  const order = range(scores.length).sort((a, b) => scores[a] - scores[b]);
  let [negatives, wins] = [0, 0];
  for (let from = 0, to = 0; from < order.length; from = to) {
    to = from + 1;
    while (to < order.length && scores[order[to]] === scores[order[from]]) to++;
    const hits = order.slice(from, to).filter((at) => positive[at]).length;
    wins += hits * (negatives + (to - from - hits) / 2);
    negatives += to - from - hits;
  }
  return wins / (negatives * (scores.length - negatives));
}

/** Each class against the rest, averaged over the classes that occur. */
export function meanAuroc(probabilities: number[][], truth: number[]): number {
  return mean(
    [...new Set(truth)].map((own) =>
      auroc(
        probabilities.map((row) => row[own] ?? 0),
        truth.map((label) => label === own),
      ),
    ),
  );
}
