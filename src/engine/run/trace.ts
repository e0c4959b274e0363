/** Asks a fitted model for the frames of one window, or of some rows of a table. */
import { openModel, type TrainedModel } from "../../models/apply.ts";
import type { Trace } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import { clamp } from "../../numeric/summary.ts";
import { Codec } from "../../prepare/coding.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import { groupAt, takeRows } from "../../table/windows.ts";
import { readyCompute } from "../backend/start.ts";
import { asSeenBy } from "../experiment.ts";

export interface TraceOrder {
  /** The window is centred on this row; for a forecast, it is the end of this row's group. */
  row: number;
  draws: number;
  seed: number;
  betas?: number[];
}

export interface TracedRows {
  trace: Trace;
  rows: Group;
  /** The rows traced, in the user's units, and how the frames' columns map to them. */
  data: Dataset;
  codec: Codec;
}

const TABLE_ROWS = 400;
const TABLE_CELLS = 8000;
/** Shown of a series when the model itself has no window. */
const SERIES_ROWS = 96;

export function shownRows(data: Dataset, row: number, window: number, horizon: number): Group {
  const group = groupAt(data, row);
  const tableRows = clamp(Math.floor(TABLE_CELLS / data.features.length), 20, TABLE_ROWS);
  const wanted = data.kind === "table" ? tableRows : (window > 1 ? window : SERIES_ROWS) + horizon;
  const length = Math.min(wanted, group.end - group.start);
  const start = horizon > 0 ? group.end - length : clamp(row - Math.floor(length / 2), group.start, group.end - length);
  return { ...group, start, end: start + length };
}

/** Null for a model with no steps to show. Pictures are small, so they are always drawn on WASM. */
export async function traceFit(trained: TrainedModel, source: Dataset, order: TraceOrder): Promise<TracedRows | null> {
  const model = findModel(trained.model);
  await readyCompute(model, "wasm");
  const { fitted } = await openModel(model, trained);
  try {
    if (!fitted.trace) return null;
    const seen = asSeenBy(model, source, trained);
    const rows = shownRows(seen, order.row, fitted.window, trained.horizon);
    const data = takeRows(seen, [rows]);
    const codec = new Codec(trained.coding, data.features);
    const { task, horizon } = trained;
    const request = {
      task,
      horizon,
      data: codec.encode(data),
      draws: model.draws ? order.draws : 1,
      betas: order.betas,
    };
    return { trace: await fitted.trace(request, createRandom(order.seed).fork("trace")), rows, data, codec };
  } finally {
    fitted.dispose?.();
  }
}
