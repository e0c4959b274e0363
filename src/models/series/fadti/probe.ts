/** What FADTI gives its view, which makes trends and pictures from it with bases.ts. */
import type { DenoiserProbe } from "../../common/conditional/probe.ts";
import type { FadtiSettings } from "./types.ts";

/** One block's projection for the first draw. Series are [features, channels, rows]. */
export interface ProjectionProbe {
  input: Float32Array;
  output: Float32Array;
  /** [window (in), window (out)]; null for the squeezed basis, which is not linear. */
  folded: Float32Array | null;
}

/** `Trace.probe` */
export interface FadtiProbe
  extends Omit<DenoiserProbe, "inside">,
    Pick<FadtiSettings, "basis" | "frame" | "trendWindow" | "width"> {
  /** At a few levels, from noisy to clean. Without a basis there are no blocks. */
  projections: { step: number; blocks: ProjectionProbe[] }[];
}
