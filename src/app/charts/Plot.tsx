import { type CSSProperties, type PointerEvent, type ReactElement, useState } from "react";
import { liftedAt, type Reading, readAt } from "../../chart/hover.ts";
import { type Layout, layOut } from "../../chart/layout.ts";
import type { ChartSpec } from "../../chart/spec.ts";
import { clamp } from "../../numeric/summary.ts";
import { useStore } from "../state/store.ts";
import { Axes } from "./Axes.tsx";
import { Notes } from "./Notes.tsx";
import { paintMark } from "./paint-mark.ts";
import { Tooltip } from "./Tooltip.tsx";
import { type Colours, useCanvas } from "./use-canvas.ts";
import { useSize, zoomOf } from "./use-size.ts";

export interface PlotProps extends ChartSpec {
  /** For screen readers. */
  name: string;
  /** The least height in pixels; it grows to fill its figure. */
  height?: number;
  /** Called with data coordinates on a press, and while dragging. */
  onPick?(x: number, y: number, pressed: boolean): void;
  /** Called when a horizontal drag ends. */
  onBrush?(from: number, to: number): void;
  /** For pictures that marks cannot express: painted under them, and read in place of them. */
  underlay?(context: CanvasRenderingContext2D, layout: Layout, colours: Colours): void;
  read?(x: number, y: number, layout: Layout): Reading | null;
}

const LEAST_DRAG = 4;
/** Room for a dot on the very edge. */
const OVERHANG = 6;
const DIMMED = 0.15;

/** Axes, marks and hover values, with no title or legend: see `Chart`. */
export function Plot({ name, height = 180, onPick, onBrush, underlay, read, ...spec }: PlotProps): ReactElement {
  const [element, size] = useSize();
  const [pointer, setPointer] = useState<{ x: number; y: number; from?: number } | null>(null);
  const layout = layOut(spec, size.width, size.height);
  const { left, right, top, bottom } = layout;
  const hovering = pointer && pointer.from === undefined;
  const lifted = hovering && liftedAt(spec, layout, pointer.x, pointer.y);
  const lit = useStore(({ lit }) => (spec.marks.some(({ label }) => label === lit) ? lit : null));
  const canvas = useCanvas(size, (context, colours) => {
    underlay?.(context, layout, colours);
    context.beginPath();
    context.rect(left - OVERHANG, top - OVERHANG, right - left + 2 * OVERHANG, bottom - top + 2 * OVERHANG);
    context.clip();
    context.lineJoin = "round";
    for (const mark of lifted ? [...spec.marks, lifted] : spec.marks)
      paintMark(context, mark, layout, colours, lit && mark.label !== lit ? DIMMED : 1);
  });

  const follow = (event: PointerEvent, pressed: boolean): void => {
    const box = event.currentTarget.getBoundingClientRect();
    const zoom = zoomOf(event.currentTarget);
    const x = clamp((event.clientX - box.left) / zoom, left, right);
    const y = clamp((event.clientY - box.top) / zoom, top, bottom);
    const from = pressed ? x : pointer?.from;
    if (pressed) event.currentTarget.setPointerCapture(event.pointerId);
    if (from !== undefined) onPick?.(layout.x.toValue(x), layout.y.toValue(y), pressed);
    setPointer({ x, y, from });
  };
  const swept =
    onBrush && pointer?.from !== undefined
      ? [Math.min(pointer.from, pointer.x), Math.max(pointer.from, pointer.x)]
      : null;
  const release = (): void => {
    if (swept && swept[1] - swept[0] >= LEAST_DRAG) onBrush?.(layout.x.toValue(swept[0]), layout.x.toValue(swept[1]));
    setPointer(null);
  };
  const reading =
    hovering &&
    (read
      ? read(layout.x.toValue(pointer.x), layout.y.toValue(pointer.y), layout)
      : readAt(spec, layout, pointer.x, pointer.y));
  return (
    <div
      ref={element}
      className={`plot${onBrush || onPick ? " draggable" : ""}${lit ? " lit" : ""}`}
      style={{ "--least-height": `${height}px` } as CSSProperties}
      role="img"
      aria-label={name}
      onPointerDown={(event) => event.button === 0 && follow(event, true)}
      onPointerMove={(event) => follow(event, false)}
      onPointerUp={release}
      onPointerLeave={() => setPointer(null)}
      onPointerCancel={() => setPointer(null)}
    >
      {size.width > 0 && <Axes layout={layout} x={spec.x} y={spec.y} grid={!underlay} />}
      <canvas ref={canvas} style={size} />
      {size.width > 0 && <Notes notes={spec.notes} layout={layout} />}
      {swept && (
        <div className="sweep" style={{ left: swept[0], width: swept[1] - swept[0], top, height: bottom - top }} />
      )}
      {reading && <Tooltip reading={reading} layout={layout} />}
    </div>
  );
}
