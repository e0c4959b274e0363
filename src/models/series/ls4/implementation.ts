import { Parameters } from "../../../tensor/index.ts";
import { fillTimed } from "../../common/conditional/fill.ts";
import { outOfScale } from "../../common/windows/scale.ts";
import type { Filling, Fitted, Implementation } from "../../contract.ts";
import { fitLs4 } from "./fit.ts";
import { createNetwork } from "./network.ts";
import { drawFrom, outputSpreadFor } from "./sampler.ts";
import { traceLs4 } from "./trace.ts";
import type { Ls4Settings, Ls4State } from "./types.ts";
import { scaleBasis, scaled } from "./windows.ts";

export const implementation: Implementation<Ls4Settings, Ls4State> = {
  fit: fitLs4,
  open({ checkpoint, ...shape }, settings): Fitted {
    const sizes = { ...settings, ...shape };
    const store = Parameters.from(checkpoint.weights);
    const network = createNetwork(store, sizes);
    return {
      window: sizes.window,
      fill(request): Filling {
        const { task, horizon } = request;
        const rows = sizes.window + horizon;
        // Stepping is many small ops, so it pays to step many windows together.
        const widthPerCell = sizes.width / sizes.features / (task === "impute" ? 1 : 2);
        return fillTimed(request, sizes.window, widthPerCell, async function* (cut, draws, random) {
          const windows = scaled(cut, cut.observed, rows, scaleBasis(task, sizes), sizes);
          const given = task === "generate" ? 0 : sizes.window;
          const drawn = await drawFrom(network, windows, given, draws, random, outputSpreadFor(task, sizes));
          yield 1;
          return outOfScale(drawn, windows, sizes.features);
        });
      },
      trace: (request, random) => traceLs4(network, sizes, request, random),
      dispose: () => store.dispose(),
    };
  },
};
