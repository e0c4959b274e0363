/** Masks made of runs of rows. */
import type { Random } from "../numeric/random.ts";
import { clamp } from "../numeric/summary.ts";
import type { Canvas } from "./canvas.ts";

const tries = 8;

function runLength({ data }: Canvas, asked: number | undefined, random: Random): number {
  const typical = clamp(data.rows / data.groups.length / 8, 2, 24);
  return asked ?? Math.max(1, Math.round(typical * (0.5 + random.uniform())));
}

/** Prefers a place that touches no earlier run, so that runs keep the length asked for. */
function freePlace(canvas: Canvas, feature: number, length: number, random: Random): [start: number, end: number] {
  for (let attempt = 1; ; attempt++) {
    const [start, end] = canvas.placeRun(length, random);
    let touches = false;
    for (let row = start - 1; row <= end && !touches; row++)
      touches = canvas.hidden[row * canvas.width + feature] === 1;
    if (!touches || attempt === tries) return [start, end];
  }
}

/** Repeats a step until the target is met or the step has long stopped finding cells. */
function untilDone(canvas: Canvas, step: () => void): void {
  for (let idle = 0; canvas.remaining > 0 && idle < 2000; ) {
    const before = canvas.remaining;
    step();
    idle = canvas.remaining < before ? 0 : idle + 1;
  }
}

export function hideBlocks(canvas: Canvas, length: number | undefined, random: Random): void {
  untilDone(canvas, () => {
    const feature = random.integer(canvas.width);
    canvas.hideRun(feature, ...freePlace(canvas, feature, runLength(canvas, length, random), random));
  });
  canvas.hidePoints(random);
}

export function hideBlackouts(canvas: Canvas, length: number | undefined, random: Random): void {
  const fullest = canvas.left.indexOf(Math.max(...canvas.left));
  untilDone(canvas, () => {
    const [start, end] = freePlace(canvas, fullest, runLength(canvas, length, random), random);
    for (let row = start; row < end && canvas.remaining > 0; row++) canvas.hideRow(row);
  });
}

/** The end of every series. What one series cannot give in whole rows is carried over to the next. */
export function hideTails(canvas: Canvas, share: number): void {
  const openIn = (start: number, end: number): number =>
    canvas.open.subarray(start * canvas.width, end * canvas.width).reduce((sum, open) => sum + open, 0);
  let owed = 0;
  for (const { start, end } of canvas.data.groups) {
    owed += share * openIn(start, end);
    for (let row = end - 1; row > start && owed > openIn(row, row + 1) / 2; row--) {
      const before = canvas.remaining;
      canvas.hideRow(row);
      owed -= before - canvas.remaining;
    }
  }
}
