import { mean } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { Parameters } from "../../../tensor/index.ts";
import { rowsOf } from "../../common/rows/batches.ts";
import { tameScaling } from "../../common/rows/columns.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { inSequence } from "../common/coupling/blocks.ts";
import { rowsInBatch } from "./derived.ts";
import { distinctRows, Journey, withGapValues } from "./journey.ts";
import { createBlocks } from "./map.ts";
import { type Match, Matcher } from "./matcher.ts";
import { startGaps } from "./start.ts";
import type { TdmSettings, TdmState } from "./types.ts";

const REPORTS = 100;
const SNAPSHOTS = 6;

export async function* fit(
  data: Dataset,
  { settings, random, resume }: FitContext<TdmSettings, TdmState>,
): AsyncGenerator<FitEvent<TdmState>, TdmState> {
  const { trainSteps, learningRate, mapRate } = settings;
  // A run that was cut short starts again; a finished one goes on under its map.
  const earlier = resume?.steps ? resume : undefined;
  const taken = earlier?.steps ?? 0;
  const scaling = earlier?.scaling ?? tameScaling(data);
  const table = rowsOf(data, scaling);
  const [rows, width] = table.shape;
  const values = table.values.slice();
  const same =
    earlier?.values.length === values.length && earlier.values.every((value, cell) => value === values[cell]);
  if (earlier && same) table.values.set(withGapValues(values, earlier.gaps, earlier.frames[earlier.frames.length - 1]));
  else startGaps(table, settings.start, random.fork("start"));
  const journey = new Journey(table, trainSteps - taken, settings.averaging);
  const store = Parameters.fresh(random.fork("weights"));
  try {
    const map = inSequence(createBlocks(store, width, settings));
    if (earlier) store.load(earlier.weights);
    const matcher = new Matcher(table, (x) => map.forward(x).rows, store.variables, settings.cost);
    const state = async (): Promise<TdmState> => {
      const weights = store.size > 0 ? await store.export() : {};
      return { scaling, values, gaps: journey.gaps, frames: journey.frames(), weights };
    };
    const size = rowsInBatch(settings, rows, width);
    const batches = random.fork(taken ? `batches after ${taken}` : "batches");
    const matches: Match[] = [];
    for (let step = taken + 1; step <= trainSteps; step++) {
      const [first, second] = [distinctRows(rows, size, batches), distinctRows(rows, size, batches)];
      matches.push(await matcher.step(first, second, learningRate, mapRate));
      journey.record(step - taken);
      if (step % Math.ceil(trainSteps / REPORTS) === 0 || step === trainSteps) {
        yield { type: "loss", series: "loss", step, value: mean(matches.map(({ loss }) => loss)) };
        const power = settings.cost === "squared" ? 1 : 0.5;
        const value = mean(matches.splice(0).map(({ loss, variance }) => loss / (variance ** power || 1)));
        yield { type: "loss", series: "loss over spread", step, value };
      }
      yield { type: "progress", stage: "Matching batches", done: step / trainSteps };
      if (step % Math.ceil(trainSteps / SNAPSHOTS) === 0 && step < trainSteps)
        yield { type: "snapshot", state: await state() };
    }
    return { ...(await state()), steps: trainSteps };
  } finally {
    store.dispose();
  }
}
