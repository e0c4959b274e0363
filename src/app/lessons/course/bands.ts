import { formatPercent } from "../../../chart/format.ts";
import { mean } from "../../../numeric/summary.ts";
import type { Finding, Lesson, Scene } from "../lesson.ts";
import { bracketOf, scoreOf } from "../measures.ts";
import { DAILY } from "./spectra.ts";

const OUTAGES: Scene = { ...DAILY, mask: "blackout:0.25:12" };

export const bands: Lesson = {
  id: "bands",
  title: "Filling a gap, and what a band means",
  summary: "Many answers to one gap, and why a good band sometimes misses.",
  pages: [
    {
      title: "Many answers",
      text: "The weather station has gone silent for twelve days at a time. No one can know what it missed, so the model draws many stories that fit. The median is the middle one on each day, and the 90% band spans the least to the greatest of 19.",
      scene: OUTAGES,
      equation: [
        { tex: "x_\\text{gap}", meaning: "One draw of the gap", lights: "Draws", ink: "imputed" },
        "\\sim p\\,(",
        { tex: "x_\\text{gap}", meaning: "What really happened", lights: "Hidden truth", ink: "truth" },
        "\\mid",
        { tex: "x_\\text{seen}", meaning: "All that was observed", lights: "Observed", ink: "observed" },
        ")",
      ],
    },
    {
      title: "Where doubt is greatest",
      text: "Here the draws are still noise. Think of what each missing day has to go on.",
      scene: { ...OUTAGES, level: 1 },
      question: {
        prompt: "where will the band be widest?",
        options: ["At the edges of a gap", "The same all along", "Deep inside a gap"],
        reveal: { level: 0 },
        measure({ picture, feature }): Finding {
          const { low = [], high = [] } = picture.bands?.[feature] ?? {};
          const widths = Array.from(low, (value, row) => high[row] - value);
          const atEdge = (row: number): boolean =>
            Number.isNaN(widths[row - 1] ?? 0) || Number.isNaN(widths[row + 1] ?? 0);
          const [edge, inside] = [true, false].map((side) =>
            mean(widths.filter((width, row) => width >= 0 && atEdge(row) === side)),
          );
          return {
            answer: bracketOf(inside / edge, 0.93, 1.07),
            text: `Here it is ${edge.toFixed(1)} degrees wide at the edges, and ${inside.toFixed(1)} inside.`,
          };
        },
        expected: 2,
        why: "Today is much like yesterday, but little like last week. Far from both edges, only the season is left to go on.",
      },
    },
    {
      title: "Honest misses",
      text: "We hid these values ourselves, so we can check every band in the file against the truth.",
      scene: { ...OUTAGES, level: 1 },
      question: {
        prompt: "how many true values fall outside their 90% band?",
        options: ["None: the model is good", "About one in ten", "A third or more"],
        reveal: { level: 0 },
        measure({ runs: [run] }): Finding {
          const missed = 1 - scoreOf(run, "coverage");
          return { answer: bracketOf(missed, 0.03, 0.25), text: `${formatPercent(missed)} fall outside.` };
        },
        expected: 1,
        why: "A band that never misses is wider than it need be. A good model is not always right: it knows how often it is wrong.",
      },
    },
    {
      title: "Try it",
      text: "Change the pattern to cells at random, and then to longer runs. Or drag across a chart to cut a gap of your own. Watch the bands, and the error at the bottom of the page.",
      scene: OUTAGES,
      controls: "hide",
    },
  ],
};
