import type { Dataset } from "../../../table/dataset.ts";
import { cutWindows } from "../../../table/windows.ts";
import { cosineRate, type Loss } from "../../../tensor/index.ts";
import { Examples } from "../../common/conditional/examples.ts";
import { trainNetwork, watching } from "../../common/train-network.ts";
import { separateWindowsNote } from "../../common/windows/separate.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { ls4Loss } from "./loss.ts";
import { createNetwork } from "./network.ts";
import { kernelsProbe } from "./trace.ts";
import type { Ls4Settings, Ls4State } from "./types.ts";
import { scaleBasis, scaled, withExtraGaps } from "./windows.ts";

/** The share of training windows that get extra gaps. A forecaster needs only to cope with them. */
const GAPPY_WINDOWS = { impute: 1, forecast: 0.2, generate: 0 };

export async function* fitLs4(
  data: Dataset,
  context: FitContext<Ls4Settings, Ls4State>,
): AsyncGenerator<FitEvent<Ls4State>, Ls4State> {
  const { settings, task, horizon } = context;
  const features = data.features.length;
  // A batch costs by its rows, whatever the columns.
  const batchCells = settings.batchCells * features;
  const examples = new Examples(data, { ...settings, batchCells, masking: "random", steps: 1 }, horizon);
  const { window, rows } = examples;
  const sizes = { ...settings, features, window };
  if (task === "generate") yield separateWindowsNote(window);
  return yield* trainNetwork(context, (store) => {
    const network = createNetwork(store, sizes);
    const gaps = { share: settings.extraGaps, chance: GAPPY_WINDOWS[task] };
    return {
      schedule: cosineRate(),
      clip: 10,
      average: 0.99,
      loss(stream): Loss {
        const cut = cutWindows(data, examples.pick(stream), rows);
        const visible = withExtraGaps(cut.observed, rows, features, gaps, stream);
        return ls4Loss(network, sizes, scaled(cut, visible, rows, scaleBasis(task, sizes), sizes), stream);
      },
      after: watching(settings, async (step) => ({
        type: "probe",
        name: "kernels",
        data: await kernelsProbe(network, sizes, step),
      })),
      snapshot: (checkpoint) => ({ features, window, checkpoint }),
    };
  });
}
