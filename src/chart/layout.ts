/** Scales, ticks and margins for a chart of a given size. */
import { format, scaleLinear, scaleLog, scaleUtc, utcFormat } from "d3";
import { formatMoment, formatNumber, formatPercent, shorten } from "./format.ts";
import type { Axis, ChartSpec, Mark, Numbers } from "./spec.ts";

export interface Tick {
  at: number;
  text: string;
}

export interface PlacedAxis {
  toPixel(value: number): number;
  toValue(pixel: number): number;
  describe(value: number): string;
  ticks: Tick[];
}

export interface Layout {
  width: number;
  height: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
  x: PlacedAxis;
  y: PlacedAxis;
}

/** The mean width of a tick label's characters, in pixels. */
const CHARACTER = 6.4;

function extentsOf(mark: Mark): { x: Numbers[]; y: Numbers[] } {
  switch (mark.type) {
    case "band":
      return { x: [mark.x], y: [mark.low, mark.high] };
    case "bars": {
      const half = 0.625 * (mark.width ?? 0.8);
      return { x: [-half, half].map((shift) => Array.from(mark.x, (x) => x + shift)), y: [mark.y, [mark.base ?? 0]] };
    }
    case "segments":
      return { x: [mark.x, mark.toX], y: [mark.y, mark.toY] };
    case "rule":
      return { x: [[mark.x ?? Number.NaN]], y: [[mark.y ?? Number.NaN]] };
    case "spans":
      return { x: [], y: [] };
    default:
      return { x: [mark.x], y: [mark.y] };
  }
}

/** The extent of the finite values, widened on each side by the share `pad`, and never empty. */
export function extentOf(lists: Numbers[], pad = 0, log = false): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      const value = log ? Math.log(list[i]) : list[i];
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  if (low > high) [low, high] = [0, 1];
  const margin = high > low ? pad * (high - low) : Math.abs(low) / 10 || 1;
  if (log) return [Math.exp(low - margin), Math.exp(high + margin)];
  return [low === 0 && high > 0 ? 0 : low - margin, high + margin];
}

const TIME_FORMATS = ["%H:%M:%S", "%H:%M", "%-d %b", "%b", "%Y"].map(utcFormat);

/** Names the finest part of the date that is not at its start. */
function timeTick(date: Date): string {
  const parts = [
    date.getUTCSeconds(),
    date.getUTCHours() + date.getUTCMinutes(),
    date.getUTCDate() - 1,
    date.getUTCMonth(),
    1,
  ];
  return TIME_FORMATS[parts.findIndex((part) => part > 0)](date);
}

function tickValues(axis: Axis, domain: [number, number], count: number): [value: number, text: string][] {
  const [low, high] = [Math.min(...domain), Math.max(...domain)];
  if (axis.names) {
    const every = Math.ceil(axis.names.length / Math.max(count, 1));
    return axis.names.map((name, at): [number, string] => [at, name]).filter(([at]) => at % every === 0);
  }
  if (axis.scale === "time")
    return scaleUtc(domain, [0, 1])
      .ticks(count)
      .map((date) => [Number(date), timeTick(date)]);
  if (axis.scale === "log" && Math.floor(Math.log10(high)) > Math.ceil(Math.log10(low))) {
    const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
    const powers = Array.from({ length: last - first + 1 }, (_, index) => last - index);
    const shown = powers.filter((_, index) => index % Math.ceil(powers.length / count) === 0);
    return shown.map((power) => [10 ** power, axis.percent ? format("~%")(10 ** power) : formatNumber(10 ** power)]);
  }
  const scale = scaleLinear(domain, [0, 1]);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const plain = size >= 1e6 || size < 1e-3 ? "~s" : axis.whole && size < 1e4 ? "d" : ",~f";
  const text = scale.tickFormat(count, axis.percent ? "~%" : plain);
  return scale
    .ticks(count)
    .filter((value) => !axis.whole || Number.isInteger(value))
    .map((value) => [value, value === 0 && !axis.percent ? "0" : text(value)]);
}

function placeAxis(
  axis: Axis,
  domain: [number, number],
  pixels: [number, number],
  count: number,
  letters: number,
  fits: (tick: Tick) => boolean = () => true,
): PlacedAxis {
  const scale = (axis.scale === "log" ? scaleLog : scaleLinear)(domain, pixels);
  const ticksFor = (wanted: number, own = axis): Tick[] =>
    tickValues(own, domain, wanted)
      .map(([value, text]) => ({ at: scale(value), text: shorten(text, letters) }))
      .filter(fits);
  let ticks = axis.hidden ? [] : ticksFor(count);
  // One tick gives no scale, and d3 takes a count only as a hint.
  for (let more = 1; more <= 8 && ticks.length < 2 && !axis.hidden && !axis.names; more++)
    ticks = ticksFor(count + more, axis.scale === "log" && more > 1 ? { ...axis, scale: "linear" } : axis);
  return {
    toPixel: scale,
    toValue: scale.invert,
    ticks,
    describe: (value) => {
      if (axis.names) return axis.names[Math.round(value)] ?? "";
      if (axis.scale === "time") return formatMoment(value);
      return axis.percent ? formatPercent(value, 1) : formatNumber(value);
    },
  };
}

function domainOf(axis: Axis, lists: Numbers[], pad: number): [number, number] {
  if (axis.domain && axis.domain[0] !== axis.domain[1]) return axis.domain;
  return axis.names ? [-0.5, axis.names.length - 0.5] : extentOf(lists, pad, axis.scale === "log");
}

export function layOut({ x, y, marks }: ChartSpec, width: number, height: number): Layout {
  const extents = marks.map(extentsOf);
  const scattered = marks.every((mark) => mark.type !== "line" && mark.type !== "band" && mark.type !== "bars");
  const xDomain = domainOf(
    x,
    extents.flatMap((extent) => extent.x),
    scattered ? 0.04 : 0,
  );
  const yDomain = domainOf(
    y,
    extents.flatMap((extent) => extent.y),
    0.06,
  );
  const bare = x.hidden && y.hidden;
  const top = y.label ? 22 : bare ? 1 : 8;
  const bottom = height - (bare ? 1 : x.hidden ? 2 : x.label ? 38 : 22);
  const yCount = Math.max(Math.floor((bottom - top) / (y.names ? 13 : 40)), 2);
  const yAxis = placeAxis(y, yDomain, [bottom, top], yCount, Math.min(Math.floor(width / 3 / CHARACTER), 48));
  const [lowest, next] = yAxis.ticks;
  if (!y.names && yAxis.ticks.length > 2 && Math.abs(lowest.at - next.at) < 14)
    yAxis.ticks = yAxis.ticks.filter((_, at) => at % 2 === 0);
  const longest = Math.max(0, ...yAxis.ticks.map((tick) => tick.text.length));
  const left = y.hidden ? 1 : Math.max(10 + Math.ceil(longest * CHARACTER), y.room ?? 36);
  const right = Math.max(width - (y.hidden ? 1 : 10), left + 1);
  const xCount = Math.max(Math.floor((right - left) / (x.names ? (x.room ?? 44) : 80)), 2);
  const letters = x.names ? Math.floor((right - left) / Math.min(x.names.length, xCount) / CHARACTER) : 20;
  // A label centred near the edge would be cut off.
  const fits = ({ at, text }: Tick): boolean => Math.min(at, width - at) >= (text.length * CHARACTER) / 2 - 1;
  const xAxis = placeAxis(x, xDomain, [left, right], xCount, letters, fits);
  return { width, height, left, right, top, bottom, x: xAxis, y: yAxis };
}
