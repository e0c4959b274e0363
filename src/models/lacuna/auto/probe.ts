/** Why `auto` answers as it does: the probe named "choice" while fitting, and `Trace.probe.choice` afterwards. */
import type { GaussianProbe } from "../gaussian/trace.ts";
import type { AutoChoice } from "./types.ts";

/** The frames are those of the Gaussian, the one candidate that is a diffusion. */
export interface AutoProbe {
  choice: AutoChoice;
  gaussian: GaussianProbe;
}
