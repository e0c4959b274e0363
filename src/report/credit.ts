/** Which part of a run its score is owed to. */
import { percent } from "../audit/verdict.ts";
import { formatScore } from "../chart/format.ts";

export interface Credit {
  /** For a calibrated forecast: the share of the scored values that its bands held as the model gave them. */
  coverageBefore?: number;
  /** For an anchored run: the CRPS with the network and without, on the same cells. */
  anchor?: { title: string; crps: number; crpsAlone: number; winner: "network" | "anchor" | "tie" };
  /** It lost to a baseline, and could be run with the anchor on. */
  offersAnchor?: true;
}

const OUTCOMES = {
  network: "so the network helps",
  anchor: "so the network does harm",
  tie: "which is too close to call",
};

export function creditSentences({ coverageBefore, anchor }: Credit): string[] {
  const sentences = coverageBefore === undefined ? [] : [`Before calibration they held ${percent(coverageBefore)}.`];
  if (!anchor) return sentences;
  const [own, alone] = [anchor.crps, anchor.crpsAlone].map(formatScore);
  return [
    ...sentences,
    `Its CRPS is ${own}, against ${alone} for its anchor alone (${anchor.title}), ${OUTCOMES[anchor.winner]}.`,
  ];
}
