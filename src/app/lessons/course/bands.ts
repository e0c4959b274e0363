import { formatPercent } from "../../../chart/format.ts";
import { mean, range } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Point, Scene, Staged } from "../lesson.ts";
import { bracketOf, lastRun, present, scoreOf, windowIn } from "../measures.ts";
import { inGap, SEA, type Setting } from "../scenery.ts";

const OUTAGES: Setting = { ...SEA, mask: "block:0.3:24", row: 259 };
const staging = (level: number, point: (staged: Staged) => Point): Scene => ({
  ...OUTAGES,
  level,
  pictures: [{ kind: "stage", point }],
});

function bandIn(staged: Staged): ReturnType<typeof windowIn> & Record<"low" | "high", Float64Array> {
  const run = lastRun(staged);
  return { ...windowIn(run), ...present(run.picture.bands?.[run.feature], "band") };
}

function widest(staged: Staged): Point {
  const { x, low, high } = bandIn(staged);
  const width = (row: number): number => high[row] - low[row] || 0;
  const row = range(x.length).reduce((best, own) => (width(own) > width(best) ? own : best));
  return { x: x[row], y: high[row], text: `Widest here: ${width(row).toFixed(1)} degrees` };
}

function worstMiss(staged: Staged): Point {
  const { x, low, high, truth } = bandIn(staged);
  const beyond = (row: number): number => Math.max(truth[row] - high[row], low[row] - truth[row]) || -Infinity;
  const row = range(x.length).reduce((best, own) => (beyond(own) > beyond(best) ? own : best));
  return { x: x[row], y: truth[row], text: "A miss", side: truth[row] < low[row] ? "below" : "above" };
}

export const bands: Lesson = {
  id: "bands",
  title: "Filling a gap, and what a band means",
  summary: "Many answers to one gap, and why a good band sometimes misses.",
  pages: [
    {
      title: "Many answers",
      text: "The record has gone silent for two years at a time. No one can know what it missed, so the model draws many stories that fit. A band will sum them up: it shows where most of them lie, month by month.",
      scene: staging(0.06, inGap(0.06, "Each line is one story")),
      equation: [
        { tex: "x_\\text{gap}", meaning: "One draw of the gap", lights: "Draws", ink: "imputed" },
        "\\sim p\\,(x_\\text{gap} \\mid",
        { tex: "x_\\text{seen}", meaning: "All that was observed", lights: "Data", ink: "observed" },
        ")",
      ],
    },
    {
      title: "Where doubt is greatest",
      text: "Here the draws are still noise. Think of what each missing month has to go on.",
      scene: staging(1, inGap(1, "A year from any data")),
      question: {
        prompt: "where will the band be widest?",
        options: ["At the edges of the gap", "The same all along", "Inside the gap"],
        reveal: staging(0, widest),
        measure(staged): Finding {
          const { low, high, gap } = bandIn(staged);
          const [first, last] = present(gap, "gap");
          const widths = range(last - first + 1).map((at) => high[first + at] - low[first + at]);
          const [edge, inside] = [mean([widths[0], widths[last - first]]), mean(widths.slice(1, -1))];
          return {
            answer: bracketOf(inside / edge, 0.93, 1.07),
            text: `It is ${edge.toFixed(1)} degrees wide at the edges, and ${inside.toFixed(1)} inside.`,
          };
        },
        expected: 2,
        why: "A month is much like the one before it, but says little of one a year later. Far from both edges, only the season is left to go on.",
      },
    },
    {
      title: "Honest misses",
      text: "We hid these values ourselves, so we can check every band in the file against the truth.",
      scene: staging(0.06, inGap(0.06, "The truth is still hidden")),
      question: {
        prompt: "how many true values fall outside their 90% band?",
        options: ["None: the model is good", "About one in ten", "A third or more"],
        reveal: staging(0, worstMiss),
        measure(staged): Finding {
          const missed = 1 - scoreOf(lastRun(staged), "coverage");
          return {
            answer: bracketOf(missed, 0.03, 0.2),
            text: `Over the whole file, ${formatPercent(missed)} fall outside.`,
          };
        },
        expected: 1,
        why: "A band that never misses is wider than it need be. A good model is not always right: it knows how often it is wrong.",
      },
    },
    {
      title: "Try it",
      text: "Change the pattern to cells at random, and then to longer runs. Watch the bands, and the error at the bottom of the page.",
      scene: staging(0, widest),
      controls: "hide",
    },
  ],
};
