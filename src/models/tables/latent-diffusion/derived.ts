/** What follows from the settings, for both the descriptor and the implementation. */
import type { LatentSettings } from "./types.ts";

export function latentSize(features: number, { latentShare, latentMost }: LatentSettings): number {
  return Math.max(2, Math.min(Math.round(latentShare * features), latentMost));
}
