import type { Random } from "../../../numeric/random.ts";
import { median, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import { cutWindows } from "../../../table/windows.ts";
import { noise } from "../../../tensor/index.ts";
import { Examples } from "../../common/conditional/examples.ts";
import { trainOn } from "../../common/conditional/fit.ts";
import { cutTimedWindows } from "../../common/conditional/windows.ts";
import { historyScale, intoScale } from "../../common/windows/scale.ts";
import { separateWindowsNote } from "../../common/windows/separate.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { cellsPerBatch, roleOf } from "./derived.ts";
import { betasOf } from "./levels.ts";
import { processLoss } from "./loss.ts";
import { createProcess } from "./process.ts";
import type { ProcessSettings, ProcessState } from "./types.ts";

/** The time that a window's noised rows usually cover, in the file's steps. */
function usualSpan(data: Dataset, examples: Examples, history: number, random: Random): number {
  const { rows } = examples;
  const windows = range(16).flatMap(() => examples.pick(random));
  const { times } = cutTimedWindows(data, windows, rows);
  return median(windows.map((_, at) => times[(at + 1) * rows - 1] - times[at * rows + history])) || 1;
}

export async function* fitProcess(
  data: Dataset,
  context: FitContext<ProcessSettings, ProcessState>,
): AsyncGenerator<FitEvent<ProcessState>, ProcessState> {
  const { settings, task, horizon, random } = context;
  const features = data.features.length;
  const role = roleOf(task, settings);
  const examples = new Examples(data, { ...settings, batchCells: cellsPerBatch(role, settings, features) }, horizon);
  const { window, rows } = examples;
  const history = horizon > 0 ? window : 0;
  const span = context.resume?.span ?? usualSpan(data, examples, history, random.fork("span"));
  const learned = { role, features, window, span, betas: betasOf(settings.form, settings.steps) };
  const bridged = { ...data, values: interpolated(data) };
  if (task === "generate") yield separateWindowsNote(rows);
  return yield* trainOn(examples, context, (store) => {
    const process = createProcess(store, learned, settings);
    return {
      loss: (stream) => {
        const windows = examples.pick(stream);
        const batch = examples.batch(windows, stream);
        if (task === "generate") batch.visible.fill(0);
        const whole = cutWindows(bridged, windows, rows).values;
        const values = history > 0 ? intoScale(whole, historyScale(batch, history), features) : whole;
        return processLoss(process, { ...batch, values }, history, noise(batch.shape, stream), stream.fork("dropout"));
      },
      snapshot: (checkpoint) => ({ ...learned, checkpoint }),
    };
  });
}
