import type { QuantileForest } from "../../../../numeric/forest/quantile-forest.ts";
import type { CopulaState } from "../../copula/types.ts";

/** How `auto` fills gaps: one copula diffusion, whose decoder averages several learners' quantiles. */
export interface Blend {
  /** The plain scale and the log scale. One with no weight is null. */
  scales: (CopulaState | null)[];
  /** The scale whose Gaussian ties the gaps together. */
  leader: number;
  columns: BlendColumn[];
}

export interface BlendColumn {
  /** Both per candidate. Only a forest with weight is kept. */
  weights: number[];
  forests: (QuantileForest | null)[];
  /** What the Gaussian's draw is multiplied by before it is decoded. */
  factor: number;
  /** Values that many cells share. A quantile that the forest of donors puts on one of them stays there. */
  piles: number[];
}
