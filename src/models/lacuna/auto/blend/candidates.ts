/** The learners whose quantiles are averaged. Their order is part of a saved fit. */
import type { DataKind } from "../../../../table/dataset.ts";

export interface Candidate {
  title: string;
  /** Index into `Blend.scales`. */
  scale: number;
  /** A forest learns the value itself, or its distance in spreads from the anchor's mean or from the first guess. */
  learner: "anchor" | "network" | "donors" | "residual" | "guess";
}

export const CANDIDATES: Candidate[] = [
  { title: "Gaussian", scale: 0, learner: "anchor" },
  { title: "Copula diffusion", scale: 0, learner: "network" },
  { title: "Gaussian corrected by a forest", scale: 0, learner: "residual" },
  { title: "Forest of donors", scale: 0, learner: "donors" },
  { title: "Gaussian (log scale)", scale: 1, learner: "anchor" },
  { title: "Copula diffusion (log scale)", scale: 1, learner: "network" },
  { title: "Neighbours corrected by a forest (log scale)", scale: 1, learner: "guess" },
];

export const DONORS = CANDIDATES.findIndex(({ learner }) => learner === "donors");

export function isForest({ learner }: Candidate): boolean {
  return learner !== "anchor" && learner !== "network";
}

export function leastLeafOf({ learner }: Candidate, kind: DataKind): number {
  return learner === "donors" ? { table: 2, series: 4 }[kind] : { table: 5, series: 8 }[kind];
}
