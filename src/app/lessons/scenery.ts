/** Samples, points and charts that several lessons use. */
import type { ScoreName } from "../../audit/scorecard.ts";
import { mean, range } from "../../numeric/summary.ts";
import { SCORES } from "../../report/score-tables.ts";
import type { SquareLayer } from "../playground/choices.ts";
import type { Point, Scene, Shown, Staged } from "./lesson.ts";
import { lastRun, scoreOf, windowIn } from "./measures.ts";

export type Setting = Omit<Scene, "pictures">;

export const SEA: Setting = { sample: "sea-temperature.csv", row: 463 };
export const SEA_WITH_GAPS: Setting = { ...SEA, mask: "block:0.3:36" };
export const PAIR: Setting = { sample: "related-pair.csv", column: "X1", up: "X2" };
/** In the picture of a network's weights. */
export const WEIGHTS_ACROSS = 160;
export const NOISING = { direction: "forward" } as const;

/** On the noised line, at the highest value of the middle third. */
export function atPeak(level: number, text: string): (staged: Staged) => Point {
  return (staged) => {
    const { x, start, steps, forwardAt } = windowIn(lastRun(staged));
    const rows = range(Math.floor(x.length / 3)).map((at, _, all) => all.length + at);
    const row = rows.reduce((best, own) => (start[own] > start[best] ? own : best));
    return { x: x[row], y: forwardAt(level * steps)[row], text };
  };
}

/** On the first draw, in the middle of the longest gap. */
export function inGap(level: number, text: string, of = -1): (staged: Staged) => Point {
  return (staged) => {
    const { x, middle, steps, drawsAt } = windowIn(staged.runs.at(of) ?? lastRun(staged));
    const [draw] = drawsAt(level * steps);
    // The words stand on the side where the line is not.
    return { x: x[middle], y: draw[middle], text, side: draw[middle] < mean(draw) ? "below" : "above" };
  };
}

export const at = (x: number, y: number, text: string, side?: Point["side"]) => (): Point => ({ x, y, text, side });

export function plane(of: number, title: string, hint: string, layers: SquareLayer[], point?: Shown["point"]): Shown {
  return { kind: "plane", of, title, hint, layers, point };
}

/** A bar for each run, of which the one at `marked` is pointed at. */
export function scoreBars(score: ScoreName, names: string[], marked: number, text: string): Shown {
  const heights = ({ runs }: Staged): number[] => runs.map((run) => scoreOf(run, score));
  return {
    kind: "chart",
    chart: (staged) => ({
      title: `${SCORES[score].title}: lower is better`,
      hint: SCORES[score].meaning,
      x: { names },
      y: { domain: [0, 1.45 * Math.max(...heights(staged))] },
      marks: heights(staged).map((y, x) => ({
        type: "bars",
        x: [x],
        y: [y],
        width: 0.5,
        ink: x === marked ? "imputed" : "guide",
        opacity: 0.8,
      })),
      notes: heights(staged).map((y, x) => ({
        x: x + 0.25,
        y,
        text: y.toPrecision(2),
        ink: "observed",
        side: "right",
      })),
    }),
    point: (staged) => ({ x: marked, y: heights(staged)[marked], text }),
  };
}
