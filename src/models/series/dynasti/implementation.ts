import type { Dataset } from "../../../table/dataset.ts";
import { Parameters } from "../../../tensor/index.ts";
import { checkedSensors } from "../../common/spatial.ts";
import type { Fitted, Implementation } from "../../contract.ts";
import { fill } from "./fill.ts";
import { fit } from "./fit.ts";
import { createNetwork } from "./network.ts";
import { Field } from "./scenes.ts";
import { tokeniserOf } from "./series.ts";
import { trace } from "./trace.ts";
import type { DynastiSettings, DynastiState } from "./types.ts";

export const implementation: Implementation<DynastiSettings, DynastiState> = {
  fit,
  open(state, settings): Fitted {
    const parameters = Parameters.from(state.checkpoint.weights);
    const tokeniser = tokeniserOf(state.window, settings, state.scaling);
    const network = createNetwork(parameters, settings, tokeniser.tokens, state.channels.length);
    const open = { network, settings, state };
    const fieldOf = (data: Dataset): Field =>
      new Field(data, checkedSensors(data, state), tokeniser, state.frame, settings);
    return {
      window: state.window,
      fill: (request) => fill(open, fieldOf(request.data), request),
      trace: (request, random) => trace(open, fieldOf(request.data), request, random),
      dispose: () => parameters.dispose(),
    };
  },
};
