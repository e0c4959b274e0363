/**
 * Wheel, pinch, drag and keys over the lanes of a chart. They are not d3-zoom's, which would also take the vertical
 * swipes that scroll the page on a phone.
 */
import { type KeyboardEvent, type PointerEvent, type ReactElement, type ReactNode, useEffect, useRef } from "react";
import type { Extent } from "../../../report/lanes.ts";
import { zoomOf } from "../../charts/use-size.ts";
import { panned, type Window, zoomed } from "./window.ts";

/** The pixels beside every lane's marks. */
export const MARGINS = { left: 62, right: 10 };
const LEAST_DRAG = 4;

interface GesturesProps {
  label: string;
  window: Window;
  /** Whether a plain drag selects. With Shift it always does. */
  selecting: boolean;
  /** `lane` is the `data-lane` of the element pressed, and `reach` the stretch that a few pixels stand for. */
  onPress(lane: number, position: number, reach: number): void;
  onSweep(lane: number, swept: Extent): void;
  children: ReactNode;
}

interface Hold {
  /** Each pointer's place when the hold began, and now, as shares of the width. */
  pointers: Map<number, { from: number; at: number }>;
  extent: Extent;
  lane: number;
  sweeps: boolean;
  moved: boolean;
}

function widthOf(lane: Element): number {
  return lane.getBoundingClientRect().width - (MARGINS.left + MARGINS.right) * zoomOf(lane);
}

function shareIn(lane: Element, clientX: number): number {
  return (clientX - lane.getBoundingClientRect().left - MARGINS.left * zoomOf(lane)) / widthOf(lane);
}

function laneAt({ target }: { target: EventTarget | null }): HTMLElement | null {
  return (target as Element).closest<HTMLElement>("[data-lane]");
}

export function Gestures({ label, window, selecting, onPress, onSweep, children }: GesturesProps): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const hold = useRef<Hold | null>(null);
  const latest = useRef(window);
  latest.current = window;
  useEffect(() => {
    const onWheel = (event: WheelEvent): void => {
      const lane = laneAt(event);
      const share = lane ? shareIn(lane, event.clientX) : -1;
      // Over the labels, the wheel scrolls as it always does.
      if (!lane || share < 0) return;
      event.preventDefault();
      const pixels = [1, 20, 400][event.deltaMode];
      const [across, down] = event.shiftKey ? [event.deltaX || event.deltaY, 0] : [event.deltaX, event.deltaY];
      const { show, latest: now } = latest.current;
      if (Math.abs(across) > Math.abs(down)) show(panned(now(), (across * pixels) / widthOf(lane)));
      // A touchpad's pinch arrives as small turns with Control held.
      else show(zoomed(now(), 2 ** (down * pixels * (event.ctrlKey ? 0.015 : 0.004)), share));
    };
    const own = element.current;
    own?.addEventListener("wheel", onWheel, { passive: false });
    return () => own?.removeEventListener("wheel", onWheel);
  }, []);

  const onDown = (event: PointerEvent): void => {
    const lane = laneAt(event);
    if (!lane || event.button !== 0) return;
    const share = shareIn(lane, event.clientX);
    const others = event.isPrimary ? [] : [...(hold.current?.pointers ?? [])];
    const pointers = new Map(others.map(([id, { at }]) => [id, { from: at, at }]));
    pointers.set(event.pointerId, { from: share, at: share });
    const sweeps = pointers.size === 1 && (selecting || event.shiftKey);
    hold.current = {
      pointers,
      extent: window.latest(),
      lane: Number(lane.dataset.lane),
      sweeps,
      moved: pointers.size > 1,
    };
  };
  const onMove = (event: PointerEvent): void => {
    const [held, lane] = [hold.current, laneAt(event)];
    const pointer = held?.pointers.get(event.pointerId);
    if (!held || !pointer || !lane) return;
    pointer.at = shareIn(lane, event.clientX);
    held.moved ||= Math.abs(pointer.at - pointer.from) * widthOf(lane) >= LEAST_DRAG;
    if (!held.moved) return;
    const [from, to] = held.extent;
    const [one, other] = held.pointers.values();
    const positionAt = (share: number): number => from + share * (to - from);
    if (held.sweeps) {
      onSweep(held.lane, [positionAt(Math.min(one.from, one.at)), positionAt(Math.max(one.from, one.at))]);
      return;
    }
    const factor = other ? Math.abs((other.from - one.from) / (other.at - one.at)) : 1;
    if (!(factor > 0 && factor < Infinity)) return;
    const start = positionAt(one.from) - one.at * factor * (to - from);
    window.show([start, start + factor * (to - from)]);
  };
  const onUp = (event: PointerEvent): void => {
    const [held, lane] = [hold.current, laneAt(event)];
    hold.current = null;
    if (!held || held.moved || !lane || event.type !== "pointerup") return;
    const [from, to] = held.extent;
    onPress(held.lane, from + shareIn(lane, event.clientX) * (to - from), (LEAST_DRAG * (to - from)) / widthOf(lane));
  };
  const onKey = (event: KeyboardEvent): void => {
    const now = window.latest();
    const [[first, last], span] = [window.whole, now[1] - now[0]];
    const [closer, further] = [zoomed(now, 0.5), zoomed(now, 2)];
    const next = {
      ...{ ArrowLeft: panned(now, -0.2), ArrowRight: panned(now, 0.2), ArrowUp: closer, ArrowDown: further },
      ...{
        "+": closer,
        "=": closer,
        "-": further,
        "0": window.whole,
        Home: panned(now, (first - now[0]) / span),
        End: panned(now, (last - now[1]) / span),
      },
    }[event.key];
    if (!next || event.ctrlKey || event.metaKey || event.altKey || event.target !== event.currentTarget) return;
    event.preventDefault();
    window.show(next);
  };
  return (
    <div
      ref={element}
      className={selecting ? "gestures selecting" : "gestures"}
      role="application"
      aria-label={`${label}. The left and right arrows pan, plus and minus zoom, and 0 shows it all.`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that its label names.
      tabIndex={0}
      onPointerDown={onDown}
      onPointerMove={onMove}
      onPointerUp={onUp}
      onPointerCancel={onUp}
      onKeyDown={onKey}
    >
      {children}
    </div>
  );
}
