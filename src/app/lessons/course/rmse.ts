import { formatScore } from "../../../chart/format.ts";
import type { Finding, Lesson, Scene } from "../lesson.ts";
import { bracketOf, scoreOf } from "../measures.ts";
import { PAIR } from "./mechanisms.ts";

const drawing = { model: "mice-drf", draws: 1, settings: { sweeps: 1, nodeSize: 30 } };
const averaging = { ...drawing, settings: { ...drawing.settings, output: "mean" } };
const ONE: Scene = { ...PAIR, mask: "mar:0.25:X2", runs: [drawing] };
const BOTH: Scene = { ...ONE, runs: [drawing, averaging], view: "compare" };
const OPTIONS = ["The one that copies a row", "They are level", "The one that averages"];

export const rmse: Lesson = {
  id: "rmse",
  title: "Why RMSE picks the wrong imputer",
  summary: "The best single guesses make the worst table.",
  pages: [
    {
      title: "Two ways to fill",
      text: "mice-DRF finds rows like the one with the gap, and copies the value of one of them. Its ablation finds the same rows, and takes their average. Each fills the table once.",
      scene: ONE,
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
        reveal: BOTH,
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
      scene: { ...BOTH, view: "diffusion" },
      question: {
        prompt: "which has the better energy distance?",
        options: OPTIONS,
        reveal: { view: "compare" },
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
      title: "What the audit says",
      text: "This is the audit of the averaging imputer. Read the checks that it failed. Go by the RMSE when you need single cells, and by the CRPS, the energy distance and the I-Score when you will analyse the table.",
      scene: { ...BOTH, view: "audit" },
    },
  ],
};
