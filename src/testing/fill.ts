import { fillWith, fitModel, openModel, resultOf } from "../models/apply.ts";
import type { FitEvent, Model, Task } from "../models/contract.ts";
import type { Settings } from "../models/settings.ts";
import { createRandom } from "../numeric/random.ts";
import { type Dataset, gapsOf } from "../table/dataset.ts";
import type { Draws } from "../table/draws.ts";

export interface FillOrder {
  draws: number;
  task?: Task;
  horizon?: number;
  /** Laid over the `quick` preset. */
  settings?: Settings;
  /** Whose gaps to fill; by default the training data's. */
  asked?: Dataset;
  onEvent?(event: FitEvent): void;
}

/** Fits a model and draws every gap, without the engine. */
export async function fitAndFill(model: Model, data: Dataset, order: FillOrder): Promise<Draws> {
  const { draws, task = "impute", horizon = 0, asked = data } = order;
  const settings = { ...model.presets.quick, ...order.settings };
  const trained = await resultOf(
    fitModel(model, data, { task, horizon, settings, random: createRandom(1) }),
    order.onEvent,
  );
  const open = await openModel(model, trained);
  try {
    return await resultOf(fillWith(open, { task, horizon, data: asked, cells: gapsOf(asked), draws }, createRandom(2)));
  } finally {
    open.fitted.dispose?.();
  }
}
