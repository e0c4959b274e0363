import { formatPercent } from "../../../chart/format.ts";
import type { Experiment } from "../../../engine/experiment.ts";
import type { Picture } from "../../../engine/lab/picture.ts";
import { mean } from "../../../numeric/summary.ts";
import { gapsOf } from "../../../table/dataset.ts";
import { lab } from "../../state/lab.ts";
import { frameColumn } from "../../views/diffusion/frames.ts";
import type { Finding, Lesson } from "../lesson.ts";
import { bracketOf, scoreOf, traceIn } from "../measures.ts";
import { DAILY } from "./spectra.ts";

const sampling = (sampler: string, sampleSteps: number): Partial<Experiment> => ({
  settings: { sampler, sampleSteps },
});

/** How far a gap's value travels over all the steps, in the column's units. */
function distanceTravelled(picture: Picture, feature: number): number {
  const width = picture.data.features.length;
  const rows = [...gapsOf(picture.data)]
    .filter((cell) => cell % width === feature)
    .map((cell) => (cell - feature) / width);
  const states = traceIn(picture).reverse.map(({ state }) => frameColumn(picture, state, feature));
  return mean(
    rows.map((row) => states.slice(1).reduce((sum, state, at) => sum + Math.abs(state[row] - states[at][row]), 0)),
  );
}

export const denoising: Lesson = {
  id: "denoising",
  title: "DDPM, DDIM and the number of steps",
  summary: "Two ways back from noise, and the price of a shortcut.",
  pages: [
    {
      title: "The way back",
      text: "At each step the denoiser estimates the clean values, and the sampler moves part of the way there. DDPM then shakes in fresh noise. This model's denoiser is exact, so any fault that you see is the sampler's.",
      scene: { ...DAILY, runs: [sampling("ddpm", 50)], playing: true },
      equation: [
        { tex: "x_{t-1}", meaning: "The draws, one step cleaner", lights: "Draws", ink: "imputed" },
        "= a\\,x_t + b",
        { tex: "\\hat x_0", meaning: "An estimate of the hidden values", lights: "Hidden truth", ink: "truth" },
        "+",
        {
          tex: "\\sigma_t z",
          meaning: "Fresh noise, which follows the schedule; 0 in DDIM",
          lights: "Noise added, β",
          ink: "noise",
        },
      ],
    },
    {
      title: "Without the shaking",
      text: "DDIM uses the same denoiser, but adds no fresh noise. Its only randomness is where it starts.",
      scene: { ...DAILY, runs: [sampling("ddpm", 50)], playing: true },
      question: {
        prompt: "how far does a value travel on its way from noise, under DDIM?",
        options: ["Far less than under DDPM", "About as far", "Much farther"],
        reveal: { runs: [sampling("ddpm", 50), sampling("ddim", 50)] },
        async measure({ runs, picture, feature }): Promise<Finding> {
          const shaken = await lab.picture(runs[0].id, { row: DAILY.row ?? 0, schedule: null });
          const [ddpm, ddim] = [shaken ?? picture, picture].map((own) => distanceTravelled(own, feature));
          return {
            answer: bracketOf(ddim / ddpm, 0.5, 2),
            text: `It travels ${ddim.toFixed(0)} degrees in all, against ${ddpm.toFixed(0)}.`,
          };
        },
        expected: 0,
        why: "DDIM glides where DDPM wanders. A smooth path can be followed in longer strides, so DDIM is the usual choice for skipping steps.",
      },
    },
    {
      title: "Two strides",
      text: "Fewer steps are faster. The line at the bottom of the page tells how many hidden values the 90% bands held; watch it.",
      scene: { ...DAILY, runs: [sampling("ddim", 50)] },
      question: {
        prompt: "with 2 steps in place of 50, what happens to the bands?",
        options: ["They shrink, and hold too few", "Nothing much", "They swell with leftover noise"],
        reveal: { runs: [sampling("ddim", 50), sampling("ddim", 2)] },
        measure({ runs }): Finding {
          const [many, few] = runs.map((run) => scoreOf(run, "coverage"));
          return {
            answer: bracketOf(few - many, -0.05, 0.05),
            text: `They held ${formatPercent(many)} with 50 steps, and ${formatPercent(few)} with 2.`,
          };
        },
        expected: 0,
        why: "A denoiser's estimate is an average of all that the values could be. A long stride lands near that average, so the draws huddle and look surer than they are.",
      },
    },
    {
      title: "Try it",
      text: "Open Settings, change the sampler and its steps, and run. What is the fewest steps at which the bands still hold 80%?",
      scene: { ...DAILY, runs: [sampling("ddim", 2)] },
      controls: "model",
    },
  ],
};
