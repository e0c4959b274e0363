import { drawHeld } from "../../../diffusion/tensor-space.ts";
import { Parameters } from "../../../tensor/index.ts";
import type { Fitted, Implementation } from "../../contract.ts";
import { outOfScale } from "../windows/scale.ts";
import { type DrawTimed, fillTimed } from "./fill.ts";
import { fitDenoiser } from "./fit.ts";
import type { CreateNetwork } from "./network.ts";
import type { DenoiserProbe } from "./probe.ts";
import { condition, type OpenDenoiser } from "./reversal.ts";
import type { DenoiserSettings, DenoiserState } from "./settings.ts";
import { traceDenoiser } from "./trace.ts";
import { byHistory } from "./windows.ts";

function drawWith(open: OpenDenoiser, history: number): DrawTimed {
  return async function* (cut, draws, random): AsyncGenerator<number, Float32Array> {
    const windows = byHistory(cut, history);
    return outOfScale(yield* drawHeld(condition(open, windows, draws, random), random), windows, cut.shape[2]);
  };
}

/** A whole model that diffuses the gaps of a window as CSDI does, from its network alone. */
export function denoiserImplementation<Values extends DenoiserSettings>(
  createNetwork: CreateNetwork<Values>,
  ownProbe: (probe: DenoiserProbe, settings: Values) => unknown = (probe) => probe,
): Implementation<Values, DenoiserState> {
  return {
    fit: (data, context) => fitDenoiser(createNetwork, data, context),
    open({ features, window, betas, checkpoint }, settings): Fitted {
      const parameters = Parameters.from(checkpoint.weights);
      const open = { network: createNetwork(parameters, settings, features, window), settings, betas };
      return {
        window,
        fill: (request) =>
          fillTimed(
            request,
            window,
            settings.width,
            drawWith(open, settings.perWindow && request.horizon > 0 ? window : 0),
          ),
        trace: (request, random) =>
          traceDenoiser(open, request, random).then((trace) => ({ ...trace, probe: ownProbe(trace.probe, settings) })),
        dispose: () => parameters.dispose(),
      };
    },
  };
}
