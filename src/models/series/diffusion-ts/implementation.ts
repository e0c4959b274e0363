import { Parameters } from "../../../tensor/index.ts";
import type { Fitted, Implementation } from "../../contract.ts";
import { fill } from "./fill.ts";
import { fitDiffusionTs } from "./fit.ts";
import { createNetwork } from "./network.ts";
import { traceDiffusionTs } from "./trace.ts";
import type { DiffusionTsSettings, DiffusionTsState } from "./types.ts";

export const implementation: Implementation<DiffusionTsSettings, DiffusionTsState> = {
  fit: fitDiffusionTs,
  open({ checkpoint, ...learned }, settings): Fitted {
    const parameters = Parameters.from(checkpoint.weights);
    const open = { ...learned, settings, network: createNetwork(parameters, settings, learned.rows, learned.features) };
    return {
      window: learned.window,
      fill: (request) => fill(open, request),
      trace: (request, random) => traceDiffusionTs(open, request, random),
      dispose: () => parameters.dispose(),
    };
  },
};
