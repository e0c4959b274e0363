import { formatScore } from "../../../chart/format.ts";
import type { Finding, Lesson, Shown } from "../lesson.ts";
import { bracketOf, scoreOf } from "../measures.ts";
import { at, PAIR, type Setting, scoreBars } from "../scenery.ts";

const drawing = { model: "mice-drf", draws: 1, settings: { sweeps: 1, nodeSize: 30 } };
const averaging = { ...drawing, settings: { ...drawing.settings, output: "mean" } };
const BOTH: Setting = { ...PAIR, mask: "mar:0.25:X2", runs: [drawing, averaging] };
const DRAWS = 9;
const NAMES = ["Copying", "Averaging"];
const OPTIONS = ["The one that copies a row", "They are level", "The one that averages"];
const CLOUDS: Shown[] = [
  { kind: "answer", of: 0, title: "Filled by copying" },
  { kind: "answer", of: 1, title: "Filled by averaging", point: at(0.7, 2, "The fills huddle along a line") },
];

export const rmse: Lesson = {
  id: "rmse",
  title: "Why RMSE picks the wrong imputer",
  summary: "The best single guesses make the worst table.",
  pages: [
    {
      title: "Two ways to fill",
      text: "mice-DRF finds rows like the one with the gap, and copies the value of one of them. Its ablation finds the same rows, and takes their average. Each fills the table once.",
      scene: {
        ...BOTH,
        runs: [drawing],
        pictures: [{ ...CLOUDS[0], point: at(0.7, 2, "Each fill is a real row's value") }],
      },
      equation: [
        "\\mathrm{RMSE}^2 = \\mathrm{mean}\\,(",
        { tex: "\\hat x", meaning: "The value filled in", lights: "Draws", ink: "imputed" },
        "-",
        { tex: "x", meaning: "The hidden value", lights: "Hidden truth", ink: "truth" },
        ")^2",
      ],
      question: {
        prompt: "which has the better RMSE?",
        options: OPTIONS,
        reveal: { ...BOTH, pictures: [CLOUDS[1], scoreBars("rmse", NAMES, 1, "Averaging wins")] },
        measure({ runs }): Finding {
          const [copied, averaged] = runs.map((run) => scoreOf(run, "rmse"));
          return {
            answer: bracketOf(copied / averaged, 0.95, 1.05),
            text: `Copying scores ${formatScore(copied)}, and averaging ${formatScore(averaged)}.`,
          };
        },
        expected: 2,
        why: "A copy is as scattered as the truth, so its squared error holds that scatter twice. Even a perfect imputer scores 41% worse than the plain average.",
      },
    },
    {
      title: "Look at the clouds",
      text: "An analyst will not read single cells, but will take variances and correlations from the whole table. The energy distance asks how far the filled cloud is from the true one.",
      scene: { ...BOTH, pictures: CLOUDS },
      question: {
        prompt: "which has the better energy distance?",
        options: OPTIONS,
        reveal: { pictures: [CLOUDS[1], scoreBars("energy", NAMES, 0, "Copying wins")] },
        measure({ runs }): Finding {
          const [copied, averaged] = runs.map((run) => scoreOf(run, "energy"));
          return {
            answer: bracketOf(copied / averaged, 0.8, 1.25),
            text: `Copying scores ${copied.toFixed(4)}, and averaging ${averaged.toFixed(4)}.`,
          };
        },
        expected: 0,
        why: "Averages huddle along a line. The table then has too little variance and too strong a correlation, though it won on RMSE.",
      },
    },
    {
      title: "A score for many draws",
      text: `The CRPS judges all of a cell's draws together. With one draw it is only the absolute error, so here it too prefers the average. Now each imputer makes ${DRAWS} draws.`,
      scene: { ...BOTH, pictures: [scoreBars("crps", NAMES, 1, "With one draw, averaging wins")] },
      question: {
        prompt: `with ${DRAWS} draws each, which has the better CRPS?`,
        options: OPTIONS,
        reveal: {
          runs: [drawing, averaging].map((own) => ({ ...own, draws: DRAWS })),
          pictures: [scoreBars("crps", NAMES, 0, `With ${DRAWS} draws, copying wins`)],
        },
        measure({ runs }): Finding {
          const [copied, averaged] = runs.map((run) => scoreOf(run, "crps"));
          return {
            answer: bracketOf(copied / averaged, 0.95, 1.05),
            text: `Copying scores ${formatScore(copied)}, and averaging ${formatScore(averaged)}.`,
          };
        },
        expected: 0,
        why: "The CRPS rewards a spread that matches the doubt. Go by the RMSE for single best guesses, by the energy distance for one filled table, and by the CRPS only when there are several draws.",
      },
    },
  ],
};
