/** The pictures of `auto` are those of its Gaussian, the one candidate that is a diffusion. */
import { standardBetas } from "../../../diffusion/schedule.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { typicalValues } from "../../baselines/simple/point.ts";
import type { Trace, TraceRequest } from "../../contract.ts";
import { openBlocks } from "../gaussian/fill.ts";
import { type GaussianProbe, traceGaussian } from "../gaussian/trace.ts";
import type { AnchorState } from "./anchored-forests.ts";
import { narrowed, withIndicators } from "./indicators.ts";
import type { AutoProbe } from "./probe.ts";
import type { AutoChoice } from "./types.ts";

const SHOWN_STEPS = 50;

export function traceAnchor(anchor: AnchorState, choice: AutoChoice, request: TraceRequest, random: Random): Trace {
  const betas = request.betas ?? standardBetas("quadratic", SHOWN_STEPS);
  const width = request.data.features.length;
  const trace = traceGaussian(
    openBlocks(narrowed(anchor.gaussian, width)),
    { ...request, data: withIndicators(request.data, anchor.indicators?.filter(({ column }) => column < width) ?? []) },
    betas,
    random,
  );
  // Categories have no place on a number line, so they stand still, and their gaps show the most frequent one.
  const { features, values } = request.data;
  const typical = typicalValues(anchor.teacher);
  const categories = range(values.length).filter((cell) => features[cell % features.length].kind === "category");
  for (const frame of [...trace.forward, ...trace.reverse.flatMap(({ state, clean }) => [state, clean])]) {
    for (let from = 0; from < frame.length; from += values.length) {
      for (const cell of categories)
        frame[from + cell] = Number.isNaN(values[cell]) ? typical[cell % features.length] : values[cell];
    }
  }
  const probe: AutoProbe = { choice, gaussian: trace.probe as GaussianProbe };
  return { ...trace, probe };
}
