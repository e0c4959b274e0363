import * as tf from "@tensorflow/tfjs";
import { standardBetas } from "../../../diffusion/schedule.ts";
import { diffuse, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import { thin } from "../../../numeric/thin.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { cutWindows, everyWindow, type Window } from "../../../table/windows.ts";
import { cosineRate, type Loss, noise } from "../../../tensor/index.ts";
import { Examples, spreadShares } from "../../common/conditional/examples.ts";
import { trainNetwork } from "../../common/train-network.ts";
import { historyScale, intoScale, type WindowScale } from "../../common/windows/scale.ts";
import { separateWindowsNote } from "../../common/windows/separate.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { CELLS_PER_ROW } from "./derived.ts";
import { waveTable } from "./harmonics.ts";
import { errorTerms, stepLossWeights } from "./loss.ts";
import { createNetwork } from "./network.ts";
import { fitScaling, scaled } from "./scaling.ts";
import type { DiffusionTsSettings, DiffusionTsState } from "./types.ts";

const KEPT_SCALES = 200;
const RANGE_NOTE =
  "Diffusion-TS keeps each column within the range it was trained on, so it cannot follow a trend beyond it; turn on perWindow.";

export async function* fitDiffusionTs(
  data: Dataset,
  context: FitContext<DiffusionTsSettings, DiffusionTsState>,
): AsyncGenerator<FitEvent<DiffusionTsState>, DiffusionTsState> {
  const { settings, task, horizon } = context;
  const features = data.features.length;
  // The network mixes the columns at once, so a step's cost follows its rows.
  const batchCells = (settings.batchCells * features) / CELLS_PER_ROW;
  const examples = new Examples(data, { ...settings, batchCells, masking: "random" }, horizon);
  const { rows, window } = examples;
  const history = settings.perWindow && horizon > 0 ? window : 0;
  if (task === "forecast" && history === 0) yield { type: "note", text: RANGE_NOTE };
  if (task === "generate") yield separateWindowsNote(rows);
  const scaling = context.resume?.scaling ?? fitScaling(data, settings.unitRange && history === 0);
  const betas = standardBetas("cosine", settings.steps);
  const weights = stepLossWeights(betas);
  const scalesOf = (windows: Window[]): WindowScale =>
    historyScale({ ...cutWindows(data, windows, rows), shape: [windows.length, rows, features] }, history);
  const kept = history > 0 && { windowScales: scalesOf(thin(everyWindow(data, rows, true), KEPT_SCALES)) };
  const learned = { features, rows, window, betas, scaling, ...kept };
  return yield* trainNetwork(context, (store) => {
    const network = createNetwork(store, settings, rows, features);
    const waves = store.constant(() => waveTable(rows, 0, rows));
    // The network needs whole windows, but no error is counted in a bridged gap.
    const whole = scaled({ ...data, values: interpolated(data) }, scaling);
    return {
      schedule: cosineRate(),
      betas: [0.9, 0.96],
      clip: 1,
      average: 0.995,
      loss(stream): Loss {
        const windows = examples.pick(stream);
        const shape = [windows.length, rows, features];
        const steps = spreadShares(windows.length, stream).map((share) => 1 + Math.floor(share * settings.steps));
        const clean = tf.tensor(intoScale(cutWindows(whole, windows, rows).values, scalesOf(windows), features), shape);
        const counted = cutWindows(data, windows, rows).observed.map(
          (flag, cell) => flag * weights[steps[Math.floor(cell / (rows * features))] - 1],
        );
        const estimate = network(diffuse(clean, noise(shape, stream), noiseLevels(betas, steps)), steps).clean;
        const { time, frequency } = errorTerms(estimate.sub(clean).mul(tf.tensor(counted, shape)), waves);
        return { loss: settings.fourierLoss ? time.add(frequency) : time, time, frequency };
      },
      snapshot: (checkpoint) => ({ ...learned, checkpoint }),
    };
  });
}
