import { standardBetas } from "../../../diffusion/schedule.ts";
import { mapEvents } from "../../apply.ts";
import { stage } from "../../common/progress.ts";
import type { FitEvent, Implementation } from "../../contract.ts";
import { fillGaussian, openBlocks } from "./fill.ts";
import { fitGaussian } from "./fit.ts";
import { withRefits } from "./refits.ts";
import { type Sampler, traceGaussian } from "./trace.ts";
import type { GaussianSettings, GaussianState } from "./types.ts";

const FIT_SHARE = 0.6;
const SHOWN_STEPS = 50;
/** Earlier rows matter only through gaps in the last window, so this many are ample. */
const HISTORY_ROWS = 96;

export const implementation: Implementation<GaussianSettings, GaussianState> = {
  async *fit(data, { settings, task, random }): AsyncGenerator<FitEvent<GaussianState>, GaussianState> {
    if (task !== "impute") return yield* fitGaussian(data, settings);
    const state = yield* mapEvents(fitGaussian(data, settings), (event) =>
      event.type === "progress" ? { ...event, done: FIT_SHARE * event.done } : event,
    );
    yield { type: "snapshot", state };
    return yield* stage("Measuring the doubt of the fit", FIT_SHARE, 1, withRefits(state, data, random));
  },
  open: (state, { sampler, sampleSteps }) => {
    const blocks = openBlocks(state);
    const betas = standardBetas("quadratic", SHOWN_STEPS);
    const chosen: Sampler | undefined =
      sampler === "ddpm" || sampler === "ddim" ? { sampler, steps: sampleSteps } : undefined;
    return {
      window: state.window === 1 ? 1 : Math.max(state.window, HISTORY_ROWS),
      // A sampler's answer is its own draws, however far they are from the exact mean.
      fill: (request) => fillGaussian(blocks, request, chosen ? { sampling: { ...chosen, betas } } : { medians: true }),
      trace: async (request, random) => traceGaussian(blocks, request, request.betas ?? betas, random, chosen),
    };
  },
};
