/** The pictures of `auto` are those of its Gaussian, the one candidate that is a diffusion. */
import { standardBetas } from "../../diffusion/schedule.ts";
import type { Random } from "../../numeric/random.ts";
import type { Trace, TraceRequest } from "../contract.ts";
import { openBlocks } from "../gaussian/fill.ts";
import { type GaussianProbe, traceGaussian } from "../gaussian/trace.ts";
import type { AnchorState } from "./anchoredForests.ts";
import type { AutoChoice, AutoProbe } from "./probe.ts";
import { numbersOf } from "./rehearsals.ts";

const SHOWN_STEPS = 50;

export function traceAnchor(anchor: AnchorState, choice: AutoChoice, request: TraceRequest, random: Random): Trace {
  const betas = request.betas ?? standardBetas("quadratic", SHOWN_STEPS);
  const trace = traceGaussian(
    openBlocks(anchor.gaussian),
    { ...request, data: numbersOf(request.data) },
    betas,
    random,
  );
  const probe: AutoProbe = { choice, gaussian: trace.probe as GaussianProbe };
  return { ...trace, probe };
}
