import { memo, type PointerEvent, type ReactElement, useRef } from "react";
import type { Mark } from "../../../chart/spec.ts";
import type { Extent, Lane } from "../../../report/lanes.ts";
import { seriesMarks } from "../../../report/series-chart.ts";
import { Plot } from "../../charts/Plot.tsx";
import type { Window } from "./window.ts";

const Whole = memo(function Whole({ lane, from, to, width }: { lane: Lane; from: number; to: number; width: number }) {
  const marks = seriesMarks(lane, [from, to], width, 22).flatMap((mark): Mark[] => {
    if (mark.type === "spans") return [{ ...mark, opacity: 0.25 }];
    if (mark.type === "dots" || (mark.type === "band" && mark.label)) return [];
    return [{ ...mark, opacity: 0.55, ...(mark.type === "line" && { width: 0.8 }) }];
  });
  return (
    <Plot
      name="The whole series"
      height={0}
      x={{ domain: [from, to], hidden: true }}
      y={{ hidden: true }}
      marks={marks}
    />
  );
});

/** The whole series, with the stretch on show as a window that can be moved and resized. The chart has the keys for it. */
export function Strip({ lane, window, width }: { lane: Lane; window: Window; width: number }): ReactElement {
  const [first, last] = window.whole;
  const hold = useRef<{ part: string; at: number; extent: Extent } | null>(null);
  const positionOf = ({ currentTarget, clientX }: PointerEvent): number => {
    const box = currentTarget.getBoundingClientRect();
    return first + ((clientX - box.left) / box.width) * (last - first);
  };
  const onDown = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    const [at, [from, to]] = [positionOf(event), window.latest()];
    const pressed = (event.target as HTMLElement).dataset.part;
    // With all of it on show there is nothing to move, so a drag draws a new window.
    const part = pressed === "window" && to - from >= 0.999 * (last - first) ? "new" : (pressed ?? "window");
    if (!pressed) window.show([at - (to - from) / 2, at + (to - from) / 2]);
    hold.current = { part, at, extent: window.latest() };
  };
  const onMove = (event: PointerEvent): void => {
    if (!hold.current) return;
    const { part, at, extent } = hold.current;
    const now = Math.min(Math.max(positionOf(event), first), last);
    const fixed = { from: extent[1], to: extent[0], new: at }[part];
    if (fixed === undefined) window.show([extent[0] + now - at, extent[1] + now - at]);
    else if (now !== fixed) window.show([Math.min(fixed, now), Math.max(fixed, now)]);
  };
  const release = (): void => {
    hold.current = null;
  };
  const [left, right] = window.extent.map((position) => (100 * (position - first)) / (last - first || 1));
  return (
    <div
      className="strip"
      aria-hidden="true"
      onPointerDown={onDown}
      onPointerMove={onMove}
      onPointerUp={release}
      onPointerCancel={release}
    >
      <Whole lane={lane} from={first} to={last} width={width} />
      <div className="strip-window" data-part="window" style={{ left: `${left}%`, right: `${100 - right}%` }}>
        <i data-part="from" />
        <i data-part="to" />
      </div>
    </div>
  );
}
