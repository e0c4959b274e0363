import { Parameters } from "../../../tensor/index.ts";
import { fillTimed } from "../../common/conditional/fill.ts";
import type { Fitted, Implementation } from "../../contract.ts";
import { fitProcess } from "./fit.ts";
import { REACH } from "./interpolator.ts";
import { createProcess } from "./process.ts";
import { drawProcess } from "./reversal.ts";
import { traceProcess } from "./trace.ts";
import type { ProcessSettings, ProcessState } from "./types.ts";

export const implementation: Implementation<ProcessSettings, ProcessState> = {
  fit: fitProcess,
  open({ checkpoint: { weights }, ...learned }, settings): Fitted {
    const { role, window, features } = learned;
    const parameters = Parameters.from(weights);
    const process = createProcess(parameters, learned, settings);
    const history = role === "forecaster" ? window : 0;
    const perCell = role === "csdi" || role === "forecaster" ? settings.width : settings.hidden / features;
    const reach = weights[REACH] ? Math.exp(weights[REACH][0]) : null;
    return {
      window,
      fill: (request) =>
        fillTimed(request, window, perCell, (windows, draws, random) =>
          drawProcess(process, windows, history, draws, random),
        ),
      trace: (request, random) => traceProcess(process, reach, request, random),
      dispose: () => parameters.dispose(),
    };
  },
};
