import { range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { cosineRate } from "../../../tensor/index.ts";
import { randomRows, rowsOf } from "../../common/rows/batches.ts";
import { blocksOf, scalingOf } from "../../common/rows/columns.ts";
import { batchSize } from "../../common/settings/training.ts";
import { trainNetwork } from "../../common/train-network.ts";
import type { FitContext, FitEvent } from "../../contract.ts";
import { negativeBound, noiseFrom, passOf } from "./bound.ts";
import { createNetwork } from "./network.ts";
import type { ImIwaeSettings, ImIwaeState, Layout } from "./types.ts";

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
  context: FitContext<ImIwaeSettings, ImIwaeState>,
): AsyncGenerator<FitEvent<ImIwaeState>, ImIwaeState> {
  const { settings } = context;
  const scaling = scalingOf(data, ({ low, high }, { kind }) => (kind === "indicator" ? [low, high - low] : [0, 1]));
  const known = { ...layoutOf(data), scaling };
  const rows = rowsOf(data, scaling);
  const batch = batchSize(settings, data.features.length);
  return yield* trainNetwork(context, (store) => {
    const network = createNetwork(store, known, settings);
    return {
      schedule: cosineRate(),
      clip: 10,
      snapshot: (checkpoint) => ({ ...known, checkpoint }),
      loss: (stream) =>
        negativeBound(passOf(network, randomRows(rows, batch, stream), settings.particles, noiseFrom(stream))),
    };
  });
}
