/** The stretch of a series that is on show: zooming it, panning it, and flying to another. */
import { interpolateZoom } from "d3";
import { clamp } from "../../../numeric/summary.ts";
import { type Extent, extentOfLane, type Lane, openingExtent } from "../../../report/lanes.ts";
import { useResultView } from "../../state/result-view.ts";

const FEWEST_ROWS = 4;
const FLIGHT_MILLISECONDS = 450;

export interface Window {
  whole: Extent;
  extent: Extent;
  /** The extent as it is now, for a gesture that reports faster than the page draws. */
  latest(): Extent;
  show(extent: Extent): void;
  flyTo(extent: Extent): void;
}

let flight = 0;
/** Where a gesture has got to. It is drawn in a task of its own, apart from the frame that brought the gesture. */
let pending: { group: number; extent: Extent } | null = null;

export function zoomed([from, to]: Extent, factor: number, share = 0.5): Extent {
  const at = from + share * (to - from);
  return [at - (at - from) * factor, at + (to - at) * factor];
}

export function panned([from, to]: Extent, share: number): Extent {
  return [from + share * (to - from), to + share * (to - from)];
}

export function useWindow(lane: Lane, whole = extentOfLane(lane)): Window {
  const group = lane.group.start;
  const kept = useResultView(({ window }) => (window?.group === group ? window.extent : null));
  const [first, last] = extentOfLane(lane);
  const least = Math.min((FEWEST_ROWS * (last - first)) / (lane.group.end - group), whole[1] - whole[0]);
  const latest = (): Extent => {
    const window = pending ?? useResultView.getState().window;
    return window?.group === group ? window.extent : openingExtent(lane);
  };
  const within = ([from, to]: Extent): Extent => {
    const span = clamp(to - from, least, whole[1] - whole[0]);
    const start = clamp((from + to - span) / 2, whole[0], whole[1] - span);
    return [start, start + span];
  };
  const set = (extent: Extent): void => {
    if (!pending)
      setTimeout(() => {
        useResultView.setState({ window: pending });
        pending = null;
      });
    pending = { group, extent: within(extent) };
  };
  const show = (extent: Extent): void => {
    cancelAnimationFrame(flight);
    // At the closest zoom, zooming further about a point off the middle would pan.
    const now = latest();
    if (extent[1] - extent[0] >= least * 0.999 || now[1] - now[0] > least * 1.001) set(extent);
  };
  const flyTo = (target: Extent): void => {
    cancelAnimationFrame(flight);
    const extent = within(target);
    const size = whole[1] - whole[0];
    const [from, to] = [latest(), extent].map(([a, b]): [number, number, number] => [
      ((a + b) / 2 - whole[0]) / size,
      0,
      (b - a) / size,
    ]);
    const [path, began] = [interpolateZoom(from, to), performance.now()];
    const still = size === 0 || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const step = (): void => {
      const share = still ? 1 : (performance.now() - began) / FLIGHT_MILLISECONDS;
      const [middle, , span] = path(1 - (1 - Math.min(share, 1)) ** 2);
      set(share >= 1 ? extent : [whole[0] + size * (middle - span / 2), whole[0] + size * (middle + span / 2)]);
      if (share < 1) flight = requestAnimationFrame(step);
    };
    step();
  };
  return { whole, extent: kept ?? openingExtent(lane), latest, show, flyTo };
}
