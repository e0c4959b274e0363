/** One column of a traced window, read at any point between two steps. */
import { extentOf } from "../../../chart/layout.ts";
import { alphaBars } from "../../../diffusion/schedule.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import type { Trace } from "../../../models/contract.ts";
import { clamp, quantileOfSorted, range, sorted } from "../../../numeric/summary.ts";
import { columnOf } from "../../../table/dataset.ts";
import { drawsIn, frameColumn, realColumn, truthColumn } from "./frames.ts";

export interface StageWindow {
  steps: number;
  /** What the model saw, what was hidden from it, and the file's values that the forward process starts from. */
  known: Float64Array;
  truth: Float64Array;
  start: Float64Array;
  /** Whether the model noises each row. Many noise the gaps alone. */
  noised: boolean[];
  /** The first and last row of the longest gap. */
  gap: [number, number] | null;
  signalAt(step: number): number;
  forwardAt(step: number): Float64Array;
  drawsAt(step: number): Float64Array[];
  /** Widens with the noise, so that a small signal is not lost on the noise's scale. */
  domainAt(step: number): [number, number];
}

/** So few values are further out that they may leave the picture. */
const TAIL = 0.002;

const between = (from: Float64Array, to: Float64Array, share: number): Float64Array =>
  from.map((value, at) => value + share * (to[at] - value));

function along(frames: Float64Array[], position: number): Float64Array {
  const at = clamp(position, 0, frames.length - 1);
  return between(frames[Math.floor(at)], frames[Math.ceil(at)], at % 1);
}

function longestGap(known: Float64Array): StageWindow["gap"] {
  let longest: StageWindow["gap"] = null;
  for (let row = 0, first = 0; row < known.length; row++) {
    if (!Number.isNaN(known[row])) first = row + 1;
    else if (!longest || row - first > longest[1] - longest[0]) longest = [first, row];
  }
  return longest;
}

export function stageWindow(picture: Picture, trace: Trace, feature: number): StageWindow {
  const [known, truth] = [columnOf(picture.data, feature), truthColumn(picture, feature)];
  const start = picture.real ? realColumn(picture, feature) : known;
  const forward = trace.forward.map((frame) => frameColumn(picture, frame, feature));
  const reverse = trace.reverse.toReversed();
  const draws = drawsIn(picture, reverse[0].state).map((draw) =>
    reverse.map(({ state }) => frameColumn(picture, state, feature, draw)),
  );
  const steps = forward.length - 1;
  const drawsAt = (step: number): Float64Array[] => {
    const next = reverse.findIndex((frame) => frame.step >= step);
    const position =
      next < 0 ? steps : next && next - (reverse[next].step - step) / (reverse[next].step - reverse[next - 1].step);
    return draws.map((frames) => along(frames, position));
  };
  const { low = [], high = [], median = [] } = picture.bands?.[feature] ?? {};
  let reach = extentOf([start, known, truth, low, high, median]);
  const reaches = range(steps + 1).map((step) => {
    const values = sorted([forward[step], ...drawsAt(step)].flatMap((line) => [...line]).filter(Number.isFinite));
    reach = extentOf([reach, [quantileOfSorted(values, TAIL), quantileOfSorted(values, 1 - TAIL)]]);
    return reach;
  });
  // A mean over the steps ahead holds each of them, and moves without jolts.
  const domains = reaches.map((_, step) => {
    const ahead = reaches.slice(step, step + Math.ceil(Math.min(step + 1, steps / 6)));
    const ends = [0, 1].map((end) => ahead.reduce((sum, own) => sum + own[end], 0) / ahead.length);
    return Float64Array.from(extentOf([ends], 0.07));
  });
  const signals = alphaBars(trace.betas ?? []).map((bar) => Float64Array.of(bar));
  return {
    steps,
    known,
    truth,
    start,
    noised: Array.from(forward[0], (value, row) => Math.abs(value - forward[steps][row]) > 0),
    gap: longestGap(known),
    signalAt: (step) => along(signals, step)[0],
    forwardAt: (step) => along(forward, step),
    drawsAt,
    domainAt: (step) => [...along(domains, step)] as [number, number],
  };
}
