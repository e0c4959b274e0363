/** A trace's frames take the same way back as draws, so that pictures are in the user's units. */
import type { Trace } from "../../models/contract.ts";
import { deviation, mean, range } from "../../numeric/summary.ts";
import { columnOf, type Group } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import { eachDraw } from "./ends.ts";
import type { TracedRows } from "./trace.ts";

/** A number column's place in the frames; its value is `centre` + `scale` times the frame's. */
export interface FrameColumn {
  index: number;
  centre: number;
  scale: number;
}

export interface Frames {
  trace: Trace;
  /** Per feature; null for a category. */
  columns: (FrameColumn | null)[];
}

/** The frames as the model made them, against the columns that it was given. */
export function modelFrames({ modelled, codec, trace }: TracedRows): Frames {
  const columns = modelled.features.map(({ kind }, feature) => {
    if (kind === "category") return null;
    const { index, centre, scale } = codec.place(feature);
    return {
      index,
      centre: centre + scale * (trace.rescale?.offset[index] ?? 0),
      scale: scale * (trace.rescale?.scale[index] ?? 1),
    };
  });
  return { trace, columns };
}

export function userFrames(traced: TracedRows): Frames {
  const { trace, data, modelled, codec, changed, back } = traced;
  const inner = modelFrames(traced).columns;
  const [width, size] = [codec.features.length, data.rows * codec.features.length];
  const outer = inner.slice(0, data.features.length);
  if (changed.size === 0) return { trace, columns: outer };
  const restored = (frame: Float32Array, draw: number, way = back): Float64Array =>
    way(
      modelled.values.map((value, cell) => {
        const [row, column] = [Math.floor(cell / inner.length), inner[cell % inner.length]];
        return column ? column.centre + column.scale * frame[draw * size + row * width + column.index] : value;
      }),
      draw,
    );
  const last = { ...data, values: restored((trace.reverse.at(-1) as Trace["reverse"][number]).state, 0) };
  const columns = outer.map((column, feature) => {
    if (!column || !changed.has(feature)) return column;
    const values = columnOf(last, feature);
    return { index: column.index, centre: mean(values), scale: deviation(values) || 1 };
  });
  const converted = (frame: Float32Array, way = back): Float32Array => {
    const copy = frame.slice();
    for (const draw of range(frame.length / size)) {
      const table = restored(frame, draw, way);
      for (const feature of changed.keys()) {
        const { index, centre, scale } = columns[feature] as FrameColumn;
        for (let row = 0; row < data.rows; row++)
          copy[draw * size + row * width + index] = (table[row * outer.length + feature] - centre) / scale || 0;
      }
    }
    return copy;
  };
  const reverse = trace.reverse.map(({ step, state, clean }) => ({
    step,
    state: converted(state),
    clean: converted(clean),
  }));
  const forward = trace.forward.map((frame) => converted(frame, traced.real?.back));
  return { trace: { ...trace, forward, reverse }, columns };
}

/** Frames are not rounded or moved onto the rules, but what is taken away is. So the last one shows that. */
export function withLastFrame(trace: Trace, columns: (FrameColumn | null)[], answers: Draws[], rows: Group): Trace {
  const last = trace.reverse[trace.reverse.length - 1];
  const [size, state] = [trace.forward[0].length, last.state.slice()];
  const width = size / (rows.end - rows.start);
  for (const answer of answers)
    eachDraw(answer, rows, columns.length, (cell, draw, value) => {
      const column = columns[cell % columns.length];
      const at = draw * size + Math.floor(cell / columns.length) * width + (column?.index ?? 0);
      if (column && draw < (trace.ended ?? 0)) state[at] = (value - column.centre) / column.scale || 0;
    });
  return { ...trace, reverse: trace.reverse.with(-1, { ...last, state, clean: state }) };
}
