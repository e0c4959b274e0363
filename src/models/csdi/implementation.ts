import { drawInPasses, drawReversal, windowsPerPass } from "../../diffusion/tensor-space.ts";
import type { Random } from "../../numeric/random.ts";
import { Parameters } from "../../tensor/index.ts";
import type { Filling, FillRequest, Fitted, Implementation } from "../contract.ts";
import { fillByWindows } from "../windowed.ts";
import { fitCsdi } from "./fit.ts";
import type { CsdiSettings, CsdiState } from "./index.ts";
import { createNetwork } from "./network.ts";
import { condition, type OpenCsdi } from "./reversal.ts";
import { traceCsdi } from "./trace.ts";
import { cutTimedWindows, type TimedWindows } from "./windows.ts";

async function* drawWindows(
  open: OpenCsdi,
  windows: TimedWindows,
  draws: number,
  random: Random,
): AsyncGenerator<number, Float32Array> {
  const { reversal, dispose } = condition(open, windows, draws, random);
  try {
    return yield* drawReversal(reversal, random);
  } finally {
    dispose();
  }
}

function fill(open: OpenCsdi, window: number, request: FillRequest): Filling {
  const { data, draws, horizon } = request;
  const length = window + horizon;
  const valuesPerDraw = length * data.features.length * open.settings.width;
  const layout = { length, margin: Math.floor(length / 8), windowsPerJob: windowsPerPass(valuesPerDraw, draws) };
  return fillByWindows(request, layout, (windows, random) => {
    const cut = cutTimedWindows(data, windows, length);
    return drawInPasses(valuesPerDraw, draws, (count) => drawWindows(open, cut, count, random));
  });
}

export const implementation: Implementation<CsdiSettings, CsdiState> = {
  fit: fitCsdi,
  open({ features, window, betas, checkpoint }, settings): Fitted {
    const parameters = Parameters.from(checkpoint.weights);
    const open = { network: createNetwork(parameters, settings, features), settings, betas };
    return {
      window,
      fill: (request) => fill(open, window, request),
      trace: (request, random) => traceCsdi(open, request, random),
      dispose: () => parameters.dispose(),
    };
  },
};
