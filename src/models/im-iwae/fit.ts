import { range } from "../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../table/dataset.ts";
import { cosineRate, Parameters, train } from "../../tensor/index.ts";
import type { FitContext, FitEvent } from "../contract.ts";
import { randomRows, rowsOf } from "../shared/rows/batches.ts";
import { blocksOf, scalingOf } from "../shared/rows/columns.ts";
import { batchSize } from "../shared/settings/training.ts";
import { negativeBound, noiseFrom, passOf } from "./bound.ts";
import type { ImIwaeSettings, ImIwaeState, Layout } from "./index.ts";
import { createNetwork } from "./network.ts";

export function layoutOf(data: Dataset): Layout {
  const columns = blocksOf(data.features);
  const patterns = columns.map(({ start }) => {
    const values = columnOf(data, start);
    return range(data.rows)
      .filter((row) => Number.isNaN(values[row]))
      .join();
  });
  return { columns, together: patterns.map((pattern, column) => (pattern ? patterns.indexOf(pattern) : column)) };
}

export async function* fit(
  data: Dataset,
  { settings, random, resume }: FitContext<ImIwaeSettings, ImIwaeState>,
): AsyncGenerator<FitEvent<ImIwaeState>, ImIwaeState> {
  const scaling = scalingOf(data, ({ low, high }, { kind }) => (kind === "indicator" ? [low, high - low] : [0, 1]));
  const known = { ...layoutOf(data), scaling };
  const rows = rowsOf(data, scaling);
  const batch = batchSize(settings, data.features.length);
  const parameters = Parameters.fresh(random.fork("weights"));
  try {
    const network = createNetwork(parameters, known, settings);
    const checkpoint = yield* train({
      parameters,
      steps: settings.trainSteps,
      rate: settings.learningRate,
      schedule: cosineRate(),
      clip: 10,
      random: random.fork("batches"),
      resume: resume?.checkpoint,
      snapshot: (checkpoint) => ({ ...known, checkpoint }),
      loss: (stream) =>
        negativeBound(passOf(network, randomRows(rows, batch, stream), settings.particles, noiseFrom(stream))),
    });
    return { ...known, checkpoint };
  } finally {
    parameters.dispose();
  }
}
