import { standardBetas } from "../../../diffusion/schedule.ts";
import type { Implementation } from "../../contract.ts";
import { fillGaussian, openBlocks } from "./fill.ts";
import { fitGaussian } from "./fit.ts";
import { type Sampler, traceGaussian } from "./trace.ts";
import type { GaussianSettings, GaussianState } from "./types.ts";

const SHOWN_STEPS = 50;
/** Earlier rows matter only through gaps in the last window, so this many are ample. */
const HISTORY_ROWS = 96;

export const implementation: Implementation<GaussianSettings, GaussianState> = {
  fit: (data, { settings }) => fitGaussian(data, settings),
  open: (state, { sampler, sampleSteps }) => {
    const blocks = openBlocks(state);
    const betas = standardBetas("quadratic", SHOWN_STEPS);
    const chosen: Sampler | undefined =
      sampler === "ddpm" || sampler === "ddim" ? { sampler, steps: sampleSteps } : undefined;
    return {
      window: state.window === 1 ? 1 : Math.max(state.window, HISTORY_ROWS),
      fill: (request) => fillGaussian(blocks, request, chosen && { ...chosen, betas }),
      trace: async (request, random) => traceGaussian(blocks, request, request.betas ?? betas, random, chosen),
    };
  },
};
