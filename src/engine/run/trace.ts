/** Asks a fitted model for the frames of one window, or of some rows of a table. */

import { openModel, type TrainedModel } from "../../models/apply.ts";
import type { Trace } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import { clamp } from "../../numeric/summary.ts";
import type { Anchor } from "../../prepare/anchor.ts";
import { Codec } from "../../prepare/coding.ts";
import type { Passage } from "../../prepare/stage.ts";
import { prepared } from "../../prepare/stages.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import { groupAt, takeRows } from "../../table/windows.ts";
import { readyCompute } from "../backend/start.ts";
import { asSeenBy } from "../experiment.ts";
import { endingTables, type ModelledDraws } from "./ends.ts";
import { realRows, startedFrom } from "./real-start.ts";

export interface TraceOrder {
  /** The window is centred on this row; for a forecast, it is the end of this row's group. */
  row: number;
  draws: number;
  seed: number;
  betas?: number[];
  /** When generating, the rows asked for are blank, so the forward frames start from some of these. */
  real?: Dataset;
  /** The run's own draws of the source, for a model that retraces them. */
  answers?: ModelledDraws[];
}

export interface TracedRows {
  trace: Trace;
  rows: Group;
  /** The rows traced, in the user's units. */
  data: Dataset;
  /** The same rows as the stages gave them to the model, and how the frames' columns map to those. */
  modelled: Dataset;
  codec: Codec;
  changed: Passage["changed"];
  /** From values for `modelled` to values for `data`. */
  back: Passage["back"];
  /** The rows of `TraceOrder.real` that the forward frames start from, and those frames' own way back. */
  real?: { values: Float64Array; back: Passage["back"] };
}

type Way = Pick<TracedRows, "modelled" | "changed" | "back">;

const TABLE_ROWS = 400;
const TABLE_CELLS = 8000;
/** Shown of a series when the model itself has no window. */
const SERIES_ROWS = 96;
const SURROUNDING_ROWS = 1000;

export function shownRows(data: Dataset, row: number, window: number, horizon: number): Group {
  const group = groupAt(data, row);
  const tableRows = clamp(Math.floor(TABLE_CELLS / data.features.length), 20, TABLE_ROWS);
  const wanted = data.kind === "table" ? tableRows : (window > 1 ? window : SERIES_ROWS) + horizon;
  const length = Math.min(wanted, group.end - group.start);
  const start = horizon > 0 ? group.end - length : clamp(row - Math.floor(length / 2), group.start, group.end - length);
  return { ...group, start, end: start + length };
}

/** The rows go through the stages with their surroundings, from which a series' scale and a meter's readings come. */
function throughStages(trained: TrainedModel, seen: Dataset, rows: Group): Way & { around: Dataset; lead: number } {
  const group = groupAt(seen, rows.start);
  const start = Math.max(group.start, rows.start - SURROUNDING_ROWS);
  const around = takeRows(seen, [{ ...group, start, end: Math.min(group.end, rows.end + SURROUNDING_ROWS) }]);
  const [from, to, width] = [rows.start - start, rows.end - start, seen.features.length];
  const cells = new Int32Array((to - from) * width).map((_, at) => from * width + at);
  const { question, changed, back } = prepared(trained.stages ?? {}, { data: around, cells }, trained.task);
  const scratch = question.data.values.slice();
  return {
    modelled: takeRows(question.data, [{ ...rows, start: from, end: to }]),
    changed,
    around: question.data,
    lead: from,
    back(values, draw): Float64Array {
      scratch.set(values, from * question.data.features.length);
      return back(scratch, draw).slice(from * width, to * width);
    },
  };
}

/** An anchored network saw each number less its anchor, which is one more stage on the way back. */
function throughAnchor({ modelled, changed, back }: Way, codec: Codec, { mean, spread }: Anchor): Way {
  const width = modelled.features.length;
  const moved = (values: Float64Array, move: (score: number, coded: number) => number): Float64Array =>
    values.map((value, cell) => {
      if (modelled.features[cell % width].kind === "category") return value;
      const { index, centre, scale } = codec.place(cell % width);
      const coded = Math.floor(cell / width) * codec.features.length + index;
      return scale > 0 ? centre + scale * move((value - centre) / scale, coded) : value;
    });
  const words = new Map(changed);
  modelled.features.forEach(({ kind, added }, feature) => {
    if (kind !== "category" && !added)
      words.set(feature, [changed.get(feature), "measured from its anchor"].filter(Boolean).join(", "));
  });
  return {
    modelled: { ...modelled, values: moved(modelled.values, (score, at) => (score - mean[at]) / spread[at]) },
    changed: words,
    back: (values, draw) =>
      back(
        moved(values, (score, at) => mean[at] + spread[at] * score),
        draw,
      ),
  };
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
    const { around, lead, ...way } = throughStages(trained, seen, rows);
    const codec = new Codec(trained.coding, way.modelled.features);
    const { task, horizon } = trained;
    const request = {
      task,
      horizon,
      data: codec.encode(way.modelled),
      draws: model.draws ? order.draws : 1,
      betas: order.betas,
      ends: endingTables(order.answers ?? [], way.modelled, rows).map((table) => codec.encode(table).values),
      around: { data: codec.encode(around), lead },
    };
    const trace = await fitted.trace(request, createRandom(order.seed).fork("trace"));
    if (trace.anchor) return { trace, rows, data, codec, ...throughAnchor(way, codec, trace.anchor) };
    if (!order.real || trace.forward.length === 0) return { trace, rows, data, codec, ...way };
    const real = realRows(asSeenBy(model, order.real, trained), data.rows);
    const start = throughStages(trained, real, real.groups[0]);
    const clean = codec.encode(start.modelled);
    // Only the model can take rows to their codes.
    const coded = trace.latent && (await fitted.trace({ ...request, data: clean, draws: 1 }, createRandom(order.seed)));
    const started = coded ? { ...trace, forward: coded.forward } : startedFrom(trace, clean.values);
    return { trace: started, rows, data, codec, ...way, real: { values: real.values, back: start.back } };
  } finally {
    fitted.dispose?.();
  }
}
